"""Rules: propositional formulas over characteristics (Hadzic, Jensen and Andersen), compiled like tables."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce
from typing import Literal, cast

from engine.arithmetic.nodes import Node, call, has, minus, negation
from engine.arithmetic.sorting import Sorting
from engine.arithmetic.splitting import FORBIDDEN, Bands
from engine.cells import ANY, Cell, CellLike, as_cell
from engine.diagrams.mdd import Mdd
from engine.domains import Domain
from engine.support.lazy import lazy
from engine.tables import Table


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

    def atoms(self) -> list["Formula"]:
        return [self]

    def as_node(self) -> Node:
        """The same as arithmetic: 1 where it holds, else 0."""
        raise NotImplementedError


class Is(Formula):
    """The characteristic has one of these values."""

    def __init__(self, characteristic: str, values: CellLike) -> None:
        self.characteristic = characteristic
        self.cell = as_cell(values)

    def as_node(self) -> Node:
        return has(self.characteristic, self.cell)


@dataclass(frozen=True)
class Comparison(Formula):
    """A condition on numbers, made by comparing two `Expression`s."""

    node: Node

    def as_node(self) -> Node:
        return self.node


@dataclass(frozen=True, eq=False)
class Listed(Formula):
    """The table lists the variant's values."""

    table: Table


@dataclass(frozen=True)
class Compound(Formula):
    connective: Literal["not", "and", "or", "xor"]
    parts: tuple[Formula, ...]

    def atoms(self) -> list[Formula]:
        return [atom for part in self.parts for atom in part.atoms()]

    def as_node(self) -> Node:
        parts = [part.as_node() for part in self.parts]
        if self.connective == "not":
            return negation(parts[0])
        if self.connective == "xor":
            return reduce(lambda a, b: negation(call("zero", minus(a, b))), parts)
        return call("all" if self.connective == "and" else "any", *parts)


@dataclass(frozen=True)
class Rule:
    """A formula that every variant satisfies."""

    name: str
    formula: Formula

    @lazy
    def sorting(self) -> Sorting | None:
        """A rule that compares numbers is compiled as arithmetic, as a whole."""
        if Comparison not in map(type, self.formula.atoms()):
            return None
        return Sorting(self.formula.as_node(), Bands([(Decimal(1), 0)], [FORBIDDEN, 0]))

    @property
    def negative(self) -> bool:
        """Any other rule's diagram lists what it forbids: for the usual "if, then" that is a single c-tuple."""
        return self.sorting is None

    @lazy
    def columns(self) -> tuple[str, ...]:
        return tuple(dict(self.mentions()))

    def mentions(self) -> Iterator[tuple[str, Sequence[Cell]]]:
        if self.sorting:
            yield from self.sorting.mentions()
            return
        for atom in self.formula.atoms():
            if isinstance(atom, Is):
                yield atom.characteristic, [atom.cell]
            elif isinstance(atom, Listed):
                yield from atom.table.mentions()

    def seams(self, domains: Mapping[str, Domain]) -> Iterator[tuple[str, list[Decimal]]]:
        return self.sorting.seams(domains) if self.sorting else iter(())

    def diagram(self, domains: Mapping[str, Domain]) -> Mdd:
        if self.sorting:
            return self.sorting.diagram(domains)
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
            mask = domains[part.characteristic].mask(part.cell)
            masks[part.characteristic] &= mask if wanted else ~mask
        elif isinstance(part, Listed):
            listed = part.table.diagram(domains)
            parts.append(listed if wanted else ~listed)
        elif not isinstance(part, Compound):
            raise TypeError(f"{part!r} is not a formula")
        elif part.connective == "not":
            conjuncts.append((part.parts[0], not wanted))
        elif part.connective == "xor":
            odd = _fold(operator.xor, [_diagram(inner, True, domains) for inner in part.parts])
            parts.append(odd if wanted else ~odd)
        elif (part.connective == "and") == wanted:
            conjuncts += [(inner, wanted) for inner in part.parts]
        else:
            parts.append(~_diagram(part, not wanted, domains))
    cube = Mdd.cube(full, masks)
    return _fold(operator.and_, [cube, *parts]) if parts else cube


def _fold(combine: Callable[[Mdd, Mdd], Mdd], parts: list[Mdd]) -> Mdd:
    half = len(parts) // 2
    return combine(_fold(combine, parts[:half]), _fold(combine, parts[half:])) if half else parts[0]


def anchored(rule: Rule, name: str) -> Rule:
    """A diagram needs a column, so a rule over constants alone is made to mention this characteristic."""
    return rule if rule.columns else Rule(rule.name, rule.formula & Is(name, ANY))


class Disjunction:
    """A rule such as `A = x or B = y`. A large model has hundreds of thousands, which share their tests, and this is
    their short way to a constraint."""

    __slots__ = "name", "tests"
    negative, sorting = True, None

    def __init__(self, name: str, tests: Sequence[Is]) -> None:
        self.name, self.tests = name, tests

    @classmethod
    def of(cls, name: str, formula: Formula) -> "Disjunction | None":
        if isinstance(formula, Compound) and formula.connective == "or" and set(map(type, formula.parts)) == {Is}:
            return cls(name, cast("Sequence[Is]", formula.parts))
        return None

    def mentions(self) -> list[tuple[str, Sequence[Cell]]]:
        return [(test.characteristic, (test.cell,)) for test in self.tests]

    def seams(self, domains: Mapping[str, Domain]) -> tuple[()]:
        return ()

    def diagram(self, domains: Mapping[str, Domain]) -> Mdd:
        columns = {test.characteristic: domains[test.characteristic] for test in self.tests}
        return _diagram(Compound("or", tuple(self.tests)), False, columns)
