"""What-if analysis (Voronov 2012, section 2.2.2): the variants that a change of model gains and loses.

Two variants are the same if they agree on the characteristics that both models have.
"""

import math
import operator
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

from engine.cells import ANY, NO_VALUE, Cell, Value
from engine.compiled import Model
from engine.compilers.join import DEFAULT_BUDGET
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import MAX_SEAMS, Space
from engine.domains import Count, Domain
from engine.limits import OverBudget
from engine.lowering.constraining import ConstraintMaker
from engine.lowering.lowered import Lowered
from engine.lowering.shape import Shape
from engine.solvers.diagram_backend import DiagramBackend
from engine.solvers.sat.encoding import TRUE, Sat


@dataclass(frozen=True)
class Difference:
    """The variants of one model that the other lacks. `count` is `None` where the join passes its budget."""

    count: Count | None
    examples: list[dict[str, Value]]


@dataclass(frozen=True)
class Comparison:
    lost: Difference
    gained: Difference
    shared: list[str]


class Side(NamedTuple):
    lowered: Lowered
    space: Space
    constraints: list[Constraint]


class Aligned(NamedTuple):
    """Two models, compiled over the same classes of the characteristics that they have in `common`."""

    old: Side
    new: Side
    common: dict[str, Domain]


def compare(old: Model, new: Model, *, examples: int = 3, budget: int = DEFAULT_BUDGET) -> Comparison:
    return compare_aligned(aligned(old, new), examples, budget)


def compare_aligned(both: Aligned, examples: int = 3, budget: int = DEFAULT_BUDGET) -> Comparison:
    old, new = (_seen_from_outside(side.space, side.constraints, both.common) for side in (both.old, both.new))

    def lacking(side: Side, own: list[Constraint] | None, other: list[Constraint] | None) -> Difference:
        """What both demand of the shared characteristics tells no variants apart."""
        implied = {(constraint.listed, constraint.negative) for constraint in own or ()}
        more = None if other is None else [c for c in other if (c.listed, c.negative) not in implied]
        return _difference(side.lowered.shape, side.space, side.constraints, more, examples, budget)

    shared = both.old.lowered.shape.lifted_names(both.common)
    return Comparison(lost=lacking(both.old, old, new), gained=lacking(both.new, new, old), shared=shared)


def compare_finite(both: Aligned, budget: int = DEFAULT_BUDGET) -> Comparison:
    """The combinations of just those shared characteristics that have finitely many values."""
    finite = {name: domain for name, domain in both.common.items() if not domain.endless}
    shared = both.old.lowered.shape.lifted_names(finite)
    old, new = (_seen_from_outside(side.space, side.constraints, finite) for side in (both.old, both.new))

    def lacking(own: list[Constraint] | None, other: list[Constraint] | None) -> Difference:
        if own is None or not finite:
            return Difference(0, [])
        return _difference(both.old.lowered.shape, Space(finite.values()), own, other, 0, budget)

    return Comparison(lost=lacking(old, new), gained=lacking(new, old), shared=shared)


def aligned(old: Model, new: Model, apart: Collection[str] = ()) -> Aligned:
    """The characteristics named in `apart` count as each model's own."""
    first, second = old.lowered(), new.lowered()
    unshared = {*first.helpers, *first.shape.lowered_names(apart), *second.shape.lowered_names(apart)}
    _never_pick_what_is_lacking(first, second)
    _never_pick_what_is_lacking(second, first)
    pairs = [
        _comparable(domain, second.domains[name])
        for name, domain in first.domains.items()
        if name in second.domains and name not in unshared and second.domains[name].kind == domain.kind
    ]
    common = {pair[0].name: _united(*pair) for pair in pairs}
    mentions = [(domain.name, [_declared(domain)]) for pair in pairs for domain in pair]
    # Both models' tables and formulas cut the common ranges, before either is compiled.
    for lowered in (first, second):
        space = _over(lowered, common, mentions)
        common = {name: replace(space[name], seams=0) for name in common}
    before = Side(first, *_compiled(first, _over(first, common), [own for own, _ in pairs]))
    after = Side(second, *_compiled(second, _over(second, common), [own for _, own in pairs]))
    return Aligned(before, after, common)


def _never_pick_what_is_lacking(own: Lowered, other: Lowered) -> None:
    """So that a variant with a new value of a multiple characteristic counts as gained."""
    for name in own.multiples.keys() & other.multiples.keys():
        for pick in other.shape.lowered_names([name]):
            own.domains.setdefault(pick, Domain.text(pick, ["no"]))
        own.multiples[name] = tuple(dict.fromkeys(own.multiples[name] + other.multiples[name]))
    own.shape = Shape(own.multiples, own.helpers)


def _declared(domain: Domain) -> Cell:
    return Cell(tuple(member for member in domain.classes if member is not None))


