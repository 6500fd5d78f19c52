"""Export, then import, gives the same model."""

import csv
import io
import random
from dataclasses import replace
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from catalog.checks.report import report
from catalog.formats.files.writers import write_csv, write_xlsx
from catalog.formats.one_table import read_table
from catalog.formats.reading import load, read_model
from catalog.formats.sheets.export import table_pages, workbook_pages
from catalog.formats.sheets.starter import starter_workbook
from catalog.product.definition import CharacteristicDef, Definition, ItemDef, ReferenceDef, RuleDef, Settings, ValueDef
from catalog.product.stored import dump_snapshot, dump_table, load_snapshot
from catalog.syntax import limits
from catalog.syntax.problems import Log, ModelError
from catalog.syntax.rules import write_term
from engine import ANY, Cell, Interval, Table, Vdd
from tests.helpers import configurable, count, read, read_example
from tests.seeds import seeds

AWKWARD = [
    "a",
    "b",
    "a; b",
    "a, b",
    "{a, b}",
    '"a"',
    'say "hi"',
    "*",
    "<> a",
    "=1+1",
    "=A1",
    "+1",
    "-1",
    "@x",
    "007",
    "1-5",
]
AWKWARD += [
    "05-Jan",
    "#REF!",
    "_x0041_",
    "A \\ B",
    "'",
    "Größe",
    "😀",
    "TRUE",
    "Name",
    "Set",
    "# x",
    "a:",
    "“q”",
    "and",
    "<b>",
]
TABLES = [
    "Items",
    "notes",
    "_x",
    "NOT really",
    "a/b:c?",
    "'quoted'",
    "Long " * 9 + "1",
    "Long " * 9 + "2",
    "=x",
    "not_me",
]
NUMBERS = [Interval("-7.5", -2), Interval("1.125", "1.125"), Interval(2, 1800, low_open=True), Interval(2000, None)]


def random_definition(rng):
    def prose():
        return rng.choice(["", "=SUM(A1)", "two\nlines", *AWKWARD])

    characteristics = []
    for name in rng.sample(AWKWARD, 4):
        numeric = rng.random() < 0.3
        members = rng.sample(NUMBERS, 3) if numeric else rng.sample(AWKWARD[: rng.choice([9, 99])], 5)
        prices = [None, Decimal("1.125"), Decimal(-3), Decimal(0)]
        values = [
            ValueDef(m, label=rng.choice(["", *AWKWARD]), price=rng.choice(prices), description=prose())
            for m in members
        ]
        own = CharacteristicDef(
            name, kind="decimal" if numeric else "text", values=values, free=not numeric and rng.random() < 0.2
        )
        default = None if numeric else members[0]
        characteristics.append(
            replace(own, label=rng.choice(AWKWARD), default=default, hidden=rng.random() < 0.2, description=prose())
        )

    def cell(own):
        chosen = Cell.of(*(value.member for value in rng.sample(own.values, rng.randint(1, 3))))
        return ~chosen if rng.random() < 0.2 else chosen

    tables = []
    for name in rng.sample(TABLES, 3):
        own = rng.sample(characteristics, rng.randint(1, 3))
        rows = [[cell(c) if rng.random() < 0.9 else ANY for c in own] for _ in range(rng.randint(0, 5))]
        tables.append(Table(name, [c.name for c in own], rows, negative=rng.random() < 0.4))
    texts = [c for c in characteristics if not c.numeric]
    return Definition(
        Settings(
            rng.choice(AWKWARD), prose(), "EUR", rng.choice(["", ",", "."]), Decimal("1.125"), "", rng.random() < 0.5
        ),
        characteristics,
        tables,
        {tables[0].name: "=Because"},
        [RuleDef("=r", f"{write_term(c.name)} != {write_term(c.values[1].member)}", prose()) for c in texts],
        [ItemDef("=item", "@set", Decimal("1.125"), [{c.name: cell(c) for c in characteristics[:2]}, {}])],
        [ReferenceDef("+ref", False, {c.name: cell(c) for c in characteristics[2:]})],
        [("Readme", [["=hello", "", "x"], [], ["y"]])],
    )


