"""Downloads, as a worker builds them."""

import io

import pytest
from openpyxl import load_workbook

from catalog.drafts.rows import load_draft
from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.models import Product
from catalog.worker.downloads import file_of
from tests.helpers import desk, read, read_example, text, work

SHEETS = desk(
    Characteristics=[
        ["Name", "Type", "Values", "Default"],
        ["Width", "decimal", "80 - 200", 120],
        ["Shoe", "text", "007; 42", ""],
    ],
    Values=[["Characteristic", "Value", "Price", "Weight"], ["Shoe", "42", 1.125, "1.50"], ["Shoe", "007", -3, 2.5]],
    Sizes=[
        ["Width", "Shoe", "[Price]", "[Code]"],
        [100.5, "42", 19.9, "0815"],
        ["120 - 140", "007", "12345678901234567", "4711"],
    ],
    Pricing=[["Name", "Amount"], ["Packing", 4.9]],
    Items=[["Item", "Quantity", "Width"], ["Screw", 8, 120]],
)


def test_a_worker_builds_it_and_numbers_are_numbers(publish, modeler):
    product = publish(SHEETS)
    job = modeler.post("/workbench/desk/download/", {"layout": "written"}).url
    assert b"<progress" in modeler.get(job).content
    work()
    assert "It is ready, and is kept for a day: desk.xlsx" in text(modeler.get(job))
    data = modeler.get(job.replace("/jobs/", "/downloads/")).content
    sheets = {sheet.title: list(sheet.values) for sheet in load_workbook(io.BytesIO(data))}
    assert sheets["Sizes"][1:] == [(100.5, "42", 19.9, "0815"), ("120 - 140", "007", "12345678901234567", "4711")]
    assert (dict(sheets["Model"])["Base price"], sheets["Pricing"][1][1], sheets["Items"][1][2:]) == (
        1000,
        4.9,
        (8, 120),
    )
    assert [(row[1], row[3], row[-1]) for row in sheets["Values"][1:]] == [("007", -3, 2.5), ("42", 1.125, "1.50")]
    assert read(data) == load_draft(product)


def test_a_shops_own_sizes_and_costs_come_back_as_numbers():
    rows = [["Size", "[Code]", "[Note] cost"], [120, "4711", 191.4], [140, "4712", "1.50"], [160, "4713", "ask"]]
    definition = read({"Desks": rows})
    data = write_xlsx(workbook_pages(definition, "written"))
    assert list(map(list, load_workbook(io.BytesIO(data))["Desks"].values)) == rows
    assert read(data) == definition


def test_progress_only_rises(publish):
    publish(SHEETS)
    reports = []
    file_of(Product.objects.get(), {"layout": "written", "format": "xlsx"}, lambda *report: reports.append(report))
    shares = [share for _, share in reports]
    assert (shares == sorted(shares), shares[-1] > 0.5, "Writing Sizes" in dict(reports)) == (True, True, True)


@pytest.mark.slow
def test_numbers_survive_a_spreadsheet_program(libreoffice, tmp_path):
    for definition in read(SHEETS), read_example("roller-blind"):
        (tmp_path / "m.xlsx").write_bytes(write_xlsx(workbook_pages(definition, "written")))
        assert read(libreoffice(tmp_path / "m.xlsx", "ods").read_bytes(), "m.ods") == definition
