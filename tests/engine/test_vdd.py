"""Every operation on a VDD against plain sets of rows."""

import random
from itertools import islice
from xml.etree import ElementTree

import numpy as np
import pytest

from engine import ANY, Domain, Interval, Table, Vdd, picture
from engine.diagrams.links import Links
from engine.support.arrays import _multipliers, distinct_rows
from tests.engine.enumeration import all_rows, domains_of, holds, matches, random_cell, random_table, random_values
from tests.seeds import seeds


def as_set(rows):
    return {frozenset(row.items()) for row in rows}


def inside(c_tuple, row):
    return all(holds(cell, row[name]) for name, cell in c_tuple.items())


class Case:
    def __init__(self, seed, negative=None):
        self.rng = random.Random(seed)
        self.values = random_values(self.rng, 5)
        self.table = random_table(self.rng, self.values, negative=negative)
        self.vdd = Vdd.of(self.table, domains_of(self.values), self.rng.choice(["preferred", "natural", "best"]))
        self.universe = all_rows({name: self.values[name] for name in self.table.columns})
        self.listed = [row for row in self.universe if matches(self.table, row)]
        self.allowed = [row for row in self.universe if matches(self.table, row) != self.table.negative]
        columns = [name for name in self.table.columns if self.rng.random() < 0.6]
        self.restriction = {name: random_cell(self.rng, self.values[name]) for name in columns}
        self.left = [row for row in self.allowed if inside(self.restriction, row)]


@pytest.fixture(scope="module")
def cases():
    return [Case(seed) for seed in seeds(250)]


def test_filter_consistency_count_and_rows(cases):
    for case in cases:
        rows = list(case.vdd.rows(case.restriction))
        assert as_set(rows) == as_set(case.left)
        assert case.vdd.count(case.restriction) == len(rows) == len(case.left)
        assert case.vdd.consistent(case.restriction) == bool(case.left)
        for name, cell in case.vdd.filter(case.restriction).items():
            assert {v for v in case.values[name] if holds(cell, v)} == {row[name] for row in case.left}


def test_c_tuples_are_disjoint_and_cover_the_rows(cases):
    for case in cases:
        c_tuples = list(case.vdd.c_tuples(case.restriction))
        for row in case.universe:
            assert sum(inside(c_tuple, row) for c_tuple in c_tuples) == (row in case.left)


@pytest.mark.parametrize("merged", [False, True])
def test_following_lo_and_hi_links_accepts_the_listed_rows(cases, merged):
    for case in cases:
        nodes = {node.number: node for node in case.vdd.nodes(merged=merged)}
        assert len({node[1:] for node in nodes.values()}) == len(nodes)
        for row in case.universe:
            at = max(nodes, default=0)
            while at > 1:
                at = nodes[at].hi if holds(nodes[at].label, row[nodes[at].characteristic]) else nodes[at].lo
            assert at == (row in case.listed)


def test_merged_and_unmerged_links_filter_alike(cases):
    for case in cases:
        mdd = case.vdd.constraint.listed
        masks = {name: case.rng.randint(0, full) for name, full in mdd.domains.items()}
        assert Links.of(mdd, merged=True).filter(masks) == Links.of(mdd, merged=False).filter(masks)


def test_the_mdd_accepts_the_listed_rows(cases):
    for case in cases:
        layers = case.vdd.mdd()
        for row in case.universe if case.listed else ():
            at = [0]
            for name, layer in zip(case.vdd.columns, layers, strict=True):
                at = [child for node in at for cell, child in layer[node] if holds(cell, row[name])]
            assert len(at) == (row in case.listed)


def test_join_and_projection(cases):
    for case in cases:
        other = random_table(case.rng, case.values)
        joined = case.vdd.join(Vdd.of(other, domains_of(case.values)))
        universe = all_rows({name: case.values[name] for name in {*case.table.columns, *other.columns}})
        rows = [row for row in universe if all(matches(t, row) != t.negative for t in (case.table, other))]
        assert as_set(joined.rows()) == as_set(rows)
        kept = case.rng.sample(joined.columns, case.rng.randint(1, len(joined.columns)))
        assert as_set(joined.project(kept).rows()) == as_set({name: row[name] for name in kept} for row in rows)


def test_adding_and_removing_c_tuples(cases):
    for case in cases:
        listed, cube = as_set(case.listed), as_set(row for row in case.universe if inside(case.restriction, row))
        for vdd, rows in (
            (case.vdd.add(case.restriction), listed | cube),
            (case.vdd.remove(case.restriction), listed - cube),
        ):
            assert as_set(vdd.rows()) == (as_set(case.universe) - rows if vdd.negative else rows)


def test_double_negation_and_compression_keep_the_rows(cases):
    for case in cases:
        table = case.vdd.negated().table()
        assert table.negative != case.table.negative
        assert as_set(Vdd.of(table, domains_of(case.values)).rows()) == as_set(case.allowed)


def test_a_negative_table_decomposes_and_is_skipped_only_when_it_cannot_prune():
    skipped = 0
    for case in (Case(seed, negative=True) for seed in seeds(250)):
        c_tuples, rest = case.vdd.decomposition(case.restriction)
        assert len(c_tuples) == len(case.table.columns)
        remaining = list(rest.rows())
        for row in case.universe:
            assert sum(inside(c_tuple, row) for c_tuple in c_tuples) + (row in remaining) == (row in case.left)
        if not case.vdd.can_prune(case.restriction):
            skipped += 1
            within = [row for row in case.universe if inside(case.restriction, row)]
            assert {item for row in case.left for item in row.items()} == {i for row in within for i in row.items()}
    assert skipped


def test_the_search_is_never_worse_than_either_heuristic_and_obeys_its_budget(cases):
    for case in cases:
        domains = domains_of(case.values)
        size = {o: Vdd.of(case.table, domains, o).size().merged_nodes for o in ("best", "preferred", "natural")}
        assert size["best"] == min(size.values())
        assert Vdd.of(case.table, domains, "best", seconds=0).columns == Vdd.of(case.table, domains).columns


def test_a_billion_integers_cost_no_more_than_ten():
    def vdd(top):
        table = Table("t", ["n", "m"], [[Interval(1, 5), ANY], [Interval(6, top), Interval(3, top)]])
        return Vdd.of(table, [Domain.integer(name, Interval(1, top)) for name in "nm"])

    assert vdd(10).size().nodes == vdd(10**9).size().nodes
    assert vdd(10**9).count() == 5 * 10**9 + (10**9 - 5) * (10**9 - 2)
    assert [row["m"] for row in islice(vdd(10**9).rows({"n": 7}), 2)] == [3, 4]


def test_endless_rows_are_not_listed():
    with pytest.raises(ValueError, match="infinitely many"):
        Vdd.of(Table("t", ["x"], [[Interval(0, 1)]]), [Domain.decimal("x", ANY)]).rows()


def test_the_picture_is_svg_with_labels_as_text_or_a_notice():
    def draw(values):
        table = Table("t", ["a", "b"], [[value, value] for value in values])
        return "".join(
            ElementTree.fromstring(picture(Vdd.of(table, [Domain.text(n, values) for n in "ab"]))).itertext()
        )

    assert "<script>" in draw(["<script>", "b"])
    assert "Too big to draw: 400" in draw([str(n) for n in range(200)])


def test_rows_with_the_same_hash_are_still_told_apart():
    a, b = _multipliers(4)[:2]
    distinct, index = distinct_rows(np.array([[b, 0], [0, a], [b, 0]]))
    assert len(distinct) == 2
    assert index[0] == index[2] != index[1]
