"""One suite for the join, the search and SAT, against plain enumeration."""

import math
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from itertools import combinations

import pytest

from engine import (
    ANY,
    Choice,
    Domain,
    Interval,
    Is,
    Model,
    OutOfTime,
    Prices,
    Rule,
    Table,
    UnknownName,
    compile_model,
    time_limit,
)
from engine.caching.arraystore import StaleCache, dump_model, load_model
from engine.cells import Cell
from engine.diagrams.constraints import Constraint, Nogood
from engine.rules import Compound
from tests.engine.enumeration import (
    accepts,
    all_rows,
    domains_of,
    feature_sample,
    holds,
    plain,
    random_cell,
    random_values,
    sample,
)
from tests.seeds import seeds

SEEDS = seeds(150)


@pytest.fixture
def build(budget):
    def compiled(model):
        result = load_model(dump_model(compile_model(model, budget=budget)))
        assert result.engine == ("diagram" if budget else "sat")
        return result

    return compiled


def questions(build):
    for seed in SEEDS:
        case = sample(seed) if seed % 3 else feature_sample(seed)
        compiled = build(case.model)
        for _ in range(3):
            yield case, compiled, case.choices()


def cost(choices):
    return sum(choice.priority for choice in choices), len(choices)


def broken(choices, variant):
    return tuple(choice for choice in choices if not accepts(choice, variant))


def test_states_changes_and_lowest_prices(build):
    for case, compiled, choices in questions(build):
        answer = compiled.answer(choices)
        for name, values in case.values.items():
            others = [choice for choice in choices if choice.characteristic != name]
            listed = list(
                zip(answer.values(name), answer.lowest_prices(name), answer.highest_prices(name), strict=True)
            )
            for value in values:
                [(state, price, highest)] = [entry for entry in listed if holds(Cell.of(entry[0].value), value)]
                options = [(cost(broken(others, v)), case.price(v)) for v in case.variants if v[name] == value]
                assert (state.changes, price) == ((min(options)[0][1], min(options)[1]) if options else (None, None))
                assert highest == max((own for cost, own in options if cost == min(options)[0]), default=None)
                if state.state not in ("chosen", "excluded"):
                    assert (state.state == "impossible") == (not options)
                    assert (state.state == "blocked") == bool(state.changes)


def test_count_status_price_and_settled_values(build):
    for case, compiled, choices in questions(build):
        answer = compiled.answer(choices)
        left = [variant for variant in case.variants if not broken(choices, variant)]
        assert answer.consistent == bool(left)
        assert answer.count == (len(left) if compiled.engine == "diagram" else None)
        assert answer.status == {0: "conflict", 1: "complete"}.get(len(left), "open")
        prices = [case.price(variant) for variant in left]
        assert answer.price == ((min(prices), max(prices)) if left else None)
        for name in case.values if left else ():
            values, settled = {variant[name] for variant in left}, answer.settled(name)
            assert (settled and {plain(settled)}) == (values if len(values) == 1 else None)


def test_all_best_repairs(build):
    for case, compiled, choices in questions(build):
        name = case.rng.choice(list(case.values))
        for want in (None, Choice.of(name, case.rng.choice(case.values[name]))):
            soft = [choice for choice in choices if want is None or choice.characteristic != name]
            locked = soft[:1] if case.rng.random() < 0.3 else []
            options = {broken(soft, v) for v in case.variants if not broken([*locked, *filter(None, [want])], v)}
            best = min(map(cost, options), default=None)
            repairs = compiled.repairs(choices, want, locked=locked)
            assert len(repairs) == len({repair.give_up for repair in repairs})
            assert {repair.give_up for repair in repairs} == {option for option in options if cost(option) == best}
            for repair in repairs:
                assert any(not broken(repair.choices, variant) for variant in case.variants)
                assert want is None or repair.choices[-1] == want


def test_finishing_keeps_choices_then_defaults_then_saves_money(build):
    for case, compiled, choices in questions(build):
        defaults = {choice.characteristic: choice for choice in case.choices()}
        left = [variant for variant in case.variants if not broken(choices, variant)]
        found = compiled.answer(choices).finish(defaults)
        assert (found is None) == (not left)
        if left:
            variant = {name: plain(member) for name, member in found.items()}
            scores = [(cost(broken(defaults.values(), v)), case.price(v)) for v in [variant, *left]]
            assert variant in left
            assert scores[0] == min(scores)


def test_explanations_have_nothing_to_spare(build):
    for case, compiled, choices in questions(build):
        if any(not broken(choices, variant) for variant in case.variants):
            continue
        conflict = compiled.conflict(choices)
        assert all(broken(conflict, variant) for variant in case.variants)
        for fewer in combinations(conflict, len(conflict) - 1) if conflict else ():
            assert any(not broken(fewer, variant) for variant in case.variants)
        tables = compiled.responsible(choices)
        assert all(broken(choices, row) for row in case.solutions(tables))
        for fewer in combinations(tables, len(tables) - 1) if tables else ():
            assert any(not broken(choices, row) for row in case.solutions(fewer))


def test_partial_configurations(build):
    for case, compiled, _ in questions(build):
        names = case.rng.sample(list(case.values), case.rng.randint(1, min(3, len(case.values))))
        rows = sorted(tuple(row.values()) for row in compiled.project(names).rows())
        assert rows == sorted({tuple(variant[name] for name in names) for variant in case.variants})


def test_arc_consistency_keeps_every_value_that_a_variant_has(build):
    for case, compiled, choices in questions(build):
        left = compiled.arc_consistent(choices)
        for variant in case.variants:
            assert broken(choices, variant) or all(holds(left[name], value) for name, value in variant.items())


