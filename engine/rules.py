"""Rules: propositional formulas over characteristics (Hadzic, Jensen and Andersen), compiled like tables."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from engine.cells import Cell, CellLike, as_cell
from engine.diagrams.mdd import Mdd
from engine.domains import Domain
from engine.support.lazy import lazy


class Formula:
    """Combine formulas with `~`, `&`, `|`, `implies` and `iff`."""

    def __invert__(self) -> "Formula":
        return Compound("not", (self,))

    def __and__(self, other: "Formula") -> "Formula":
        return Compound("and", (self, other))

    def __or__(self, other: "Formula") -> "Formula":
        return Compound("or", (self, other))

    def implies(self, other: "Formula") -> "Formula":
        return ~self | other

    def iff(self, other: "Formula") -> "Formula":
        return ~Compound("xor", (self, other))

    def atoms(self) -> Iterator["Is"]:
        raise NotImplementedError


class Is(Formula):
    """The characteristic has one of these values."""

    def __init__(self, characteristic: str, values: CellLike) -> None:
        self.characteristic = characteristic
        self.cell = as_cell(values)

    def atoms(self) -> Iterator["Is"]:
        yield self


@dataclass(frozen=True)
class Compound(Formula):
    connective: Literal["not", "and", "or", "xor"]
    parts: tuple[Formula, ...]

    def atoms(self) -> Iterator[Is]:
        for part in self.parts:
            yield from part.atoms()


@dataclass(frozen=True)
class Rule:
    """A formula that every variant satisfies."""

    name: str
    formula: Formula

    # A rule's diagram lists what it forbids: for the usual "if, then" that is a single c-tuple.
    negative = True

    @lazy
    def columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(atom.characteristic for atom in self.formula.atoms()))

    def mentions(self) -> Iterator[tuple[str, Sequence[Cell]]]:
        return ((atom.characteristic, [atom.cell]) for atom in self.formula.atoms())

    def diagram(self, domains: Mapping[str, Domain]) -> Mdd:
        return _diagram(self.formula, False, {name: domains[name] for name in self.columns})


def _diagram(formula: Formula, truth: bool, domains: dict[str, Domain]) -> Mdd:
    """The rows on which `formula` has the value `truth`."""
    masks = {name: domain.full for name, domain in domains.items()}
    full = dict(masks)
    parts: list[Mdd] = []
    conjuncts = [(formula, truth)]
    while conjuncts:
        part, wanted = conjuncts.pop()
        if isinstance(part, Is):
            masks[part.characteristic] &= domains[part.characteristic].mask(part.cell if wanted else ~part.cell)
        elif not isinstance(part, Compound):
            raise TypeError(f"{part!r} is not a formula")
        elif part.connective == "not":
            conjuncts.append((part.parts[0], not wanted))
        elif part.connective == "xor":
            odd = _fold(operator.xor, [_diagram(inner, True, domains) for inner in part.parts])
            parts.append(odd if wanted else ~odd)
        elif (part.connective == "and") == wanted:
            conjuncts += ((inner, wanted) for inner in part.parts)
        else:
            parts.append(~_diagram(part, not wanted, domains))
    return _fold(operator.and_, [Mdd.cube(full, masks), *parts])


def _fold(combine: Callable[[Mdd, Mdd], Mdd], parts: list[Mdd]) -> Mdd:
    half = len(parts) // 2
    return combine(_fold(combine, parts[:half]), _fold(combine, parts[half:])) if half else parts[0]
