"""Checks for tables and rules that could be shorter, or go."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.checks.review import Finding, Review, listing
from catalog.product.columns import CODE, PRICE, with_columns
from catalog.product.definition import RuleDef
from catalog.syntax.spelling import spell_count
from engine.diagrams.mdd import Mdd
from engine.domains import Count


def unused_rows(review: Review) -> Iterator[Finding]:
    """A price list may well cover more than can be made."""
    vocabulary = review.product.vocabulary
    for table in review.definition.tables:
        chosen = [name for name in table.columns if name in review.model.space]
        if table.negative or not chosen or vocabulary.has_extra(table, PRICE):
            continue
        if rows := review.checks.unused_rows(with_columns(table, chosen)):
            first = zip(table.columns, table.row(rows[0]), strict=True)
            cells = ", ".join(f"{name} = {vocabulary.column(name).write(cell)[:60]}" for name, cell in first)
            numbers = [row + 1 for row in rows]
            which = f"row {numbers[0]}" if len(rows) == 1 else f"rows {listing(map(str, numbers))}"
            message = f"No variant uses {which} of “{table.name}”, counted under its header. The first: {cells}."
            yield {"message": message, "tables": [table.name], "rows": numbers[:100], "count": len(rows)}


def redundant(review: Review) -> Iterator[Finding]:
    """A rule that only a price list repeats is still needed: it says that the gap in that list is meant."""
    sources, vocabulary, tables = review.product.sources, review.product.vocabulary, review.definition.tables
    priced = {origin for origin, table in enumerate(tables) if vocabulary.has_extra(table, PRICE)}
    coded = {origin for origin, table in enumerate(tables) if vocabulary.has_extra(table, CODE)}
    written = {origin for origin, own in enumerate(sources.origins) if isinstance(own, str | RuleDef)}
    for origin in review.checks.redundant(written - priced - coded, ignored=priced):
        name = sources.name(origin)
        yield {"message": f"“{name}” is redundant: it rules out nothing that the others allow.", "tables": [name]}


class _Size(NamedTuple):
    c_tuples: int
    rows: Count

    def __str__(self) -> str:
        return f"{spell_count(self.rows)} rows ({self.c_tuples:,} when compressed)"


def smaller_negated(review: Review) -> Iterator[Finding]:
    def size(listed: Mdd) -> _Size:
        return _Size(listed.path_count, listed.count(lambda name, mask: review.model.space[name].size(mask)))

    for origin, table in enumerate(review.definition.tables):
        if not table.negative and (constraint := review.as_written(origin)):
            now, negated = size(constraint.listed), size(constraint.forbidden)
            if 0 < negated.c_tuples <= now.c_tuples and negated.rows < now.rows:
                message = f"“{table.name}” would be shorter as a list of what is forbidden: {negated}, not {now}."
                yield {"message": message, "tables": [table.name]}
