"""Sort all combinations by the band that a formula's value falls in, exactly and without visiting each.

The characteristics are taken one at a time. Each one's range is halved until interval arithmetic decides a run, or
one value is left. What is known by then is folded into the formula, and combinations with the same folded numbers,
such as the same partial sum, go on as one. Every step works on all open combinations at once.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.arithmetic.axes import Axis
from engine.arithmetic.bounds import Bounds, bounds_of
from engine.arithmetic.nodes import ASSOCIATIVE, Call, Constant, Node
from engine.arithmetic.rationals import Numbers, Rationals, floor, sign, times, whole_array
from engine.cells import Cut
from engine.diagrams.mdd import MAX_EDGES
from engine.diagrams.space import MAX_SEAMS
from engine.limits import OverBudget, check_time
from engine.support.arrays import Array, distinct_rows, distinct_runs, joined_runs, run_starts, spread

FORBIDDEN = -1
_MAX_RUNS_TRIED = 20 * MAX_EDGES

# The nodes of one characteristic. Each row of a node is a run's start and stop, and the node that it leads to or, in
# the last layer, its outcome.
Layer = list[Array]


class Bands:
    """The bands between ascending cuts, and the outcome of each: a number from 0, or `FORBIDDEN`."""

    def __init__(self, cuts: Sequence[Cut], outcomes: Sequence[int]) -> None:
        numbers = Rationals.of([Fraction(number) for number, _ in cuts])
        self._scale = Fraction(int(numbers.bottom))
        # On this scale a number x is at 2x, and anything between it and the next whole number at 2x + 1.
        self._cuts = whole_array([2 * top + above for top, (_, above) in zip(numbers.top.tolist(), cuts, strict=True)])
        self.outcomes = np.array(outcomes)

    def of(self, numbers: Numbers, count: int) -> Array:
        scaled = numbers * self._scale
        whole = floor(scaled)
        places = times(sign(whole), 2) + (sign(scaled + -whole) > 0)
        return np.broadcast_to(self._cuts.searchsorted(places, "right"), count)


class _Folded(Node):
    """A part of the formula that is worked out already: a number for each open combination."""

    def __init__(self, numbers: Rationals) -> None:
        self.numbers = numbers


class _Runs(NamedTuple):
    owners: Array
    starts: Array
    stops: Array

    def only(self, kept: Array) -> "_Runs":
        return _Runs(self.owners[kept], self.starts[kept], self.stops[kept])

    def halved(self) -> "_Runs":
        middles = (self.starts + self.stops) // 2
        return _joined([_Runs(self.owners, self.starts, middles), _Runs(self.owners, middles, self.stops)])


def _joined(parts: Sequence[_Runs]) -> _Runs:
    return _Runs(*map(np.concatenate, zip(*parts, strict=True)))


class _Level(NamedTuple):
    """One characteristic's runs: those that are decided, and the single values that lead to an open combination."""

    combinations: int
    decided: _Runs
    outcomes: Array
    open: _Runs
    leads_to: Array


def split(node: Node, axes: Sequence[Axis], bands: Bands) -> list[Layer]:
    """The reduced diagram over the axes' positions. It has no nodes if every combination is forbidden."""
    splitter, levels, combinations = _Splitter(node, axes, bands), [], 1
    for axis in axes:
        decided, outcomes, still_open = splitter.runs(axis, combinations)
        leads_to = splitter.fold(axis, still_open)
        levels.append(_Level(combinations, decided, outcomes, still_open, leads_to))
        combinations = int(leads_to.max(initial=-1)) + 1
    return _reduced(levels, axes, int(bands.outcomes.max()) + 1)


