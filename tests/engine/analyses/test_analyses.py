"""Checks, item analyses and what-if, on both back ends against plain enumeration."""

import math
import random
from collections import defaultdict
from itertools import permutations

import pytest

from engine import ANY, Domain, Interval, Model, OverBudget, Table, compile_model
from engine.analyses.checks import Checks
from engine.analyses.compare import compare
from engine.analyses.completion import completed
from engine.analyses.items import Items
from tests.engine.enumeration import accepts, feature_sample, holds, matches, plain, random_table, random_values, sample
from tests.seeds import seeds


def example(compiled, assignment):
    return {name: plain(member) for name, member in compiled.space.example(assignment).items()}


def test_dead_values_unused_rows_and_redundancy(budget):
    for case in map(sample, seeds(150)):
        compiled = compile_model(case.model, budget=budget)
        checks = Checks(compiled)
        dead = set()
        for name, mask in checks.dead_values():
            values = {v for v in case.values[name] if holds(compiled.space[name].cell(mask), v)}
            dead |= {(name, value) for value in values}
            assert not any(row[name] in values for row in case.solutions(checks.killers({name: mask})))
        used = {item for variant in case.variants for item in variant.items()}
        assert dead == {(name, value) for name, own in case.values.items() for value in own} - used
        for table in (t for t in case.model.constraints if not t.negative):
            rows = [Table("row", table.columns, [row]) for row in table]
            assert checks.unused_rows(table) == [
                number for number, row in enumerate(rows) if not any(matches(row, v) for v in case.variants)
            ]
        kept = set(range(len(case.predicates))) - set(checks.redundant())
        assert case.solutions(kept) == case.variants
        assert all(case.solutions(kept - {index}) != case.variants for index in kept)


def test_in_a_large_model_the_reasons_of_dead_values_have_nothing_to_spare(monkeypatch):
    monkeypatch.setattr("engine.analyses.checks._MANY_CONSTRAINTS", 0)
    for case in map(feature_sample, seeds(60)):
        checks = Checks(compile_model(case.model))
        for name, mask in checks.dead_values():
            value, killers = case.values[name][mask - 1], checks.killers({name: mask})
            assert not any(row[name] == value for row in case.solutions(killers))
            for spared in killers:
                assert any(row[name] == value for row in case.solutions(set(killers) - {spared}))


def test_too_many_rules_are_not_tested_for_redundancy(monkeypatch):
    monkeypatch.setattr("engine.analyses.checks.MAX_TESTED_FOR_REDUNDANCY", 2)
    with pytest.raises(OverBudget, match="more than 2 tables and rules"):
        list(Checks(compile_model(feature_sample(0).model)).redundant())


def test_item_relations_and_rewriting(budget):
    for case in map(sample, seeds(120)):
        tables = [random_table(case.rng, case.values, name, negative=False) for name in "ABC"]
        space = case.model.space().refined(mention for table in tables for mention in table.mentions())
        compiled = compile_model(Model(list(space.values()), case.model.constraints), budget=budget)
        items = Items(compiled, tables)
        users = {t.name: {n for n, variant in enumerate(case.variants) if matches(t, variant)} for t in tables}
        expected = set()
        for a, b in permutations([name for name in users if 0 < len(users[name]) < len(case.variants)], 2):
            if users[a] < users[b]:
                expected.add((a, "implies", b))
            elif a < b and (users[a] == users[b] or not users[a] & users[b]):
                expected.add((a, "together" if users[a] == users[b] else "excludes", b))
        assert {relation[:3] for relation in items.relations()} == expected
        assert (items.overlap("AB") is None) == (not users["A"] & users["B"])
        names = case.rng.sample(list(case.values), case.rng.randint(1, len(case.values)))
        rewrite = items.rewrite("A", names)
        if rewrite.rules is None:
            using, other = example(compiled, rewrite.with_item), example(compiled, rewrite.without_item)
            assert case.variants.index(using) in users["A"]
            assert case.variants.index(other) not in users["A"]
            assert all(using[name] == other[name] for name in names)
        else:
            assert all(matches(rewrite.rules, v) == matches(tables[0], v) for v in case.variants)


def test_gained_and_lost_variants(budget):
    for seed in seeds(120):
        rng = random.Random(seed)
        values = random_values(rng, 5)
        old, new = (
            sample(
                seed + shift, {n: v[: rng.randint(1, 6)] for n, v in values.items() if n == "c0" or rng.random() < 0.8}
            )
            for shift in (0, 1000)
        )
        result = compare(old.model, new.model, budget=budget)
        for difference, own, other in (result.lost, old, new), (result.gained, new, old):
            kept = {tuple(variant[name] for name in result.shared) for variant in other.variants}
            lacking = [variant for variant in own.variants if tuple(variant[n] for n in result.shared) not in kept]
            assert difference.count == (len(lacking) if budget or not lacking else None)
            assert bool(difference.examples) == bool(lacking)
            assert all({n: plain(m) for n, m in found.items()} in lacking for found in difference.examples)


def test_a_finite_loss_from_an_endless_product_is_counted(budget):
    domains = [Domain.decimal("x", Interval(0, 9)), Domain.text("y", "abc")]

    def lost(cell):
        return compare(
            Model(domains), Model(domains, [Table("t", ["x", "y"], [[cell, ANY]], negative=True)]), budget=budget
        )

    assert lost(5).lost.count == (3 if budget else None)
    assert lost(Interval(5, 6)).lost.count == (math.inf if budget else None)
    assert lost(5).gained.count == 0


def test_variants_that_differ_in_one_characteristic_only(budget):
    for case in map(sample, seeds(80)):
        compiled, name = compile_model(case.model, budget=budget), case.rng.choice(list(case.values))
        domain, classes = compiled.space[name], defaultdict(set)
        for variant in case.variants:
            rest = tuple(value for other, value in variant.items() if other != name)
            classes[rest] |= {i for i in range(len(domain)) if holds(domain.cell(1 << i), variant[name])}
        pair = Checks(compiled).differing_only_in(name)
        assert bool(pair) == any(len(own) > 1 for own in classes.values())
        if pair:
            first, second = (example(compiled, found) for found in pair)
            assert first in case.variants
            assert second in case.variants
            assert [other for other in first if first[other] != second[other]] == [name]


def test_a_completed_model_has_the_prices_that_finishing_gives(budget):
    for case in map(sample, seeds(120)):
        compiled = compile_model(case.model, budget=budget)
        names = [name for name in case.values if case.rng.random() < 0.5]
        defaults = {choice.characteristic: choice for choice in case.choices() if choice.characteristic in names}
        ways = defaultdict(list)
        for variant in case.variants:
            missed = [choice.priority for choice in defaults.values() if not accepts(choice, variant)]
            others = tuple(value for name, value in variant.items() if name not in names)
            ways[others].append((sum(missed), len(missed), case.price(variant)))
        prices = [min(own)[-1] for own in ways.values()]
        expected = (min(prices), max(prices)) if prices else None
        assert completed(compiled, names, defaults, budget).answer().price == expected
