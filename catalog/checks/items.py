"""Checks of the bill of materials."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from catalog.checks.review import Finding, Review
from catalog.product.compiling import engine_model
from engine.compiled import compile_model
from engine.diagrams.space import Assignment
from engine.limits import FormulaError
from engine.rules import Rule
from engine.solvers.evaluating import Evaluator


def item_sets(review: Review) -> Iterator[Finding]:
    sets = defaultdict(list)
    for item in review.definition.items:
        if item.set:
            sets[item.set].append(item.name)
    for name, items in sets.items():
        if found := review.items.find(unused=items):
            yield _faulty_set(review, name, items, "no item", found)
        if overlap := review.items.overlap(items):
            (first, second), found = overlap
            yield _faulty_set(review, name, items, f"two items, “{first}” and “{second}”,", found)


def _faulty_set(review: Review, name: str, items: list[str], fault: str, found: Assignment) -> Finding:
    relevant = (column for item in items for column in review.items.diagrams[item].columns)
    example = review.example(review.model.example(found), relevant)
    return {"message": f"Some variants get {fault} of the set “{name}”.", "set": name, "example": example}


def unused_items(review: Review) -> Iterator[Finding]:
    for item in review.definition.items:
        if not review.items.find([item.name]):
            yield {"message": f"No variant uses the item “{item.name}”.", "item": item.name}


def negative_quantities(review: Review) -> Iterator[Finding]:
    """A variant is looked for only where the bounds allow one, and where the formula's numbers are finitely many."""
    meanings, evaluator = review.product.meanings, Evaluator(review.model.shape, review.model.answer().left)
    for item in (item for item in review.definition.items if item.formula):
        quantity = meanings.quantities[item.name]
        if not (bounds := evaluator.range_of(quantity.node)) or bounds[0] >= 0:
            continue
        model, negative = engine_model(review.definition), Rule(item.name, meanings.uses(item) & (quantity < 0))
        with suppress(FormulaError):
            narrowed = compile_model(replace(model, constraints=[*model.constraints, negative]), budget=0)
            if variant := narrowed.answer().finish():
                example = review.example(variant, quantity.node.names)
                yield {
                    "message": f"The quantity of “{item.name}” can be negative.",
                    "item": item.name,
                    "example": example,
                }
