"""Checks of the bill of materials."""

from collections import defaultdict
from collections.abc import Iterator

from catalog.checks.review import Finding, Review
from engine.diagrams.space import Assignment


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
