"""The fewest reasons and the differences of price, against plain enumeration."""

import math
from itertools import combinations

import pytest

from engine import Domain, Interval, Model, Table, compile_model
from engine.analyses.compare import aligned, compare_finite
from engine.analyses.reasons import Reasons, forbidding_alone
from engine.analyses.repricing import repricing
from tests.engine.enumeration import accepts, all_rows, domains_of, matches, plain, random_table, sample
from tests.seeds import seeds


def tangled(seed):
    """Many loose tables, so that several sets of them forbid the same choices."""
    case = sample(seed, {f"c{i}": list("abc") for i in range(5)})
    tables = []
    for index in range(8):
        columns = case.rng.sample(list(case.values), 2)
        pairs = [list(row.values()) for row in all_rows(dict.fromkeys(columns, "abc"))]
        tables.append(Table(f"t{index}", columns, case.rng.sample(pairs, case.rng.randint(4, 7))))
    case.model = Model(domains_of(case.values), tables)
    case.predicates = [lambda row, table=table: matches(table, row) for table in tables]
    return case


@pytest.mark.parametrize("make", [sample, tangled])
def test_each_reason_is_a_smallest_one_of_what_is_left(make):
    sizes = set()
    for seed in seeds(90):
        case = make(seed)
        choices, model = [case.choice() for _ in range(2)], compile_model(case.model)
        rows = [row for row in all_rows(case.values) if all(accepts(choice, row) for choice in choices)]
        broken = [{i for i, holds in enumerate(case.predicates) if not holds(row)} for row in rows]
        if not rows:
            continue

        def forbids(origins, broken=broken):
            return all(own & set(origins) for own in broken)

        left, reasons = set(range(len(case.predicates))), Reasons(model, choices)
        for reason in reasons.all(60):
            assert (reason.is_smallest, forbids(reason.origins), set(reason.origins) <= left) == (True,) * 3
            assert not any(map(forbids, combinations(left, len(reason.origins) - 1))), seed
            left -= set(reason.origins)
            sizes.add(len(reason.origins))
            first, *others = reason.origins
            witness = reasons.witness(reason, first, {})
            row = {name: plain(member) for name, member in model.example(witness.assignment).items()}
            assert [case.predicates[i](row) for i in reason.origins] == [False] + [True] * len(others)
            assert witness.suffices == ({first} in broken)
        assert not forbids(left)
        assert all(forbids([origin]) for origin in forbidding_alone(model, choices))
    assert max(sizes) >= (3 if make is tangled else 1)


def test_out_of_time_the_reason_is_still_one_and_says_so():
    tables = [Table("ab", ["a", "b"], [["x", "x"], ["y", "y"]]), Table("bc", ["b", "c"], [["x", "x"], ["y", "y"]])]
    model = compile_model(Model([Domain.text(name, "xy") for name in "abc"], tables))
    assert list(Reasons(model, model.shape.choices_of({"a": "x", "c": "y"})).all(-1)) == [([0, 1], False)]


def test_the_largest_rise_and_fall_over_the_variants_of_both(budget):
    for seed in seeds(60):
        old = sample(seed)
        new = sample(seed + 1000, old.values)
        changes = [new.price(row) - old.price(row) for row in old.variants if row in new.variants]
        joint = repricing(aligned(old.model, new.model), budget)
        assert joint.falling.answer().price == ((min(changes), max(changes)) if changes else None)
        if changes:
            dearer = {name: plain(member) for name, member in joint.rising.answer().finish().items()}
            assert new.price(dearer) - old.price(dearer) == max(changes)


def test_where_variants_are_infinite_the_finite_characteristics_are_compared():
    for seed in seeds(30):
        case = sample(seed)
        domains = [*case.model.domains, Domain.decimal("length", Interval(0, 10))]
        name, (first, *_) = next(iter(case.values.items()))
        short = Table("short", [name, "length"], [[first, Interval(5, 10)]], negative=True)
        extra = random_table(case.rng, case.values)
        old, new = (Model(domains, [*case.model.constraints, *more]) for more in ([], [extra, short]))
        finite = compare_finite(aligned(old, new))
        lost = sum(matches(extra, row) == extra.negative for row in case.variants)
        assert (finite.lost.count, finite.gained.count, "length" in finite.shared) == (lost, 0, False)
        assert compile_model(old).answer().count in (0, math.inf)
