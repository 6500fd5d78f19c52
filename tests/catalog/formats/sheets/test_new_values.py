"""Changing a number in a table, where the values come from the tables or may be added."""

import io
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from catalog.drafts.rows import load_draft
from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.syntax.problems import Log
from engine import Cell, Interval, Table
from tests.helpers import configurable, count, desk, file, grid_form, read, text, work


def priced(kind):
    return {
        "Model": [["Price characteristic", "Price"]],
        "Characteristics": [["Name", "Type", "Hidden"], ["Price", kind, "yes"]],
        "Prices": [["Size", "Colour", "Price"], ["S", "Red", 58], ["L", "Blue", 64], ["M", "Red", 64]],
    }


def prices(definition):
    return configurable(definition).model.answer().price


@pytest.mark.parametrize("kind", ["decimal", "text"])
@pytest.mark.parametrize("way", ["grid", "file"])
def test_a_new_price_is_added_if_that_is_ticked(publish, modeler, kind, way):
    product = publish(priced(kind))
    table = product.tables.get()
    url = table.get_absolute_url()
    for ticked, lowest in ({}, "58"), ({"add_values": "on"}, "59.90"):
        if way == "grid":
            modeler.post(url, grid_form(modeler.get(url)) | {"r0": ["S", "Red", "59.90"]} | ticked)
        else:
            rows = file("Prices.csv", b"Size,Colour,Price\nS,Red,59.90\nL,Blue,64\n")
            modeler.post(url + "replace/", {"file": rows, "content": table.content_id} | ticked)
        work()
        assert prices(load_draft(product)) == (Decimal(lowest), Decimal(64))


def test_a_range_in_a_cell_never_widens_a_declared_one(publish, modeler):
    product = publish(desk(Sizes=[["Width"], ["80 - 100"]]))
    url = product.tables.get().get_absolute_url()
    form = grid_form(modeler.get(url)) | {"add_values": "on"}
    assert "outside the values of Width" in text(modeler.post(url, form | {"r0": ["> 300"]}))
    modeler.post(url, form | {"r0": ["> 160; 0 - 90; 250"]})
    assert load_draft(product).characteristics[0].members == [Interval(80, 200), Interval(250, 250)]


@pytest.mark.parametrize("kind", ["decimal", "text"])
@pytest.mark.parametrize("layout", ["compressed", "written", "rows"])
def test_download_change_a_number_and_upload(kind, layout):
    original = read(priced(kind))
    data = write_xlsx(workbook_pages(original, layout))
    assert read(data).characteristics == original.characteristics
    workbook, log = load_workbook(io.BytesIO(data)), Log()
    next(cell for row in workbook["Prices"] for cell in row if cell.value == 58).value = 59.9
    workbook.save(changed := io.BytesIO())
    again = read(changed.getvalue(), log=log)
    assert (prices(again), len(again.characteristics[0].values)) == ((Decimal("59.9"), Decimal(64)), 2)
    assert "“58” is left out" in log.notes[0]


def test_a_download_keeps_values_that_no_row_mentions_and_adds_none():
    definition = read(priced("decimal"))
    definition.tables = [Table("T", ["Size", "Colour", "Price"], [[~Cell(), "Red", Interval(60, None)]])]
    again = read(write_xlsx(workbook_pages(definition, "written")))
    assert [own.members for own in again.characteristics] == [own.members for own in definition.characteristics]
    assert count(again) == 3
