"""Static checks of a model (Voronov 2012, section 2.2). Constraints are named by their index."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.compiled import CompiledModel
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Assignment, Space
from engine.limits import check_time
from engine.solvers.sat import TRUE, Sat
from engine.support import bits
from engine.support.lazy import lazy
from engine.tables import Table


class Checks:
    """Holds a solver of its own, so it is not safe to share between threads."""

    def __init__(self, model: CompiledModel) -> None:
        self.model = model

    @lazy
    def _switchable(self) -> tuple[Sat, dict[int, int]]:
        sat = Sat(self.model.space)
        return sat, {sat.require(constraint, sat.fresh()): i for i, constraint in enumerate(self.model.constraints)}

    def killers(self, allowed: dict[str, int]) -> list[int]:
        """Constraints that together leave no variant within `allowed`, with none to spare."""
        sat, selectors = self._switchable
        return [selectors[selector] for selector in sat.minimal_core(sat.within(allowed), list(selectors)) or ()]

    def dead_values(self) -> Iterator[tuple[str, int]]:
        """Yield (characteristic, class) for each class that no variant has."""
        for name, full in self.model.space.full.items():
            yield from ((name, index) for index in bits.members(full ^ self.model.possible(name)))

    def redundant(self) -> Iterator[int]:
        """Yield constraints that can all be removed together without changing the variants, later ones first."""
        sat = Sat(self.model.space)
        constraints = self.model.constraints
        selectors = [sat.require(constraint, sat.fresh()) for constraint in constraints]
        # earlier[i] switches on all constraints before i, so that each test needs just two assumptions.
        earlier = [sat.fresh() for _ in constraints]
        for index in range(1, len(constraints)):
            sat.add(-earlier[index], earlier[index - 1])
            sat.add(-earlier[index], selectors[index - 1])
        for index in reversed(range(len(constraints))):
            broken = sat.holds(constraints[index].forbidden)
            needed = sat.solve([earlier[index], broken])
            sat.add(selectors[index] if needed else -selectors[index])
            sat.add(-broken)
            sat.add(-earlier[index])
            if not needed:
                yield index

    def differing_only_in(self, name: str) -> tuple[Assignment, Assignment] | None:
        """Two variants that agree on all other characteristics, and have different classes of this one."""
        space, constraints = self.model.space, self.model.constraints
        twin = replace(space[name], name=name + "\0")
        sat = Sat(Space([*space.values(), twin]), constraints)
        for constraint in (constraint for constraint in constraints if name in constraint.columns):
            columns = tuple(twin.name if column == name else column for column in constraint.columns)
            sat.require(replace(constraint, listed=replace(constraint.listed, columns=columns)), TRUE)
        for index in range(len(twin)):
            sat.add(-sat.member(name, 1 << index), -sat.member(twin.name, 1 << index))
        if not sat.solve():
            return None
        found = sat.assignment()
        low, high = sorted([found[name], found.pop(twin.name)])
        return found | {name: low}, found | {name: high}

    def unused_rows(self, table: Table) -> list[int]:
        """The rows of a positive table that no variant matches."""
        return _unmatched(table, self.model.backend.project(table.columns), table.masks(self.model.space))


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
        children = [{value: child for mask, child in node for value in bits.members(mask)} for node in layer]
        values = [list(bits.members(cell)) for cell in cells]
        targets = []
        for pair in pairs.tolist():
            check_time()
            nodes, own = places[pair // len(cells)], values[pair % len(cells)]
            reached = frozenset([children[node][value] for node in nodes for value in own if value in children[node]])
            targets.append(following.setdefault(reached, len(following)))
        places, at = list(following), np.array(targets, np.intp)[at]
    unused: list[int] = np.flatnonzero(np.array([not nodes for nodes in places], np.bool_)[at]).tolist()
    return unused
