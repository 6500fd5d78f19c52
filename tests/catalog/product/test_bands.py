"""A price band prices numbers, and puts none on sale."""

from decimal import Decimal

import pytest

from catalog.drafts.rows import load_draft
from catalog.models import Product, Value
from catalog.syntax.problems import Log
from tests.catalog.workbench.helpers import characteristic_url, edit, publish_draft, value_url
from tests.configurator.api.helpers import CONTACT, choices
from tests.helpers import configurable, count, desk, findings, read, text


def with_bands(*rows):
    return desk(Values=[["Characteristic", "Value", "Price"], *(["Width", *row] for row in rows)])


def quoted(ask, product, width, status=201):
    return ask(product, "quotes", status, choices=choices(f"Width|{width}", "Top|Oak"), **CONTACT).get("price")


@pytest.mark.parametrize("band", ["> 160", "161 - 9000", "161 - 200"])
def test_a_surcharge_added_in_the_workbench_sells_no_more_widths(publish, modeler, ask, band):
    product = publish(desk())
    grid = (
        edit(modeler, characteristic_url(product, "Width") + "values/new/", value=band, price="50")
        .context["editor"]
        .grid
    )
    assert [grid.row(index)[grid.header.index("Price band")] for index in range(2)] == ["", "x"]
    publish_draft(modeler, product)
    assert [quoted(ask, product, 160), quoted(ask, product, 200)] == ["1000.00", "1050.00"]
    assert quoted(ask, product, 9000, 422) is None


def test_a_row_becomes_a_band_when_it_gets_its_surcharge(publish, modeler):
    product = publish(desk())
    edit(modeler, characteristic_url(product, "Width") + "values/new/", value="> 160")
    edit(modeler, value_url(product, "Width", ">160"), price="50")
    assert count(load_draft(product)) == 121 * 4


def test_a_range_beside_the_others_is_sold_but_an_endless_surcharge_is_not(publish, modeler):
    product = publish(desk())
    url = characteristic_url(product, "Width") + "values/new/"
    assert "holds no number that is on sale" in text(edit(modeler, url, value="> 200", price="50"))
    edit(modeler, url, value="200 - 210", price="50")
    assert count(load_draft(product)) == 131 * 4


@pytest.mark.parametrize("stored_format", [1, 2])
def test_narrowing_a_range_takes_its_bands_off_sale(publish, modeler, ask, stored_format):
    product = publish(with_bands(["140 - 170", 20], ["171 - 200", 50], [190, 5]))
    if stored_format == 1:
        Value.objects.update(details={})
        Product.objects.update(extras=product.extras | {"format": 1})
    edit(modeler, value_url(product, "Width", "140 - 170"), label="Wide")
    edit(modeler, value_url(product, "Width", "80 - 200"), value="80 - 150")
    publish_draft(modeler, product)
    assert [quoted(ask, product, 150), quoted(ask, product, 151, 422), quoted(ask, product, 190, 422)] == [
        "1020.00",
        None,
        None,
    ]
    assert [f["value"] for f in product.draft.report["findings"] if f["kind"] == "unused-band"] == ["171 - 200", "190"]
    assert read(modeler.get("/workbench/desk/download/").content) == load_draft(product)


def test_in_a_file_a_band_may_be_open_ended():
    product = configurable(read(with_bands(["> 160", 50])))
    assert (product.model.answer().count, product.model.answer().price) == (121 * 4, (Decimal(1000), Decimal(1050)))


@pytest.mark.parametrize(
    ("rows", "variants", "note"),
    [
        ([["80 - 200", None], ["> 160", 50]], 121, "is read as a price band"),
        ([["80 - 160", None], ["> 160", 50]], float("inf"), "without end"),
    ],
)
def test_where_the_values_sheet_declares_the_numbers_an_open_end_is_noted(rows, variants, note):
    sheets, log = with_bands(*rows), Log()
    sheets["Characteristics"] = [["Name", "Type"], ["Width", "integer"]]
    assert count(read(sheets, log=log)) == variants
    assert note in log.notes[0]


def test_surcharges_that_overlap_are_reported():
    (finding,) = findings(with_bands(["80 - 120", 10], ["120 - 160", 20], ["> 160", 30]), "price-overlap")
    assert finding["message"] == "The surcharges for 80 - 120 and 120 - 160 overlap: Width = 120 pays both."
    assert findings(with_bands(["80 - <120", 10], ["120 - 160", 20]), "price-overlap") == []
