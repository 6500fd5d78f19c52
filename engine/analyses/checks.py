"""Static checks of a model (Voronov 2012, section 2.2). Constraints are named by their origin."""

from collections import defaultdict
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.compiled import CompiledModel
from engine.diagrams.arc import Propagation, propagate
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Mdd, Node
from engine.diagrams.space import Assignment, Space
from engine.limits import OutOfTime, OverBudget, check_time, time_limit
from engine.solvers.diagram_backend import DiagramBackend
from engine.solvers.sat.encoding import TRUE, Sat, minimal_origins
from engine.support import bits
from engine.support.lazy import lazy
from engine.tables import Table

_SECONDS_ON_SAT = 3
_MANY_CONSTRAINTS = 2_000
MAX_TESTED_FOR_REDUNDANCY = 50_000


class Checks:
    """Holds a solver of its own, so it is not safe to share between threads."""

    def __init__(self, model: CompiledModel) -> None:
        self.model = model

    @lazy
    def _switchable(self) -> tuple[Sat, dict[int, int]]:
        sat = Sat(self.model.space)
        return sat, {selector: origin for origin, selector in sat.switchable(self.model.constraints).items()}

    def killers(self, allowed: dict[str, int]) -> list[int]:
        """Constraints that together leave no variant within `allowed`, with none to spare."""
        if len(self.model.constraints) > _MANY_CONSTRAINTS and (found := self._killers_by_trace(allowed)):
            return found
        sat, selectors = self._switchable
        return [selectors[selector] for selector in sat.minimal_core(sat.within(allowed), list(selectors)) or ()]

    @lazy
    def _propagation(self) -> Propagation:
        return propagate(self.model.constraints, self.model.space.full)

    def _killers_by_trace(self, allowed: dict[str, int]) -> list[int]:
        """Arc consistency removes most dead values, and its trace spares SAT nearly all of a large model."""
        constraints, masks = self.model.constraints, self._propagation.masks
        emptied = {name: 0 for name, mask in allowed.items() if not mask & masks[name]}
        trace = Propagation(emptied or masks, self._propagation.removals).responsible(constraints)
        return minimal_origins(self.model.space, [constraints[index] for index in trace], allowed)

    def dead_values(self) -> Iterator[tuple[str, int]]:
        """Yield (characteristic, mask) for each class that no variant has, or run of them that a formula cut."""
        for name, domain in self.model.space.items():
            dead = 0 if name in self.model.shape.helpers else domain.full ^ self.model.possible(name)
            for start, stop in bits.runs(dead):
                firsts = [start, *bits.members(bits.span(start + 1, stop) & ~domain.seams), stop]
                yield from ((name, bits.span(*run)) for run in pairwise(firsts))

    def redundant(self, candidates: Container[int] | None = None, ignored: Container[int] = ()) -> Iterator[int]:
        """Yield constraints that can all be removed together without changing the variants, later ones first.

        That must hold even without the `ignored` ones.
        """
        if len(self.model.constraints) > MAX_TESTED_FOR_REDUNDANCY:
            raise OverBudget(f"the model has more than {MAX_TESTED_FOR_REDUNDANCY:,} tables and rules")
        sat = Sat(self.model.space)
        selectors, parts = sat.switchable(self.model.constraints), self._parts()
        origins = [origin for origin in selectors if candidates is None or origin in candidates]
        for origin in selectors.keys() - set(origins):
            sat.add(-selectors[origin] if origin in ignored else selectors[origin])
        # earlier[i] switches on all constraints before i, so that each test needs just two assumptions.
        earlier = [sat.fresh() for _ in origins]
        for index in range(1, len(origins)):
            sat.add(-earlier[index], earlier[index - 1])
            sat.add(-earlier[index], selectors[origins[index - 1]])
        for index, origin in reversed(list(enumerate(origins))):
            broken = sat.any_of([sat.holds(constraint.forbidden) for constraint in parts[origin]])
            needed = sat.solve([earlier[index], broken])
            sat.add(selectors[origin] if needed else -selectors[origin])
            sat.add(-broken)
            sat.add(-earlier[index])
            if not needed:
                yield origin

    def _parts(self) -> dict[int | None, list[Constraint]]:
        parts = defaultdict(list)
        for constraint in self.model.constraints:
            parts[constraint.origin].append(constraint)
        return parts

    def hole(self, origin: int) -> Assignment | None:
        """A combination that everything else allows, and for which this price table has no row."""
        sat, selectors = self._switchable
        lacking = []
        for constraint in self._parts()[origin]:
            columns = [name for name in constraint.columns if self.model.shape.helpers.get(name) != origin]
            lacking.append(~constraint.allowed.projected(columns))
        switched_on = [selector for selector, other in selectors.items() if other != origin]
        with suppress(OutOfTime), time_limit(_SECONDS_ON_SAT):
            return sat.assignment() if sat.solve([*switched_on, sat.any_of(map(sat.holds, lacking))]) else None
        # That one long sum implies another is slowly proved by SAT, and quickly seen in their join.
        space, others = self.model.space, [own for own in self.model.constraints if own.origin != origin]
        for rows in lacking:
            backend = DiagramBackend.of(space, [*others, Constraint("", rows)])
            if found := backend.best(np.zeros(space.leaves, np.int64), {}):
                return found
        return None

    def differing_only_in(self, name: str) -> tuple[Assignment, Assignment] | None:
        """Two variants that agree on all other characteristics, and have different classes of this one."""
        space, constraints = self.model.space, self.model.constraints
        twin = replace(space[name], name=name + "\0")
        own = [constraint for constraint in constraints if name in constraint.columns]
        if len(own) == 1 and _decides(own[0].allowed, name):
            return None
        # A price table on it has an amount of its own in each of the two.
        helpers = {column for c in own for column in c.columns if column != name and column in self.model.shape.helpers}
        twins = {name: twin}
        if name not in self.model.shape.helpers:
            twins |= {helper: replace(space[helper], name=helper + "\0") for helper in helpers}
        sat = Sat(Space([*space.values(), *twins.values()]), constraints)
        for constraint in (constraint for constraint in constraints if twins.keys() & set(constraint.columns)):
            columns = tuple(twins[column].name if column in twins else column for column in constraint.columns)
            sat.require(constraint.listing(replace(constraint.listed, columns=columns)), TRUE)
        for index in range(len(twin)):
            sat.add(-sat.member(name, 1 << index), -sat.member(twin.name, 1 << index))
        if not sat.solve():
            return None
        found = sat.assignment()
        seconds = {column: found.pop(other.name) for column, other in twins.items()}
        return (found, found | seconds) if found[name] < seconds[name] else (found | seconds, found)

    def unused_rows(self, table: Table) -> list[int]:
        """The rows of a positive table that no variant matches."""
        return _unmatched(table, self.model.backend.project(table.columns), table.masks(self.model.space))


