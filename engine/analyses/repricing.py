"""How the price differs between two models, over the variants that both have.

Both models' tables are joined into one, in which a variant costs the difference. Its cheapest variant is then the
largest fall, found by the same passes as any price.
"""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from engine.analyses.compare import Aligned, Side
from engine.cells import Cell
from engine.compiled import CompiledModel
from engine.compilers.join import DEFAULT_BUDGET
from engine.diagrams.constraints import Constraint
from engine.diagrams.space import Space
from engine.lowering.shape import Shape
from engine.prices import Prices


class Repricing(NamedTuple):
    """In `falling` a variant costs its new price less its old one, and in `rising` the reverse. Both have the new
    model's characteristics."""

    falling: CompiledModel
    rising: CompiledModel


def repricing(both: Aligned, budget: int = DEFAULT_BUDGET) -> Repricing:
    old, new = both.old, both.new
    names = {name: f"\0old {name}" for name in old.space if name not in both.common}
    space = Space([*new.space.values(), *(replace(old.space[name], name=own) for name, own in names.items())])
    known = {(own.listed, own.negative) for own in new.constraints}
    earlier = (_renamed(own, names) for own in old.constraints)
    constraints = [*new.constraints, *(own for own in earlier if (own.listed, own.negative) not in known)]
    shape = Shape(new.lowered.multiples, new.lowered.helpers | dict.fromkeys(names.values()))
    falling = CompiledModel.join(space, constraints, _difference(old, new, names, 1), budget, shape)
    rising = CompiledModel(space, constraints, _difference(old, new, names, -1), falling.backend, shape=shape)
    return Repricing(falling, rising)


def _renamed(constraint: Constraint, names: dict[str, str]) -> Constraint:
    if names.keys().isdisjoint(constraint.columns):
        return constraint
    columns = tuple(names.get(name, name) for name in constraint.columns)
    return Constraint(constraint.name, replace(constraint.listed, columns=columns), constraint.negative)


def _difference(old: Side, new: Side, names: dict[str, str], sign: int) -> Prices:
    base = Decimal(0)
    amounts: dict[str, list[tuple[Cell, Decimal]]] = {}
    for side, renamed, factor in (new, {}, sign), (old, names, -sign):
        base += factor * (side.lowered.base or 0)
        for name, listed in side.lowered.amounts.items():
            own = [(cell, amount if factor > 0 else amount.copy_negate()) for cell, amount in listed]
            amounts.setdefault(renamed.get(name, name), []).extend(own)
    return Prices(base, amounts)
