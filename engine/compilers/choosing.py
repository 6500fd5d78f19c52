"""Which compiler a model gets. Where the first one passes the budget, the other is tried."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from engine.compilers.clauses import Clauses
from engine.compilers.gates import Gates
from engine.compilers.join import Joined, join
from engine.compilers.search import search
from engine.compilers.simplify import simplify
from engine.diagrams.constraints import Constraint
from engine.diagrams.space import Space
from engine.limits import OverBudget

# `None` is a model without variants.
Diagram = Joined | Gates
Compiler = Callable[[Space, Sequence[Constraint], int], Diagram]

_MANY_RULES = 200
_RULE_EDGES = 16  # on average; a table has hundreds
_TOO_MANY_TO_JOIN = 100_000  # constraints; it would take a minute just to lay them out
_STEPS_AN_EDGE = 30  # to turn it into clauses and simplify these


def joined(space: Space, constraints: Sequence[Constraint], budget: int) -> Diagram:
    if len(constraints) > _TOO_MANY_TO_JOIN:
        raise OverBudget
    return join(constraints, space.widths, budget)


def searched(space: Space, constraints: Sequence[Constraint], budget: int) -> Diagram:
    if _STEPS_AN_EDGE * _edges(constraints) >= budget:
        raise OverBudget
    clauses = Clauses.of(space, constraints)
    simplify(clauses)
    return search(clauses, budget)


def compilers_for(constraints: Sequence[Constraint]) -> list[Compiler]:
    """The join spends NumPy calls on each characteristic, which does not pay for many small rules. Tables of allowed
    rows come out far smaller from it."""
    rules = sum(constraint.negative for constraint in constraints)
    if rules >= max(_MANY_RULES, len(constraints) // 2) and _edges(constraints) <= _RULE_EDGES * len(constraints):
        return [searched, joined]
    return [joined, searched]


def diagram_of(space: Space, constraints: Sequence[Constraint], budget: int) -> Diagram:
    """Raises `OverBudget` if neither compiler finishes."""
    for compiler in compilers_for(constraints):
        with suppress(OverBudget):
            return compiler(space, constraints, budget)
    raise OverBudget(f"its tables and rules cannot be made into one diagram within {budget:,} steps")


def _edges(constraints: Sequence[Constraint]) -> int:
    return sum(constraint.edge_count for constraint in constraints)
