"""Checks for tables and rules that could be shorter, or go."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.checks.review import Finding, Review, listing
from catalog.syntax.spelling import spell_count
from engine.diagrams.mdd import Mdd
from engine.domains import Count


def unused_rows(review: Review) -> Iterator[Finding]:
    for table in review.definition.tables:
        if not table.negative and (rows := review.checks.unused_rows(table)):
            first = zip(table.columns, table.row(rows[0]), strict=True)
            cells = ", ".join(f"{name} = {review.product.vocabulary[name].write(cell)[:60]}" for name, cell in first)
            numbers = [row + 1 for row in rows]
            which = f"row {numbers[0]}" if len(rows) == 1 else f"rows {listing(map(str, numbers))}"
            message = f"No variant uses {which} of “{table.name}”, counted under its header. The first: {cells}."
            yield {"message": message, "tables": [table.name], "rows": numbers[:100], "count": len(rows)}


def redundant(review: Review) -> Iterator[Finding]:
    for index in review.checks.redundant():
        name = review.model.constraints[index].name
        yield {"message": f"“{name}” is redundant: it rules out nothing that the others allow.", "tables": [name]}


class _Size(NamedTuple):
    c_tuples: int
    rows: Count

    def __str__(self) -> str:
        return f"{spell_count(self.rows)} rows in {self.c_tuples:,} c-tuples"


def smaller_negated(review: Review) -> Iterator[Finding]:
    def size(listed: Mdd) -> _Size:
        return _Size(listed.path_count, listed.count(lambda name, mask: review.model.space[name].size(mask)))

    for table, constraint in review.product.compiled_tables():
        if not table.negative:
            now, negated = size(constraint.listed), size(constraint.forbidden)
            if 0 < negated.c_tuples <= now.c_tuples and negated.rows < now.rows:
                message = f"“{table.name}” would be smaller as a negative table: {negated}, not {now}."
                yield {"message": message, "tables": [table.name]}