def _comparable(a: Domain, b: Domain) -> tuple[Domain, Domain]:
    """Steps that do not fall on the same numbers are listed one by one."""
    with suppress(ValueError):
        if a.step == b.step:
            _united(a, b)
            return a, b
    return _listed(a), _listed(b)


def _listed(domain: Domain) -> Domain:
    if domain.step is None:
        return domain
    if domain.size(domain.full) > MAX_SEAMS:
        raise OverBudget(f"the steps of {domain.name} differ, and it has more than {MAX_SEAMS:,} of them")
    numbers = Cell.of(*(number for interval in domain.intervals for number in domain.numbers_in(interval)))
    return Domain.numeric(domain.name, domain.kind, numbers, optional=domain.optional)


def _united(a: Domain, b: Domain) -> Domain:
    optional = a.optional or b.optional
    if a.kind == "text":
        texts = map(str, (*_declared(a).members, *_declared(b).members))
        return Domain.text(a.name, texts, free=a.is_free or b.is_free, optional=optional)
    return Domain.numeric(a.name, a.kind, Cell.of(*a.intervals, *b.intervals), step=a.step, optional=optional)


def _over(lowered: Lowered, common: Mapping[str, Domain], mentions: Iterable[tuple[str, list[Cell]]] = ()) -> Space:
    space = Space(common.get(name, domain) for name, domain in lowered.domains.items())
    priced = [(name, [cell for cell, _ in amounts]) for name, amounts in lowered.amounts.items()]
    return space.fitted([source for _, source in lowered.sources], [*mentions, *priced])


def _compiled(lowered: Lowered, space: Space, shared: list[Domain]) -> tuple[Space, list[Constraint]]:
    """Compile the tables over the common domains, and hold each characteristic to the model's own values."""
    maker = ConstraintMaker(space)
    constraints = [maker.make(source, origin) for origin, source in lowered.sources]
    for domain in shared:
        name = domain.name
        own = space[name].mask(_declared(domain))
        if domain.is_free:
            lacks_none = space[name].optional and not domain.optional
            own = space[name].mask(~Cell.of(NO_VALUE) if lacks_none else ANY)
        if own != space.full[name]:
            constraints.append(Constraint(name, Mdd.cube({name: space.full[name]}, {name: own})))
    return space, constraints


def _seen_from_outside(
    space: Space, constraints: list[Constraint], common: Mapping[str, Domain]
) -> list[Constraint] | None:
    """Eliminate the characteristics that only this model has. `None` if that shows it has no variants."""
    private = [name for name in space if name not in common]
    while private:
        touching = {name: [c for c in constraints if name in c.columns] for name in private}
        name = min(private, key=lambda n: len({column for c in touching[n] for column in c.columns}))
        private.remove(name)
        if touching[name]:
            joined = reduce(operator.and_, (constraint.allowed for constraint in touching[name]))
            if not joined:
                return None
            constraints = [c for c in constraints if name not in c.columns]
            if rest := [column for column in joined.columns if column != name]:
                constraints.append(Constraint(name, joined.projected(rest)))
    return constraints


def _difference(
    shape: Shape, space: Space, own: list[Constraint], other: list[Constraint] | None, examples: int, budget: int
) -> Difference:
    known = {(constraint.listed, constraint.negative) for constraint in own}
    extra = [constraint for constraint in other or () if (constraint.listed, constraint.negative) not in known]
    # Counting comes first: that two long sums agree is quickly counted, and slowly proved by SAT.
    count = 0 if other is not None and not extra else _count(space, own, None if other is None else extra, budget)
    if count == 0:
        return Difference(0, [])
    sat = Sat(space, own)
    lacking = TRUE if other is None else sat.any_of([sat.holds(constraint.forbidden) for constraint in extra])
    found: list[dict[str, Value]] = []
    while len(found) < examples and sat.solve([lacking]):
        assignment = sat.assignment()
        found.append(shape.lifted_variant(space.example(assignment)))
        sat.add(*(-sat.member(name, 1 << index) for name, index in assignment.items()))
    return Difference(0 if examples and not found else count, found)


def _count(space: Space, own: list[Constraint], extra: list[Constraint] | None, budget: int) -> Count | None:
    """The variants of `own` that break one of `extra`, or all of them."""
    # An endless class counts as more values than there are variants without one, so that it survives a subtraction.
    sizes = [[size for size in domain.sizes if size != math.inf] for domain in space.values()]
    endless = math.prod(int(sum(finite)) + 1 for finite in sizes)
    weights = [endless if size == math.inf else int(size) for domain in space.values() for size in domain.sizes]
    try:
        count = DiagramBackend.of(space, own, budget).count(weights)
        if extra is not None:
            count -= DiagramBackend.of(space, own + extra, budget).count(weights)
    except OverBudget:
        return None
    return math.inf if count >= endless else count