def test_disjunctions_that_share_or_repeat_tests_or_always_hold(build):
    kinds = set()
    for seed in SEEDS:
        rng = random.Random(seed)
        values = random_values(rng, 4)
        tests = [Is(name, random_cell(rng, values[name])) for name in [*values, *values]]
        clauses = [tuple(rng.choices(tests, k=rng.randint(1, 3))) for _ in range(4)]
        compiled = build(Model(domains_of(values), [Rule("", Compound("or", own)) for own in clauses]))
        variants = [
            row
            for row in all_rows(values)
            if all(any(holds(test.cell, row[test.characteristic]) for test in own) for own in clauses)
        ]
        for row in all_rows(values)[::7]:
            choices = [Choice.of(*pair) for pair in row.items()]
            assert compiled.answer(choices).consistent == (row in variants)
            assert bool(compiled.responsible(choices)) == (row not in variants)
        assert compiled.answer().count in (None, len(variants))
        kinds |= set(map(type, compiled.constraints))
    assert kinds == {Constraint, Nogood}


def all_different(names, values):
    domains = [Domain.text(name, values.get(name, values["*"])) for name in names]
    rules = [
        Rule(f"{a.name}{b.name}{value}", ~(Is(a.name, value) & Is(b.name, value)))
        for a, b in combinations(domains, 2)
        for value in set(a.classes) & set(b.classes)
    ]
    return Model(domains, rules)


def test_arc_consistency_offers_a_dead_end_and_the_engine_does_not(build):
    compiled = build(all_different("ABC", {"*": "xy", "C": "xyz"}))
    assert compiled.arc_consistent()["C"] == Cell.of("x", "y", "z")
    assert [value.state for value in compiled.answer().values("C")] == ["impossible", "impossible", "implied"]


def test_why_names_just_the_choices_that_matter(build):
    compiled = build(all_different("ABCD", {"*": "xyz", "D": "pq"}))
    a, d, b = Choice.of("A", "x"), Choice.of("D", "p"), Choice.of("B", "y")
    assert compiled.answer([a, d, b]).why("C") == [a, b]


def test_endless_domains_become_finite_once_chosen(build):
    domains = [Domain.decimal("Load", Interval(0, None)), Domain.text("Hook", "SL"), Domain.text("Text", free=True)]
    hooks = Table("Hooks", ["Load", "Hook"], [[Interval(0, "2.5", high_open=True), "S"], [Interval("2.5", None), "L"]])
    compiled = build(Model(domains, [hooks]))
    load, text = Choice.of("Load", Decimal("2.5")), Choice.of("Text", "hello")
    assert compiled.answer([load]).count in (math.inf, None)
    assert compiled.answer([load]).status == "open"
    assert compiled.answer([load, text]).status == "complete"
    assert compiled.answer([load, text]).settled("Hook") == "L"


@pytest.mark.parametrize("back_end", ["join", "search"])
def test_counts_and_prices_beyond_64_bits_are_exact(build):
    domains = [Domain.integer(f"n{i}", Interval(1, 10**9)) for i in range(5)]
    chain = [Rule(f"r{i}", Is(f"n{i}", Interval(1, 7)).implies(Is(f"n{i + 1}", ANY))) for i in range(4)]
    corner = Table("corner", [d.name for d in domains], [[Interval(1, 10**8)] * 5], negative=True)
    prices = Prices(Decimal("0.000000000001"), {"n0": [(Cell.of(5), Decimal(10**15))]})
    compiled = build(Model(domains, [*chain, corner], prices))
    assert compiled.space.leaves < 20
    assert compiled.answer().count == 10**45 - 10**40
    assert compiled.answer().price == (Decimal("1e-12"), Decimal("1000000000000000.000000000001"))


@pytest.mark.parametrize("back_end", ["join", "search"])
def test_a_chain_of_thousands_needs_no_recursion(build):
    domains = [Domain.text(f"b{i}", "01") for i in range(1200)]
    rules = [Rule(f"r{i}", Is(f"b{i}", "1").implies(Is(f"b{i + 1}", "1"))) for i in range(1199)]
    assert build(Model(domains, rules)).answer().count == 1201


@pytest.mark.parametrize("choice", [Choice.of("Z", "x"), Choice.of("A", "nope"), Choice.of("A", 3)])
def test_unknown_names_are_refused(build, choice):
    with pytest.raises(UnknownName):
        build(all_different("AB", {"*": "xy"})).answer([choice])


def test_threads_may_share_a_model(build):
    compiled = build(all_different("ABCDE", {"*": "uvwxyz"}))
    lists = [[Choice.of("A", a), Choice.of("B", b)] for a in "uvwxyz" for b in "uvwxyz"]
    expected = [compiled.answer(choices).changes for choices in lists]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda choices: compiled.answer(choices).changes, lists)) == expected


def test_a_hard_question_says_so_instead_of_guessing():
    pigeons = compile_model(all_different("ABCDEFGHIJKLMN", {"*": "abcdefghijklm"}), budget=0)
    with pytest.raises(OutOfTime), time_limit(0.2):
        pigeons.answer().values("A")


def test_a_small_budget_falls_back_to_sat_and_says_why():
    compiled = compile_model(all_different("ABCDE", {"*": "uvwxyz"}), budget=100)
    assert compiled.engine == "sat"
    assert "100 steps" in compiled.fallback_reason


@pytest.mark.parametrize("data", [b"", b"junk", b"PK\x03\x04junk"])
def test_damaged_compiled_data_is_a_stale_cache(data):
    with pytest.raises(StaleCache):
        load_model(data)
