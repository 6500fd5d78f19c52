"""What a check is, and what it has to work with."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from catalog.product.configurable import Configurable
from catalog.syntax.spelling import spell
from engine.analyses.checks import Checks
from engine.analyses.items import Items
from engine.cells import NO_VALUE, Value
from engine.diagrams.constraints import Constraint
from engine.support.lazy import lazy

# A `message`, and whatever details a program may want. The report adds its check's kind and severity.
Finding = dict[str, Any]

_MAX_IN_EXAMPLE = 120


class Review:
    """One product under review, with the solvers that its checks share."""

    def __init__(self, product: Configurable) -> None:
        self.product, self.model, self.definition = product, product.model, product.definition
        self.checks = Checks(product.model)

    @lazy
    def items(self) -> Items:
        return Items(self.model, self.product.meanings.usages)

    def as_written(self, origin: int) -> Constraint | None:
        """A table's diagram, if it was compiled to just its rows, over classes that no formula cut."""
        table = self.definition.tables[origin]
        if not self.product.vocabulary.is_plain(table) or table.name in self.definition.conditions:
            return None
        if any(self.model.space[name].seams for name in table.columns):
            return None
        return self.product.sources.parts[origin][0]

    def blame(self, origins: list[int]) -> tuple[list[str], str]:
        """The names of these tables and rules, and the start of a sentence in which they rule something out."""
        names = [self.product.sources.name(origin) for origin in origins]
        return names, listing(f"“{name}”" for name in names) + (" together rule" if len(names) > 1 else " rules")

    def example(self, variant: Mapping[str, Value], relevant: Iterable[str]) -> dict[str, str]:
        names = variant if len(variant) <= _MAX_IN_EXAMPLE else self.model.shape.lifted_names(relevant)
        return {name: spell(variant[name]) or NO_VALUE for name in names}


class Check(NamedTuple):
    """`heading` stands over its findings in the workbench, and `subject` follows the word “Checking”."""

    kind: str
    severity: Literal["error", "warning", "info"]
    heading: str
    subject: str
    find: Callable[[Review], Iterator[Finding]]


def listing(words: Iterable[str], most: int = 12) -> str:
    listed = list(words)
    if len(listed) > most:
        listed[most:] = [f"{len(listed) - most:,} more"]
    if len(listed) > 1:
        return f"{', '.join(listed[:-1])} and {listed[-1]}"
    return "".join(listed)
