"""The values that a characteristic has anywhere in the file."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from catalog.formats.survey.blocks import Block, Column
from catalog.formats.survey.evidence.known import Known
from catalog.syntax.raw import shown
from catalog.syntax.text import fold
from engine.cells import NO_VALUE


def is_syntax(text: str) -> bool:
    """Whether it was written for Varitab, so that it means what the format says."""
    return text.lstrip().startswith(("{", '"', "“", "<>", "≠", "[", "(")) or text.strip() == "*"


def items_in(text: str) -> list[str]:
    """The values that a cell lists, if it is plain."""
    return [] if is_syntax(text) else [item.strip() for item in re.split("[;\n]", text) if item.strip()]


def values_in(columns: Iterable[Column]) -> Counter[str]:
    """How often each is written."""
    counts: Counter[str] = Counter()
    for column in columns:
        for raw, count in column.counts.items():
            for item in items_in(shown(raw)):
                counts[item] += count
    del counts[NO_VALUE]
    return counts


def folded_values(*columns: Column) -> set[str]:
    return set(map(fold, values_in(columns)))


class Values:
    def __init__(self, blocks: Sequence[Block], known: Known) -> None:
        self.known = known
        self.columns: dict[str, list[tuple[Block, Column]]] = defaultdict(list)
        for block in blocks:
            for column in block.choices:
                self.columns[fold(column.name)].append((block, column))

    def sold(self, name: str) -> dict[str, str]:
        """Those declared or listed in a table of allowed combinations, by their folded form."""
        listed = () if self.known.is_closed(name) else self.columns[fold(name)]
        written = values_in(column for block, column in listed if not block.negative)
        return {fold(text): text for text in reversed(written)} | dict(self.known.values(name))