def same_rows(a, b, definition):
    domains = [characteristic.domain() for characteristic in definition.characteristics]
    first, second = Vdd.of(a, domains), Vdd.of(b, domains)
    return not any(x.join(Vdd.of(flipped(y), domains)).consistent() for x, y in ((first, second), (second, first)))


def flipped(vdd):
    """Flipping only the sign of a table gives the rows that it does not allow."""
    table = vdd.table()
    table.negative = not table.negative
    return table


@pytest.mark.parametrize("seed", seeds(60))
def test_awkward_models_survive_every_layout_and_storage(seed):
    definition = random_definition(random.Random(seed))
    data = write_xlsx(workbook_pages(definition, "written"))
    assert read(data) == definition
    assert all(cell.data_type != "f" for sheet in load_workbook(io.BytesIO(data)) for row in sheet for cell in row)
    for layout in ("compressed", "negative"):
        again = read(write_xlsx(workbook_pages(definition, layout)))
        assert replace(again, tables=[]) == replace(definition, tables=[])
        assert all(same_rows(a, b, definition) for a, b in zip(again.tables, definition.tables, strict=True))
    for table in definition.tables:
        pages = table_pages(definition, table, "written")
        data = write_csv(pages[0].rows)
        assert read_table(f"{pages[0].name}.csv", data, Log())(definition, False, table.name) == table
        cells = [cell for row in csv.reader(io.StringIO(data.decode("utf-8-sig"))) for cell in row]
        assert not [cell for cell in cells if cell[0] in "=+-@"]
        assert read(write_xlsx(table_pages(definition, table, "written"))).tables == [table]
    stored = {table.name: dump_table(table) for table in definition.tables}
    snapshot = dump_snapshot(definition, {name: digest for name, (digest, _) in stored.items()})
    assert load_snapshot(snapshot, dict(stored.values())) == definition


def test_sets_too_long_for_one_cell():
    names = [f"a rather long value, number {n}" for n in range(3000)]
    characteristics = [CharacteristicDef("A", values=[ValueDef(name) for name in names])]
    tables = [Table("In", ["A"], [[names[:2500]]]), Table("Out", ["A"], [[~Cell.of(*names[:2000])]])]
    again = read(write_xlsx(workbook_pages(Definition(Settings("x"), characteristics, tables), "compressed")))
    assert again.characteristics == characteristics
    assert count(again) == 500


def test_compression_keeps_wildcards_open_and_full_lists_closed():
    sheets = {"T": [["A", "B"], ["x", "*"], ["y", "1"], ["y", "2"]]}
    (page, *_) = table_pages(definition := read(sheets), definition.tables[0], "compressed")
    assert sorted(map(tuple, list(page.rows)[1:])) == [("x", "*"), ("y", "1; 2")]


def test_plain_rows_up_to_a_limit(monkeypatch):
    definition = read_example("t-shirt-extended")
    again = read(write_xlsx(workbook_pages(definition, "rows")))
    assert (count(again), len(again.tables[-1])) == (120_120, 52)
    monkeypatch.setattr(limits, "PLAIN_ROWS", 100)
    with pytest.raises(ModelError, match="330 plain rows"):
        workbook_pages(definition, "rows")


def test_headers_are_frozen_and_columns_sized():
    sheet = load_workbook(io.BytesIO(write_xlsx(workbook_pages(read_example("bicycle"), "compressed"))))["Rules"]
    assert sheet.freeze_panes == "A2"
    assert sheet.column_dimensions["B"].width > sheet.column_dimensions["A"].width > 10


def test_the_starter_workbook_is_commented_and_passes_its_checks():
    assert load_workbook(io.BytesIO(starter_workbook()))["Characteristics"]["F1"].comment
    assert {f["severity"] for f in report(configurable(read(starter_workbook())))["findings"]} <= {"info"}


def test_megane_exports_small_and_survives_libreoffice(shared, libreoffice, tmp_path):
    megane = read_model(*load(shared / "models/megane-rules.zip"), Log())
    (tmp_path / "megane.xlsx").write_bytes(write_xlsx(workbook_pages(megane, "compressed")))
    for path in tmp_path / "megane.xlsx", libreoffice(tmp_path / "megane.xlsx", "xlsx"):
        again = read(path.read_bytes())
        assert sum(map(len, again.tables)) <= 2_800
        assert count(again) == 2_835_456_006_272
