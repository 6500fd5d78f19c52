"""Characteristics and diagrams as clauses in one incremental SAT solver (Voronov 2012, chapter 4)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np
from pysat.solvers import Solver

from engine.diagrams.constraints import Constraint, Nogood
from engine.diagrams.mdd import Masks, Mdd
from engine.diagrams.space import Assignment, Space
from engine.limits import check_time
from engine.support import bits
from engine.support.arrays import Array

TRUE = 1
_CONFLICTS_BETWEEN_CLOCK_CHECKS = 2_000


class Sat:
    """Each class has a literal, `leaves[leaf]`. Not safe to share between threads."""

    def __init__(self, space: Space, required: Iterable[Constraint] = ()) -> None:
        self.space = space
        # MiniSat stops at its budget of conflicts. Glucose looks at it only on a restart, which may be seconds away.
        self.solver = Solver(name="minisat22")
        self.top = TRUE
        self.solver.add_clause([TRUE])
        self._below: dict[str, list[int]] = {}
        self._values = {name: self._exactly_one(name, width) for name, width in space.widths.items()}
        self._members: dict[tuple[str, int], int] = {}
        self.leaves = np.array([literal for literals in self._values.values() for literal in literals], np.intp)
        self._value_variables = self.top
        self.add(-self.top, self.fresh())  # makes the solver report every variable up to here, even unused ones
        for constraint in required:
            self.require(constraint, TRUE)

    def fresh(self) -> int:
        self.top += 1
        return self.top

    def add(self, *clause: int) -> None:
        self.solver.add_clause(clause)

    def _exactly_one(self, name: str, width: int) -> list[int]:
        if width == 2:
            return [-self.fresh(), self.top]
        literals = [self.fresh() for _ in range(width)]
        self.add(-TRUE, *literals)
        if width <= 8:
            for a, b in combinations(literals, 2):
                self.add(-a, -b)
            return literals
        # below[i] says that the value is one of the first i, so that any run of values takes two literals.
        below = self._below[name] = [-TRUE]
        for literal in literals:
            earlier, so_far = below[-1], self.fresh()
            self.add(-so_far, earlier, literal)
            self.add(-earlier, -literal)
            self.add(-earlier, so_far)
            self.add(-literal, so_far)
            below.append(so_far)
        return literals

    def member(self, name: str, mask: int) -> int:
        """A literal that is true exactly when the characteristic has a value of `mask`."""
        literals, others = self._values[name], self.space.full[name] & ~mask
        if not mask or not others:
            return TRUE if mask else -TRUE
        if mask.bit_count() == 1:
            return literals[bits.first(mask)]
        if len(literals) <= bits.WIDE and others.bit_count() < mask.bit_count():
            return -self.member(name, others)
        if (name, mask) not in self._members:
            if len(literals) > bits.WIDE:
                parts = [self._run(name, start, stop) for start, stop in bits.runs(mask)]
            else:
                parts = [literals[index] for index in bits.members(mask)]
            self._members[name, mask] = self._either(parts)
        return self._members[name, mask]

    def _run(self, name: str, start: int, stop: int) -> int:
        below = self._below[name]
        if stop == start + 1:
            return self._values[name][start]
        return below[stop] if start == 0 else -self._either([below[start], -below[stop]])

    def _either(self, literals: list[int]) -> int:
        """A literal that is true exactly when one of these is."""
        if len(literals) == 1:
            return literals[0]
        some = self.any_of(literals)
        for literal in literals:
            self.add(-literal, some)
        return some

    def within(self, allowed: Masks) -> list[int]:
        return [self.member(name, mask) for name, mask in allowed.items()]

    def require(self, constraint: Constraint, selector: int) -> int:
        """Make the constraint hold whenever `selector` is true, and return the selector."""
        if isinstance(constraint, Nogood):
            self.add(-selector, *(-self.member(*cell) for cell in constraint.row))
            return selector
        listed = constraint.listed
        if constraint.negative and listed.path_count <= listed.edge_count:
            for path in listed.paths():
                self.add(-selector, *(-self.member(*cell) for cell in zip(listed.columns, path, strict=True)))
        else:
            self.add(-selector, self.holds(constraint.allowed))
        return selector

    def switchable(self, constraints: Iterable[Constraint]) -> dict[int, int]:
        """Require each constraint under its origin's selector, and return these. One without an origin always holds."""
        selectors: dict[int, int] = defaultdict(self.fresh)
        for constraint in constraints:
            self.require(constraint, TRUE if constraint.origin is None else selectors[constraint.origin])
        return dict(selectors)

    def holds(self, mdd: Mdd) -> int:
        """A literal that can be true only in a variant that has a row of `mdd`."""
        check_time()
        below = [TRUE]
        for name, layer in zip(reversed(mdd.columns), reversed(mdd.layers), strict=True):
            nodes = [self.fresh() for _ in layer]
            for literal, node in zip(nodes, layer, strict=True):
                self.add(-literal, self.member(name, bits.union(mask for mask, _ in node)))
                self.add(-literal, *(below[child] for _, child in node))
                for mask, child in node if len(node) > 1 else ():
                    self.add(-literal, -self.member(name, mask), below[child])
            below = nodes
        return below[0] if mdd else -TRUE

    def any_of(self, literals: Iterable[int]) -> int:
        """A literal that can be true only if one of `literals` is."""
        self.add(-(some := self.fresh()), *literals)
        return some

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        distinct = list(dict.fromkeys(assumptions))  # python-sat writes past its arrays on a repeated literal
        while True:
            check_time()
            self.solver.conf_budget(_CONFLICTS_BETWEEN_CLOCK_CHECKS)
            if (result := self.solver.solve_limited(distinct)) is not None:
                return bool(result)

    def implied(self, assumptions: Sequence[int]) -> list[int]:
        """The literals that unit propagation finds."""
        return list(self.solver.propagate(list(dict.fromkeys(assumptions)))[1])

    def prefer(self, flags: Array) -> None:
        """Try these leaves first, wherever there is a choice."""
        self.solver.set_phases(self.leaves[flags].tolist())

    def core(self) -> list[int]:
        """After a failed `solve`, assumptions that cannot all hold."""
        return list(self.solver.get_core() or ())

    def flags(self) -> Array:
        """After a successful `solve`, the leaves of the variant found."""
        model = np.array(self.solver.get_model()[: self._value_variables], np.intp)
        return model[np.abs(self.leaves) - 1] == self.leaves

    def assignment(self) -> Assignment:
        return self.space.assignment(np.flatnonzero(self.flags()).tolist())

    def minimal_core(self, fixed: Sequence[int], optional: Sequence[int]) -> list[int] | None:
        """A subset of `optional` that contradicts `fixed` and has nothing to spare; `None` if all can hold."""
        if self.solve([*fixed, *optional]):
            return None
        needed: list[int] = []
        candidates = self._in_core(optional)
        while candidates:
            last = candidates.pop()
            if self.solve([*fixed, *needed, *candidates]):
                needed.append(last)
            else:
                candidates = self._in_core(candidates)
        return needed[::-1]

    def _in_core(self, literals: Sequence[int]) -> list[int]:
        core = set(self.core())
        return [literal for literal in literals if literal in core]


def minimal_origins(space: Space, suspects: Sequence[Constraint], allowed: Masks) -> list[int]:
    """Those of some suspects that leave no variant within `allowed`, with none to spare; empty if all leave one."""
    names = {*allowed, *(name for constraint in suspects for name in constraint.columns)}
    sat = Sat(Space(space[name] for name in sorted(names, key=space.offsets.__getitem__)))
    origins = {selector: origin for origin, selector in sat.switchable(suspects).items()}
    return [origins[selector] for selector in sat.minimal_core(sat.within(allowed), list(origins)) or ()]