class _Splitter:
    def __init__(self, node: Node, axes: Sequence[Axis], bands: Bands) -> None:
        self.node, self.bands = node, bands
        self.axes = {axis.name: axis for axis in axes}
        self.tried = self.kept = 0
        # The bounds of the parts that depend only on characteristics still to come.
        self._untouched = {part for part in _parts_of(node) if part.names}
        self._hulls: dict[Node, Bounds] = {}

    def runs(self, axis: Axis, combinations: int) -> tuple[_Runs, Array, _Runs]:
        ends = axis.first_runs()
        self._spend(combinations * (len(ends) - 1))
        pieces, owners = spread(np.zeros(combinations, np.intp), np.full(combinations, len(ends) - 1))
        trying = _Runs(owners, ends[pieces], ends[pieces + 1])
        none = trying.only(np.zeros(0, np.intp))
        decided, outcomes, still_open = [none], [none.owners], [none]
        while count := len(trying.owners):
            value = self._bounds(self.node, axis, trying)
            low, high = self.bands.of(value.low, count), self.bands.of(value.high, count)
            is_decided, is_single = (low == high) & np.logical_not(value.unknown), trying.stops - trying.starts == 1
            decided.append(trying.only(is_decided))
            outcomes.append(self.bands.outcomes[low[is_decided]])
            still_open.append(trying.only(~is_decided & is_single))
            trying = trying.only(~is_decided & ~is_single).halved()
            if len(trying.owners) > 2 * MAX_SEAMS * combinations:
                raise OverBudget(f"it cuts {axis.name} in more than {MAX_SEAMS:,} places")
            self.kept += len(still_open[-1].owners)
            self._spend(len(trying.owners))
        return _joined(decided), np.concatenate(outcomes), _joined(still_open)

    def _spend(self, runs: int) -> None:
        check_time()
        self.tried += runs
        if self.tried > _MAX_RUNS_TRIED or max(runs / 2, self.kept) > MAX_EDGES:
            raise OverBudget(f"its diagram has more than {MAX_EDGES:,} nodes")

    def _bounds(self, node: Node, axis: Axis, runs: _Runs) -> Bounds:
        known: dict[Node, Bounds] = {}

        def given(part: Node) -> Bounds | None:
            if part in self._untouched and axis.name not in part.names:
                return self._hull(part)
            if not part.parts and part not in known:
                if isinstance(part, _Folded):
                    known[part] = Bounds.exactly(part.numbers[runs.owners])
                else:
                    known[part] = axis.bounds(part, runs.starts, runs.stops)
            return known.get(part)

        return bounds_of(node, given)

    def _hull(self, node: Node) -> Bounds:
        def of_leaf(part: Node) -> Bounds | None:
            return None if part.parts else self.axes[next(iter(part.names))].hull(part)

        if node not in self._hulls:
            self._hulls[node] = bounds_of(node, of_leaf)
        return self._hulls[node]

    def fold(self, axis: Axis, runs: _Runs) -> Array:
        """Put these single values into the formula. Returns for each the open combination that it leads to."""
        if not len(runs.owners):
            return runs.owners
        folded: list[_Folded] = []

        def is_known(part: Node) -> bool:
            return part.names <= {axis.name}

        def rewritten(part: Node) -> Node:
            if isinstance(part, Constant) or (part in self._untouched and axis.name not in part.names):
                return part
            if is_known(part):
                numbers = self._bounds(part, axis, runs).low
                if isinstance(numbers, Fraction):
                    return Constant(numbers)
                folded.append(_Folded(numbers))
                return folded[-1]
            assert isinstance(part, Call)
            known = [inner for inner in part.parts if is_known(inner)]
            if part.operation in ASSOCIATIVE and len(known) > 1:
                together = rewritten(Call(part.operation, known))
                return Call(part.operation, [together, *(rewritten(p) for p in part.parts if not is_known(p))])
            return Call(part.operation, map(rewritten, part.parts))

        self.node = rewritten(self.node)
        columns = [column for part in folded for column in part.numbers.identity()]
        distinct, index = distinct_rows(np.column_stack([np.zeros(len(runs.owners), np.int64), *columns]))
        examples = np.empty(len(distinct), np.intp)
        examples[index] = np.arange(len(index))
        for part in folded:
            part.numbers = part.numbers[examples]
        return index


def _parts_of(node: Node) -> set[Node]:
    return {node}.union(*map(_parts_of, node.parts))


def _reduced(levels: list[_Level], axes: Sequence[Axis], outcomes: int) -> list[Layer]:
    """From the bottom up, drop what is forbidden and share equal nodes. An outcome that is decided early is carried
    down by a node that accepts every position."""
    layers: list[Layer] = []
    nodes, carriers = np.zeros(0, np.intp), np.arange(outcomes)
    for depth, (level, axis) in reversed(list(enumerate(zip(levels, axes, strict=True)))):
        carried = np.unique(np.concatenate([[FORBIDDEN], *(earlier.outcomes for earlier in levels[:depth])]))[1:]
        whole = _Runs(level.combinations + carried, np.zeros_like(carried), np.full_like(carried, axis.size))
        runs = _joined([level.decided, level.open, whole])
        decided = np.append(carriers, FORBIDDEN)[level.outcomes]
        targets = np.concatenate([decided, nodes[level.leads_to], carriers[carried]])
        order = np.lexsort([runs.starts, runs.owners])
        order = order[targets[order] != FORBIDDEN]
        owners, starts, stops, targets = joined_runs(*runs.only(order), targets[order])
        layer, index = distinct_runs(np.column_stack([starts, stops, targets]), run_starts(owners))
        numbers = np.full(level.combinations + outcomes, FORBIDDEN)
        numbers[owners[run_starts(owners)]] = index
        nodes, carriers = numbers[: level.combinations], numbers[level.combinations :]
        layers.append(layer)
    return layers[::-1]
