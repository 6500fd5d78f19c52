"""The machine code against the same passes in NumPy."""

import sys

import numpy as np
import pytest

from engine import compile_model
from engine.solvers import kernel
from engine.solvers.kernel import Kernel
from engine.solvers.levels import Levels
from tests.engine.enumeration import feature_sample, sample
from tests.seeds import seeds


def results(case, lists, budget):
    model = compile_model(case.model, budget=budget)
    answers = [model.answer(choices) for choices in lists]
    found = [(own.changes, own.count, own.price, own.finish(), model.repairs(own.choices)) for own in answers]
    return found, model.backend.circuit._kernel


@pytest.mark.parametrize("back_end", ["join", "search"])
def test_without_llvm_every_answer_is_the_same_down_to_ties(budget, monkeypatch):
    for seed in seeds(100):
        case = sample(seed) if seed % 2 else feature_sample(seed)
        lists = [case.choices() for _ in range(3)]
        fast, passes = results(case, lists, budget)
        assert isinstance(passes, Kernel)
        with monkeypatch.context() as patch:
            patch.setitem(sys.modules, kernel.__name__, None)
            slow, passes = results(case, lists, budget)
        assert isinstance(passes, Levels)
        assert slow == fast


def test_it_touches_no_memory_outside_its_arrays():
    with pytest.raises(ValueError, match="names a node"):
        Kernel(np.array([[2, 1, -1, 0]], np.int32))
    passes = Kernel(np.array([[2, 1, 0, 0]], np.int32))
    for costs in np.zeros(2, np.int64), np.zeros(3, np.int32), np.zeros(6, np.int64)[::2]:
        with pytest.raises(ValueError, match="for every node"):
            passes.least(costs)
