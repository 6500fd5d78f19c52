"""Every made-to-measure feature against enumeration, from the workbook to the answer, on both back ends."""

import json
from functools import cache

import pytest

from catalog.analyses.what_if import what_if
from catalog.checks.report import report
from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.product import stored
from catalog.product.compiling import compile_definition
from catalog.product.configurable import Configurable
from catalog.product.selling.breakdown import breakdown
from catalog.product.selling.figures import Figures
from engine import Cell, Interval
from engine.caching.arraystore import dump_model, load_model
from engine.compilers.join import DEFAULT_BUDGET
from tests.catalog.product.made_to_measure import RandomProduct, keeps, load, number, question
from tests.helpers import read
from tests.seeds import seeds


@cache
def built(seed, budget, back_end):
    definition = read(RandomProduct(seed).sheets())
    return Configurable(definition, load_model(dump_model(compile_definition(definition, budget))), budget)


@pytest.fixture
def cases(budget, back_end):
    return [(RandomProduct(seed), built(seed, budget, back_end)) for seed in seeds(72)]


def sound(cases):
    found = [(case, product) for case, product in cases if case.variants and not case.has_price_conflict]
    assert len(found) > len(cases) / 2
    return found


def written(product, choices):
    return [product.choice(name, str(value), exclude) for name, value, exclude in choices]


def plain(variant):
    return {name: int(value.low) if isinstance(value, Interval) else value for name, value in variant.items()}


def test_counts_changes_and_repairs(cases):
    for case, product in sound(cases):
        choices = case.choices()
        asked = written(product, choices)
        answer = product.model.answer(asked)
        assert answer.count in (sum(all(keeps(v, c) for c in choices) for v in case.variants), None)
        for name, value in case.options():
            others = [c for c in choices if question(*c[:2]) != question(name, value)]
            having = [v for v in case.variants if keeps(v, (name, value, False))]
            broken = {frozenset(written(product, (c for c in others if not keeps(v, c)))) for v in having}
            fewest = min(map(len, broken), default=None)
            (want,) = written(product, [(name, value, False)])
            assert [s.changes for s in answer.values(name) if Cell.of(s.value).holds(want.cell.single)] == [fewest]
            repairs = {frozenset(repair.give_up) for repair in product.model.repairs(asked, want)}
            assert repairs == {own for own in broken if len(own) == fewest}


def test_prices_finishing_and_what_follows_from_a_variant(cases):
    for case, product in sound(cases):
        choices = [c for start in [case.rng.choice(case.variants)] for c in case.choices() if keeps(start, c)]
        left, quantity = [v for v in case.variants if all(keeps(v, c) for c in choices)], case.rng.choice([1, 5])
        answer = product.model.answer(written(product, choices))
        prices = [case.price(v, quantity) for v in left]
        low, high, exact, _ = answer.price_with(product.meanings.lines, quantity)
        assert (low, high) == (min(prices), max(prices)) if exact else low <= min(prices) <= max(prices) <= high
        assert exact or case.has_lines

        variant = answer.finish()
        v = plain(variant)
        assert v in left
        figures = Figures(product, product.answer_for(variant))
        price = figures.answer.price_with(product.meanings.lines, quantity)
        assert (figures.answer.status, *price[:3]) == ("complete", case.price(v, quantity), price.low, True)
        assert sum(amount for _, amount in breakdown(product, variant, price)) == price.low
        assert figures.computed == {"Load": load(v)}
        assert figures.code == f"{'Dark' if v['Wood'] == 'Teak' else 'Light'}-{v['Width']}/{'+'.join(v['Extras'])}"
        items = {"Board": v["Width"] * number(v["Shelves"]), "Brace": 2 * ("Lamp" in v["Extras"] and load(v) > 12)}
        assert {item.name: each for item, each in figures.items} == {name: n for name, n in items.items() if n}


def test_checks_find_what_is_there_in_the_modelers_words(cases):
    for case, product in cases:
        findings = report(product)["findings"]
        kinds = {finding["kind"] for finding in findings}
        assert "\\u0000" not in json.dumps(findings)
        assert ("no-variant" in kinds, "price-conflict" in kinds) == (not case.variants, case.has_price_conflict)
        dead = [(f["characteristic"], f["value"]) for f in findings if f["kind"] == "dead-value"]
        for name, value in case.options() if case.variants else ():
            (choice,) = written(product, [(name, value, False)])
            is_listed = any(product.choice(*own).cell.holds(choice.cell.single) for own in dead if own[0] == name)
            is_expected = (name, value) == ("Motor", "(none)") and not case.motor_optional
            assert is_listed == (not is_expected and not any(keeps(v, (name, value, False)) for v in case.variants))


def test_reasons_name_what_the_modeler_wrote(cases):
    for case, product in sound(cases):
        asked = written(product, case.choices())
        if not product.model.answer(asked).consistent:
            sources = product.because_of([], asked)
            assert sources
            assert "\0" not in "".join(name + message for name, message in sources)


@pytest.mark.parametrize("layout", ["written", "compressed", "negative"])
def test_a_download_and_a_stored_version_mean_the_same(layout):
    for seed in seeds(18):
        definition = built(seed, DEFAULT_BUDGET, "join").definition
        again = read(write_xlsx(workbook_pages(definition, layout)))
        assert again == definition or layout != "written"
        tables = {table.name: stored.dump_table(table) for table in again.tables}
        snapshot = json.loads(json.dumps(stored.dump_snapshot(again, {name: own[0] for name, own in tables.items()})))
        assert stored.load_snapshot(snapshot, dict(tables.values())) == again
        assert compile_definition(again).answer().count == built(seed, DEFAULT_BUDGET, "join").model.answer().count


def test_what_if_counts_the_variants_gained_and_lost():
    for seed in seeds(36):
        old, new = RandomProduct(seed), RandomProduct(seed + 1)
        if not (old.has_price_conflict or new.has_price_conflict):
            lost, gained = (sum(v not in b.variants for v in a.variants) for a, b in ((old, new), (new, old)))
            result = what_if(built(seed, DEFAULT_BUDGET, "join"), built(seed + 1, DEFAULT_BUDGET, "join"))
            assert result.summary == [f"Variants lost: {lost}.", f"Variants gained: {gained}."]
