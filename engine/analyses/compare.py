"""What-if analysis (Voronov 2012, section 2.2.2): the variants that a change of model gains and loses.

Two variants are the same if they agree on the characteristics that both models have.
"""

import math
import operator
from dataclasses import dataclass
from functools import reduce
from itertools import chain

from engine.cells import Cell, Member
from engine.compiled import Model
from engine.compilers.join import DEFAULT_BUDGET, join
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.domains import Count, Domain
from engine.limits import OverBudget
from engine.solvers.diagram_backend import DiagramBackend
from engine.solvers.sat import TRUE, Sat


@dataclass(frozen=True)
class Difference:
    """The variants of one model that the other lacks. `count` is `None` where the join passes its budget."""

    count: Count | None
    examples: list[dict[str, Member]]


@dataclass(frozen=True)
class Comparison:
    lost: Difference
    gained: Difference
    shared: list[str]


def compare(old: Model, new: Model, *, examples: int = 3, budget: int = DEFAULT_BUDGET) -> Comparison:
    theirs = {domain.name: domain for domain in new.domains}
    pairs = [(d, theirs[d.name]) for d in old.domains if d.name in theirs and theirs[d.name].kind == d.kind]
    both = Space(_united(*pair) for pair in pairs)
    classes = [(d.name, [_declared(d)]) for pair in pairs for d in pair]
    common = both.refined(m for m in chain(old.mentions(), new.mentions(), classes) if m[0] in both)
    before, after = _over(old, common), _over(new, common)
    return Comparison(
        lost=_difference(*before, _seen_from_outside(*after, common), examples, budget),
        gained=_difference(*after, _seen_from_outside(*before, common), examples, budget),
        shared=list(common),
    )


def _declared(domain: Domain) -> Cell:
    return Cell(tuple(member for member in domain.classes if member is not None))


def _united(a: Domain, b: Domain) -> Domain:
    members = Cell.of(*_declared(a).members, *_declared(b).members)
    if a.kind == "text":
        return Domain.text(a.name, map(str, members.members), free=a.is_free or b.is_free)
    return Domain.numeric(a.name, a.kind, members)


def _over(model: Model, common: Space) -> tuple[Space, list[Constraint]]:
    """Compile the tables over the common domains, and hold each characteristic to the model's own values."""
    space = Space(common.get(name, domain) for name, domain in model.space().items())
    constraints = [Constraint.of(source, space) for source in model.constraints]
    for domain in model.domains:
        name = domain.name
        if name in common and not domain.is_free and (own := space[name].mask(_declared(domain))) != space.full[name]:
            constraints.append(Constraint(name, Mdd.cube({name: space.full[name]}, {name: own})))
    return space, constraints


def _seen_from_outside(space: Space, constraints: list[Constraint], common: Space) -> list[Constraint] | None:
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
    space: Space, own: list[Constraint], other: list[Constraint] | None, examples: int, budget: int
) -> Difference:
    known = {(constraint.listed, constraint.negative) for constraint in own}
    extra = [constraint for constraint in other or () if (constraint.listed, constraint.negative) not in known]
    sat = Sat(space, own)
    lacking = TRUE if other is None else sat.any_of([sat.holds(constraint.forbidden) for constraint in extra])
    found: list[dict[str, Member]] = []
    while len(found) < examples and sat.solve([lacking]):
        assignment = sat.assignment()
        found.append(space.example(assignment))
        sat.add(*(-sat.member(name, 1 << index) for name, index in assignment.items()))
    if examples and not found:
        return Difference(0, found)
    # An endless class counts as more values than there are variants without one, so that it survives a subtraction.
    sizes = [[size for size in domain.sizes if size != math.inf] for domain in space.values()]
    endless = math.prod(int(sum(finite)) + 1 for finite in sizes)
    weights = [endless if size == math.inf else int(size) for domain in space.values() for size in domain.sizes]
    try:
        count = DiagramBackend(space, join(own, space.widths, budget)).count(weights)
        if other is not None:
            count -= DiagramBackend(space, join(own + extra, space.widths, budget)).count(weights)
    except OverBudget:
        return Difference(None, found)
    return Difference(math.inf if count >= endless else count, found)
