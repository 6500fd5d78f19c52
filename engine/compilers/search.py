"""The top-down compiler: branch, propagate, split what is left into independent parts, and remember each part.

The trace of this search is the circuit. It does well where the join does not: on many small rules that link
everything, but of which a few choices settle most.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable
from typing import NamedTuple

from engine.compilers.clauses import Clauses
from engine.compilers.elimination import candidate_trees, halving_rounds
from engine.compilers.gates import Gates, Term
from engine.limits import OverBudget, check_time
from engine.support import bits
from engine.support.nesting import solved

_NO_VARIANT = -1
# Looking at a variable or clause takes about as long as this many steps of the join, and one more for each
# so many clauses, since their sets grow longer.
_STEP, _CLAUSES_A_STEP = 3, 3_000


class _State:
    """A variable with the classes of `mask` left. The other fields are sets of the clauses that it has a literal in:
    those where that may still hold or fail, holds, and fails. There is one object for each, so it hashes quickly."""

    __slots__ = "failed", "mask", "node", "satisfied", "undecided", "variable"

    def __init__(self, variable: int, mask: int, literals: dict[int, int]) -> None:
        self.variable, self.mask = variable, mask
        self.undecided = self.satisfied = self.failed = 0
        self.node: int | None = None
        for accepted, clauses in literals.items():
            if not mask & accepted:
                self.failed |= clauses
            elif mask & ~accepted:
                self.undecided |= clauses
            else:
                self.satisfied |= clauses


class _Part(NamedTuple):
    """Open clauses, as a set, and the variables that they still depend on."""

    clauses: int
    states: tuple[_State, ...]


def search(clauses: Clauses, budget: int) -> Gates | None:
    """`None` is a model without variants. Raises `OverBudget`."""
    if () in clauses.listed:
        return None
    if len(clauses.live) * len(clauses.listed) > 3 * budget:  # each variable keeps a few bits for every clause
        raise OverBudget
    return _Search(clauses, budget).run()


class _Search:
    def __init__(self, clauses: Clauses, budget: int) -> None:
        self.clauses, self.gates, self.budget = clauses, clauses.gates, budget
        self.work, self._step = 0, _STEP + len(clauses.listed) // _CLAUSES_A_STEP
        self._rounds = _rounds(clauses)
        # For each variable, the set of clauses that have each mask of it.
        self._literals: dict[int, dict[int, int]] = {variable: defaultdict(int) for variable in clauses.live}
        for index, clause in enumerate(clauses.listed):
            for variable, mask in clause:
                self._literals[variable][mask] |= 1 << index
        self._states: dict[tuple[int, int], _State] = {}
        self._known: dict[_Part, int] = {}

    def run(self) -> Gates | None:
        states = {variable: self._state(variable, self.clauses.live[variable]) for variable in self._rounds}
        everything = (1 << len(self.clauses.listed)) - 1
        if (left := self._propagate(states, everything, states.values())) is None:
            return None
        roots, parts = self._split(states.values(), left)
        for part in parts:
            roots.append(solved(self._solve, part))
            if roots[-1] == _NO_VARIANT:
                return None
        return self.gates.finish(roots).pruned()

    def _spend(self, steps: int) -> None:
        self.work += self._step * steps
        if self.work > self.budget:
            raise OverBudget

    def _state(self, variable: int, mask: int) -> _State:
        if (state := self._states.get((variable, mask))) is None:
            self._spend(len(self._literals[variable]))
            state = self._states[variable, mask] = _State(variable, mask, self._literals[variable])
        return state

    def _solve(self, part: _Part) -> Generator[_Part, int, int]:
        """The part's node. Yields to have a smaller part solved."""
        terms: list[Term] = []
        before = {state.variable: state for state in part.states}
        for branch in self._branches(part):
            check_time()
            self._spend(len(before))
            states = before | {branch.variable: branch}
            if (left := self._propagate(states, part.clauses, [branch])) is None:
                continue
            settled, parts = self._split(states.values(), left)
            nodes = []
            for smaller in parts:
                nodes.append(self._known[smaller] if smaller in self._known else (yield smaller))
                if nodes[-1] == _NO_VARIANT:
                    break
            else:
                terms.append(self.gates.term([self.gates.all_of(own) for own in (settled, nodes) if own]))
        self._known[part] = self.gates.one_of(terms) if terms else _NO_VARIANT
        return self._known[part]

    def _branches(self, part: _Part) -> list[_State]:
        """Cut one variable's classes into sets that the open clauses treat alike.

        Of those that halve the model soonest, it is the one with the most open clauses.
        """
        clauses, rounds = part.clauses, self._rounds
        earliest = min([rounds[own.variable] for own in part.states])
        candidates = [own for own in part.states if rounds[own.variable] == earliest]
        best = max(candidates, key=lambda own: (own.undecided & clauses).bit_count())
        if best.mask.bit_count() == 2:
            masks = [best.mask & -best.mask, best.mask & best.mask - 1]
        else:
            self._spend(len(self._literals[best.variable]))
            masks = [best.mask]
            for accepted, own in self._literals[best.variable].items():
                if own & clauses:
                    masks = [side for mask in masks for side in (mask & accepted, mask & ~accepted) if side]
        return [self._state(best.variable, mask) for mask in masks]

    def _propagate(self, states: dict[int, _State], clauses: int, changed: Iterable[_State]) -> int | None:
        """Narrow `states` while a clause has one literal left. Returns the open clauses, or `None` in a conflict."""
        listed, waiting = self.clauses.listed, list(changed)
        for state in waiting:
            clauses &= ~state.satisfied
        while waiting:
            suspects = waiting.pop().failed & clauses
            self._spend(suspects.bit_count())
            while suspects := suspects & clauses:
                index = suspects.bit_length() - 1
                suspects ^= 1 << index
                left = [(v, mask) for v, own in listed[index] if v in states and (mask := states[v].mask & own)]
                if not left:
                    return None
                if len(left) == 1:
                    state = self._state(*left[0])
                    states[state.variable] = state
                    clauses &= ~state.satisfied
                    waiting.append(state)
        return clauses

    def _split(self, states: Iterable[_State], clauses: int) -> tuple[list[int], list[_Part]]:
        """The nodes of the variables that no open clause depends on, and the parts of the others, small ones first."""
        settled, linked = [], []
        groups: list[int] = []
        seen = 0
        for state in states:
            if not (own := state.undecided & clauses):
                settled.append(state.node or self._node(state))
                continue
            linked.append((state, own))
            if shared := own & seen:
                # Neighbours in the tree follow each other, so the groups to join are mostly the latest.
                index = len(groups)
                while shared:
                    index -= 1
                    if common := shared & groups[index]:
                        shared ^= common
                        own |= groups.pop(index)
            seen |= own
            groups.append(own)
        members: list[list[_State]] = [[] for _ in groups]
        index = 0
        for state, own in linked:
            while not own & groups[index]:
                index = (index + 1) % len(groups)
            members[index].append(state)
        parts = [_Part(group, tuple(own)) for group, own in zip(groups, members, strict=True)]
        return settled, sorted(parts, key=lambda part: len(part.states))

    def _node(self, state: _State) -> int:
        meanings = self.clauses.meanings[state.variable]
        self._spend(state.mask.bit_count())
        state.node = self.gates.one_of([self.gates.term([meanings[index]]) for index in bits.members(state.mask)])
        return state.node


def _rounds(clauses: Clauses) -> dict[int, int]:
    """How late each variable is best decided, with neighbours side by side. It is 0 for all in too dense a model."""
    sizes = {str(variable): mask.bit_count() for variable, mask in clauses.live.items()}
    scopes = dict.fromkeys(tuple([str(variable) for variable, _ in clause]) for clause in clauses.listed)
    tree = next(candidate_trees(sizes, scopes), None)
    if tree is None:
        return dict.fromkeys(clauses.live, 0)
    return dict(zip(map(int, tree.names), halving_rounds(tree, scopes), strict=True))
