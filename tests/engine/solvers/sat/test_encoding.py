"""What python-sat asks of its callers, and what it does not promise."""

import random
from itertools import pairwise

import pytest

from engine import Domain, OutOfTime
from engine.diagrams.space import Space
from engine.solvers.sat import encoding
from engine.solvers.sat.encoding import TRUE, Sat


def test_no_literal_is_assumed_twice(monkeypatch):
    sat, passed = Sat(Space([Domain.text("A", "xy")])), []
    for name in ("solve_limited", "propagate"):
        real = getattr(sat.solver, name)
        monkeypatch.setattr(sat.solver, name, lambda literals, real=real: passed.append(literals) or real(literals))
    x = sat.member("A", 1)
    assert sat.solve([TRUE, x] * 1000)
    assert x in sat.implied([TRUE, x] * 1000)
    assert passed == [[TRUE, x]] * 2


def test_the_clock_is_checked_within_the_budget_of_conflicts(monkeypatch):
    sat, rng, conflicts = Sat(Space([Domain.text(str(n), "xy") for n in range(500)])), random.Random(0), []
    for _ in range(2150):
        sat.add(*(sat.member(str(n), rng.choice([1, 2])) for n in rng.sample(range(500), 3)))

    def check_time():
        conflicts.append(sat.solver.accum_stats()["conflicts"])
        if len(conflicts) > 15:
            raise OutOfTime

    monkeypatch.setattr(encoding, "check_time", check_time)
    with pytest.raises(OutOfTime):
        sat.solve()
    assert max(b - a for a, b in pairwise(conflicts)) <= 1.05 * encoding._CONFLICTS_BETWEEN_CLOCK_CHECKS
