"""What only the simplifier and the search do. The contract suite holds their answers to enumeration."""

import math
import random
from itertools import combinations, pairwise

import pytest

from engine import Domain, Is, Model, Multiple, OverBudget, Rule, Table, compile_model
from engine.compilers import choosing
from engine.compilers.clauses import Clauses
from engine.compilers.gates import Gates
from engine.compilers.simplify import simplify
from tests.engine.enumeration import feature_sample
from tests.seeds import seeds

pytestmark = pytest.mark.parametrize("back_end", ["search"])


def yes(name):
    return Is(name, "yes")


def features(names, formulas):
    return Model([Domain.text(name, ["no", "yes"]) for name in names], [Rule("", own) for own in formulas])


def simplified(model):
    compiled = compile_model(model, budget=0)
    clauses = Clauses.of(compiled.space, compiled.constraints)
    simplify(clauses)
    return clauses


def test_counts_and_possible_values_of_feature_models(budget):
    for seed in seeds(200):
        case = feature_sample(seed, 10)
        answer = compile_model(case.model, budget=budget).answer()
        assert answer.count == len(case.variants)
        for name in case.values:
            possible = {value for value, state, _ in answer.values(name) if state != "impossible"}
            assert possible == {variant[name] for variant in case.variants}


def test_a_group_of_alternatives_with_its_parent_becomes_one_variable(back_end):
    group = [f"g{i}" for i in range(20)]
    some = yes(group[0])
    for name in group[1:]:
        some |= yes(name)
    formulas = [~(yes(a) & yes(b)) for a, b in combinations(group, 2)]
    formulas += [yes("parent").implies(some), *(yes(name).implies(yes("parent")) for name in group)]
    clauses = simplified(features(["parent", *group], formulas))
    assert [mask.bit_count() for mask in clauses.live.values()] == [21]
    assert clauses.listed == []


def test_a_chain_of_equivalents_becomes_one_variable_and_a_fixed_value_settles_it(back_end):
    names = [f"f{i}" for i in range(500)]
    chain = [yes(a).iff(~yes(b)) for a, b in pairwise(names)]
    random.Random(0).shuffle(chain)
    assert [mask.bit_count() for mask in simplified(features(names, chain)).live.values()] == [2]
    assert [mask.bit_count() for mask in simplified(features(names, [*chain, yes("f7")])).live.values()] == [1]


def test_a_count_with_millions_of_forbidden_rows_takes_few_clauses(budget):
    model = Model([Multiple("Extras", [f"e{i}" for i in range(30)], 10, 12)])
    assert len(simplified(model).listed) < 2_000
    assert compile_model(model, budget=budget).answer().count == sum(math.comb(30, k) for k in (10, 11, 12))


def test_the_search_stops_at_its_budget(back_end):
    rng, names = random.Random(0), [f"f{i}" for i in range(80)]
    model = features(names, [yes(a) | ~yes(b) | yes(c) for a, b, c in (rng.sample(names, 3) for _ in range(160))])
    compiled = compile_model(model, budget=0)
    with pytest.raises(OverBudget):
        choosing.searched(compiled.space, compiled.constraints, 100_000)


def test_many_small_rules_are_searched_and_tables_are_joined(back_end):
    names = [f"f{i}" for i in range(300)]
    rules = features(names, [yes(a).implies(yes(b)) for a, b in pairwise(names)])
    table = Model(rules.domains, [Table("t", pair, [["no", "yes"], ["yes", "no"]]) for pair in pairwise(names)])
    assert isinstance(compile_model(rules).backend.diagram, Gates)
    assert isinstance(compile_model(table).backend.diagram, list)


def test_where_the_first_compiler_passes_the_budget_the_other_still_counts(back_end, monkeypatch):
    def too_large(*arguments):
        raise OverBudget

    for length, first in (3, "join"), (300, "search"):
        names = [f"f{i}" for i in range(length)]
        with monkeypatch.context() as patch:
            patch.setattr(choosing, first, too_large)
            compiled = compile_model(features(names, [yes(a).implies(yes(b)) for a, b in pairwise(names)]))
        assert compiled.answer().count == length + 1
