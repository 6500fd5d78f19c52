"""Earlier answers shorten a question on SAT, and never change its answer."""

import random
from itertools import pairwise

import pytest

from engine import Choice, Domain, Interval, Is, Model, Rule, compile_model, number
from engine.caching.arraystore import dump_model, load_model
from engine.solvers.sat import optimiser
from engine.solvers.sat.encoding import Sat
from tests.engine.enumeration import feature_sample, sample
from tests.seeds import seeds


@pytest.fixture
def calls(monkeypatch):
    made, solve = [], Sat.solve
    monkeypatch.setattr(Sat, "solve", lambda sat, assumptions=(): made.append(1) or solve(sat, assumptions))
    return made


def prepared(model):
    compiled = load_model(dump_model(compile_model(model, budget=1)))
    assert compiled.engine == "sat"
    return compiled


@pytest.mark.parametrize("growth", [0, 4_000], ids=["new solvers", "one solver"])
def test_clicks_back_and_forth_agree_with_the_diagram(growth, monkeypatch):
    monkeypatch.setattr(optimiser, "_LEAST_GROWTH", growth)
    for seed in seeds(60):
        case = feature_sample(seed, 10) if seed % 2 else sample(seed)
        diagram, sat, choices = compile_model(case.model), compile_model(case.model, budget=0), []
        sat.backend.prepare()
        sat = load_model(dump_model(sat))
        for _ in range(12):
            choices = [*choices, case.choice()] if case.rng.random() < 0.8 else choices[1:]
            ours, expected = sat.answer(choices), diagram.answer(choices)
            assert ours.changes == expected.changes
            assert [*map(ours.lowest_prices, case.values)] == [*map(expected.lowest_prices, case.values)]


def test_wide_numbers_agree_with_the_diagram_click_by_click():
    domains = [Domain.integer(name, Interval(1, 90)) for name in "xyz"]
    model = Model(domains, [Rule("a", number("x") + number("y") <= 100), Rule("b", number("y") >= number("z") + 7)])
    diagram, sat, rng, choices = compile_model(model), prepared(model), random.Random(0), []
    for _ in range(6):
        choices = [*choices, Choice.of(rng.choice("xyz"), rng.randint(1, 90))]
        assert sat.answer(choices).changes == diagram.answer(choices).changes


def chains(count):
    names = [[f"c{chain}.{link}" for link in range(4)] for chain in range(count)]
    rules = [Rule("", Is(a, "y").implies(Is(b, "y"))) for chain in names for a, b in pairwise(chain)]
    return Model([Domain.text(name, "ny") for chain in names for name in chain], rules)


def test_the_answer_before_any_choice_is_stored_with_the_model(calls):
    compiled = prepared(chains(5))
    calls.clear()
    assert set(compiled.answer().changes) == {0}
    assert calls == []


def test_a_click_costs_by_what_it_changes_and_not_by_the_earlier_choices(calls):
    compiled = prepared(chains(100))
    choices = [Choice.of(f"c{chain}.0", "y") for chain in range(100)]
    assert compiled.answer(choices[:-1]).changes.count(1) == 3 * 99
    calls.clear()
    assert compiled.answer(choices).changes.count(1) == 3 * 100
    assert len(calls) < 30