def _decides(rows: Mdd, name: str) -> bool:
    """Whether the other columns leave this one at most one class."""
    others = [column for column in rows.columns if column != name]
    if not others:
        return rows.used[name].bit_count() <= 1
    return rows.count(_classes) == rows.projected(others).count(_classes)


def _classes(name: str, mask: int) -> int:
    return mask.bit_count()


def _unmatched(table: Table, diagram: Mdd, masks: list[list[int]]) -> list[int]:
    """Send all rows down the diagram at once. A row of sets can be at several nodes, and rows at the same ones
    move together."""
    places: list[frozenset[int]] = [frozenset([0] if diagram else [])]
    at = np.zeros(len(table), np.intp)
    for name, layer in zip(diagram.columns, diagram.layers, strict=True):
        column = table.columns.index(name)
        cells = masks[column]
        pairs, at = np.unique(at * len(cells) + table.codes[:, column], return_inverse=True)
        following: dict[frozenset[int], int] = {}
        children = [_Children(node) for node in layer]
        targets = []
        for pair in pairs.tolist():
            check_time()
            nodes, cell = places[pair // len(cells)], cells[pair % len(cells)]
            reached = frozenset([child for node in nodes for child in children[node].on(cell)])
            targets.append(following.setdefault(reached, len(following)))
        places, at = list(following), np.array(targets, np.intp)[at]
    unused: list[int] = np.flatnonzero(np.array([not nodes for nodes in places], np.bool_)[at]).tolist()
    return unused


class _Children:
    """Looks through a node's edges or through a cell's values, whichever are fewer."""

    def __init__(self, node: Node) -> None:
        self.node = node

    @lazy
    def _by_value(self) -> dict[int, int]:
        return {value: child for mask, child in self.node for value in bits.members(mask)}

    def on(self, cell: int) -> list[int]:
        if len(self.node) <= 16 * cell.bit_count():
            return [child for mask, child in self.node if mask & cell]
        return [self._by_value[value] for value in bits.members(cell) if value in self._by_value]
