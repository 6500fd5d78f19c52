"""Incremental CaDiCaL for states, and RC2 for best repairs."""

import time

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Solver

from benchmarks.common import Click
from benchmarks.peers.cnf import Cnf
from engine import Choice


def _literal(cnf: Cnf, choice: Choice) -> int:
    return cnf.literal(choice.characteristic, choice.cell.single)


class Cadical:
    """One solver kept warm. Each solution marks every value in it, and impossible values are found just once."""

    def __init__(self, cnf: Cnf) -> None:
        self.cnf, self.solver = cnf, Solver(name="cadical195", bootstrap_with=cnf.clauses)
        leaves = range(1, cnf.space.leaves + 1)
        self.possible = {
            name: [leaf for leaf in leaves[own] if self.solver.solve([leaf])] for name, own in cnf.space.slices.items()
        }

    def open_leaves(self, choices: Click) -> set[int]:
        """The values that need no change on other characteristics."""
        chosen = {choice.characteristic: _literal(self.cnf, choice) for choice in choices}
        everything, found = list(chosen.values()), set[int]()
        for name, literals in self.possible.items():
            others = [literal for other, literal in chosen.items() if other != name] if name in chosen else everything
            for literal in literals:
                if literal not in found and self.solver.solve([*others, literal]):
                    # A solution that changes a choice vouches for that one value only.
                    keeps_all = chosen.get(name, literal) == literal
                    found.update(self.solver.get_model()[: self.cnf.space.leaves] if keeps_all else [literal])
        return {literal - 1 for literal in found if literal > 0}


class CadicalOnClauses:
    """The same for a DIMACS file, on its own clauses."""

    def __init__(self, variables: int, clauses: list[list[int]], possible: set[int]) -> None:
        """It is told which literals are `possible` at all."""
        self.variables, self.possible = variables, possible
        self.solver = Solver(name="cadical195", bootstrap_with=clauses)

    def open_literals(self, chosen: list[int]) -> set[int]:
        found, taken = set[int](), set(chosen)
        for literal in sorted(self.possible, key=abs):
            if -literal in taken:
                if self.solver.solve([literal, *(other for other in chosen if other != -literal)]):
                    found.add(literal)
            elif literal not in found and self.solver.solve([literal, *chosen]):
                found.update(self.solver.get_model()[: self.variables])
        return found


class Rc2:
    """RC2 rewrites its solver as it goes, so each question needs a new one. The formula itself is built once."""

    def __init__(self, cnf: Cnf, solver: str) -> None:
        self.cnf, self.solver, self.formula = cnf, solver, WCNF()
        self.formula.extend(cnf.clauses)

    def repairs(self, question: tuple[Click, Choice]) -> tuple[float, set[frozenset[Choice]]]:
        """Also returns the seconds for the search alone."""
        choices, want = question
        soft = {
            _literal(self.cnf, choice): choice for choice in choices if choice.characteristic != want.characteristic
        }
        repairs: set[frozenset[Choice]] = set()
        with RC2(self.formula, solver=self.solver) as rc2:
            start, best = time.perf_counter(), None
            rc2.add_clause([_literal(self.cnf, want)])
            for literal in soft:
                rc2.add_clause([literal], weight=1)
            while (model := rc2.compute()) is not None and best in (None, rc2.cost):
                best, broken = rc2.cost, [literal for literal in soft if model[literal - 1] < 0]
                repairs.add(frozenset(soft[literal] for literal in broken))
                rc2.add_clause(broken)
            return time.perf_counter() - start, repairs
