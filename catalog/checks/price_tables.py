"""Checks of tables with a [Price] or [Code] column."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from catalog.checks.review import Finding, Review, listing
from catalog.product.columns import CODE, PRICE
from catalog.product.compiling import engine_model
from catalog.syntax.spelling import spell
from engine.analyses.checks import Checks
from engine.cells import NO_VALUE
from engine.compiled import compile_model
from engine.diagrams.space import Assignment
from engine.options import PriceTable, When
from engine.tables import Table


def _tables_with(review: Review, column: str) -> list[tuple[int, Table]]:
    tables = enumerate(review.definition.tables)
    return [(origin, table) for origin, table in tables if review.product.vocabulary.has_extra(table, column)]


def _two_amounts(checks: Checks, origin: int) -> tuple[Assignment, list[Decimal]] | None:
    """A variant that matches two rows of a price table, and their different amounts."""
    for helper in (helper for helper, own in checks.model.shape.helpers.items() if own == origin):
        if pair := checks.differing_only_in(helper):
            return pair[0], [Decimal(str(checks.model.space[helper].classes[found[helper]])) for found in pair]
    return None


def _finding(review: Review, checks: Checks, origin: int, found: Assignment, message: str) -> Finding:
    """`message` has {} for the values that matter."""
    variant, columns = checks.model.example(found), review.product.sources.columns(origin)
    values = ", ".join(f"{name} = {spell(variant[name]) or NO_VALUE}" for name in variant if name in columns)
    start, _, end = message.rpartition("{}")
    example = review.example(variant, columns)
    return {"message": start + values + end, "tables": [review.product.sources.name(origin)], "example": example}


def price_conflicts(review: Review) -> Iterator[Finding]:
    for origin, table in _tables_with(review, PRICE):
        if conflict := _two_amounts(review.checks, origin):
            amounts = listing(map(review.product.money, conflict[1]))
            message = f"Two rows of “{table.name}” give different prices, {amounts}, for {{}}."
            yield _finding(review, review.checks, origin, conflict[0], message)


def added_twice(review: Review) -> Iterator[Finding]:
    """Grids over the same sizes are mostly meant as alternatives, such as one for each material."""
    alike = defaultdict(list)
    for _, table in _tables_with(review, PRICE):
        columns = review.product.vocabulary.combinations(table).columns
        if len(columns) > 1 and table.name not in review.definition.conditions:
            alike[frozenset(columns)].append(table.name)
    for names in (names for names in alike.values() if len(names) > 1):
        advice = "If only one is meant at a time, give each a rule under “Table applies when”."
        message = f"The prices of {listing(f'“{name}”' for name in names)} are all added. {advice}"
        yield {"message": message, "tables": names}


def holes(review: Review) -> Iterator[Finding]:
    for origin, table in _tables_with(review, PRICE):
        columns = filter(None, map(review.product.vocabulary.find, table.columns))
        if any(terms.characteristic.numeric for terms in columns) and (found := review.checks.hole(origin)):
            message = f"“{table.name}” has no price for {{}}, which everything else allows, so it is not sold."
            yield _finding(review, review.checks, origin, found, message)


def code_conflicts(review: Review) -> Iterator[Finding]:
    """Each code is given a number, which turns this into the search for two prices."""
    for origin, table in _tables_with(review, CODE):
        rows, column = review.product.vocabulary.combinations(table), table.columns.index(CODE)
        if all(cell.single for cells in rows.cells for cell in cells) and len(np.unique(rows.codes, axis=0)) == len(
            rows
        ):
            continue
        model = engine_model(review.definition)
        numbered = PriceTable(rows, [Decimal(code + 1) for code in table.codes[:, column].tolist()])
        condition = review.product.meanings.conditions.get(table.name)
        constraints = list(model.constraints)
        constraints[origin] = numbered if condition is None else When(condition, numbered)
        checks = Checks(compile_model(replace(model, constraints=constraints), budget=0))
        if conflict := _two_amounts(checks, origin):
            codes = listing(f"“{''.join(map(str, table.cells[column][int(n) - 1].members))}”" for n in conflict[1])
            message = f"Two rows of “{table.name}” give different codes, {codes}, for {{}}."
            yield _finding(review, checks, origin, conflict[0], message)
