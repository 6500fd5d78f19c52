"""Cross tables: editing cells against a plain dictionary of them, and downloads."""

import io
import random
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from catalog.drafts.rows import load_draft
from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.models import Product
from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.syntax.problems import Log
from catalog.workbench.grid.crossing import Axis, Pair, edited, lay_out
from engine import Cell, Interval
from tests.catalog.workbench.helpers import Sheet, characteristic_url, draft_count, edit, table_url
from tests.engine.enumeration import holds, random_cell
from tests.helpers import file, read, work
from tests.seeds import seeds

DOORS = {
    "Characteristics": [
        ["Name", "Type", "Values"],
        ["Width", "integer", "500 - 1200"],
        ["Height", "integer", "1800 - 2200"],
    ],
    "Prices": [["Height \\ Width", 800, 1000, 1200], [2000, 100, 120.5, 140], [2200, 110, 130, None]],
    "Finishes": [["Wood \\ Colour", "White", "Oiled"], ["Pine", "x", None], ["Oak", "x", "x"]],
}


def owner(name, values):
    if isinstance(values[0], str):
        return CharacteristicDef(name, values=list(map(ValueDef, values)))
    return CharacteristicDef(name, kind="integer", values=[ValueDef(Interval(values[0], values[-1]))])


def test_each_edited_cell_changes_and_no_other():
    for seed in seeds(300):
        rng = random.Random(seed)
        axes = [rng.choice([list("abcd"), list(map(Decimal, range(6)))]) for _ in range(2)]
        owners = [owner(name, values) for name, values in zip("AB", axes, strict=True)]

        def pair(price, rng=rng, axes=axes):
            return Pair(random_cell(rng, axes[0]), random_cell(rng, axes[1]), Cell.of(price))

        def prices(pairs, a, b):
            return {own.price for own in pairs if holds(own.side, a) and holds(own.top, b)}

        pairs, cleared, added = [pair(n) for n in range(rng.randint(0, 5))], [pair(0), pair(0)], [pair(99)]
        after = edited(pairs, cleared, added, owners)
        side, top = (Axis(owners[j], (own[j] for own in after)) for j in range(2))
        covering = lay_out(after, side, top)
        for a, b in ((a, b) for a in axes[0] for b in axes[1]):
            expected = prices(added, a, b) or (set() if prices(cleared, a, b) else prices(pairs, a, b))
            (i,), (j,) = ([n for n, cell in enumerate(x.entries) if holds(cell, v)] for x, v in ((side, a), (top, b)))
            assert prices(after, a, b) == set(covering.get((i, j), ())) == expected, seed


def test_a_wildcard_that_loses_a_mark_still_takes_in_later_values(publish, modeler):
    product = publish(
        {"Characteristics": [["Name", "Values"], ["A", "a; b"], ["B", "x; y"]], "T": [["A", "B"], ["*", "*"]]}
    )
    Sheet(modeler, table_url(product, "T"), "view=cross").change(0, {"x": ""}).save()
    Sheet(modeler, characteristic_url(product, "A")).add("c").save()
    assert Sheet(modeler, table_url(product, "T"), "view=cross").rows == [
        ["a", "", "x"],
        ["b", "x", "x"],
        ["c", "x", "x"],
    ]
    assert draft_count(product) == "5"


def test_clearing_the_last_mark_of_no_value_would_allow_it_and_is_refused(publish, modeler):
    declared = [["Name", "Values", "Optional"], ["A", "a; b", "yes"], ["B", "x; y", ""]]
    product = publish({"Characteristics": declared, "T": [["A", "B"], ["a; b", "*"], ["(none)", "x"]]})
    response = Sheet(modeler, table_url(product, "T"), "view=cross").change(2, {"x": ""}).send()
    assert (response.status_code, "never names (none)" in response.json()["problems"][0]) == (422, True)


def test_one_that_came_crossed_is_shown_edited_and_downloaded_so(publish, modeler):
    product = publish(DOORS)
    url = table_url(product, "Prices")
    assert modeler.get(url).context["editor"].grid.is_crossed
    sheet = Sheet(modeler, url, "view=cross")
    assert sheet.rows == [["<= 2000", "100", "120.5", "140"], [">2000 - 2200", "110", "130", ""]]
    errors = sheet.change(0, {sheet.header[1]: "cheap"}).send().json()["errors"]
    assert errors == [{"1": "“cheap” is not a number"}]
    Sheet(modeler, url, "view=cross").change(0, {sheet.header[1]: "103", sheet.header[3]: "-"}).change(
        1, {sheet.header[3]: "150"}
    ).save()
    edit(modeler, url + "settings/", name="Sizes")
    data = modeler.get("/workbench/desk/download/").content
    workbook = load_workbook(io.BytesIO(data))
    assert list(workbook["Sizes"].values) == [
        ("Height \\ Width", 800, 1000, 1200),
        (2000, 103, 120.5, None),
        (2200, 110, 130, 150),
    ]
    assert list(workbook["Finishes"].values) == [tuple(row) for row in DOORS["Finishes"]]
    again = read(data, log=(log := Log()))
    assert (again, again.crossed, log.doubts) == (load_draft(Product.objects.get()), {"Sizes", "Finishes"}, [])
    modeler.post(
        url + "replace/",
        {"file": file("t.csv", b"Height,Width,[Price]\n*,*,5\n"), "content": product.tables.first().content_id},
    )
    work()
    assert not modeler.get(url).context["editor"].grid.is_crossed


@pytest.mark.parametrize("rows", [[["a", "x", 1], ["b", "y", 0]], [["a", "x", 5], ["a", "x", 6], ["b", "y", 7]]])
def test_a_table_that_would_read_back_as_something_else_is_written_as_rows(rows):
    definition = read({"T": [["A", "B", "[Price]"], *rows]})
    definition.crossed = {"T"}
    assert read(write_xlsx(workbook_pages(definition, "written"))).tables == definition.tables


def test_random_cross_tables_read_back_with_their_rows_and_no_doubt():
    for seed in seeds(40):
        rng = random.Random(seed)
        sides, tops = ["Red", "Blue", "Red; Green", "*", "<> Red"], ["S", "M", "L; XL"]
        pairs = rng.sample([[a, b] for a in sides for b in tops], rng.randint(1, 9))
        name = rng.choice(["T", "NOT T", "Priced"])
        rows = (
            [["A", "B", "[Price]"], *([*own, rng.randint(2, 900)] for own in pairs)]
            if name == "Priced"
            else [["A", "B"], *pairs]
        )
        declared = [["Name", "Values"], ["A", "Red; Blue; Green"], ["B", "S; M; L; XL"]]
        definition = read({"Characteristics": declared, name: rows})
        definition.crossed = {name}
        again = read(write_xlsx(workbook_pages(definition, "written")), log=(log := Log()))
        assert (set(again.tables[0]), again.crossed, log.doubts) == (set(definition.tables[0]), {name}, []), seed


def test_a_heading_that_another_row_covers_is_refused(publish, modeler):
    url = table_url(publish(DOORS), "Prices")
    renamed = Sheet(modeler, url, "view=cross").change(0, {"Height \\ Width": "2100"})
    assert renamed.send().json()["errors"] == [{"0": "the row “>2000 - 2200” covers this already"}]
    assert Sheet(modeler, url, "view=cross").add("1900", "5").send().status_code == 422
    Sheet(modeler, url, "view=cross").change(0, {"Height \\ Width": "<= 1900"}).add("1901 - 2000", "5").save()
    assert [row[1] for row in Sheet(modeler, url, "view=cross").rows] == ["100", "5", "110"]
