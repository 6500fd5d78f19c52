"""A list of extras beside a price list."""

from decimal import Decimal

import pytest

from engine import Choice
from tests.catalog.formats.survey.files import Reading, book, listed

DESKS = "SKU|Name|Price / D1|Desk|100"
EXTRAS = "SKU|Name|Price / X1|Tray|25 / X2|Drawer|50"


def price(reading, name, picked, declined):
    choices = [Choice.of(name, value, exclude=value in declined) for value in (*picked, *declined)]
    return reading.product.quoted_prices(choices).low


@pytest.mark.parametrize(
    ("sheets", "name"),
    [
        ({"Accessories": EXTRAS}, "Accessories"),
        ({"Zubehör": "Bezeichnung|Preis / Tray|25 / Drawer|50"}, "Zubehör"),
        ({"More": "Add-on|Price / Tray|25 / Drawer|50"}, "Add-on"),
        ({"More": "Option|Choice|Surcharge / Extras|Tray|25 / Extras|Drawer|50"}, "Extras"),
    ],
)
def test_a_customer_takes_none_or_several(sheets, name):
    reading = Reading(book(Desks=DESKS, **sheets))
    assert (reading.names, reading.count) == (["Name", name], 4)
    assert price(reading, name, [], ["Tray", "Drawer"]) == 100
    assert price(reading, name, ["Tray", "Drawer"], []) == 175


def test_the_other_answers():
    reading = Reading(book(Desks=DESKS, Extras="Extra|Price / Tray|25 / Drawer|50"), mode="ask")
    each = listed("Desk Tray =125 #D1, Desk Drawer =150 #D1")
    assert reading.answering("how many", "Exactly one").variants == each
    assert reading.answering("how many", "One, or none").variants == each | {"Desk (none) =100 #D1"}


def test_one_may_be_a_share_of_the_price():
    reading = Reading(book(Desks=DESKS, Extras="Option|Surcharge / Tray|25 / Assembly|10%"))
    assert price(reading, "Extras", ["Tray", "Assembly"], []) == Decimal("137.5")
    assert price(reading, "Extras", ["Tray"], ["Assembly"]) == 125


def test_another_table_still_limits_them():
    sheets = {"Desks": "Size|Price / S|10 / L|20", "Extras": "Option|Price / Tray|1 / Drawer|2"}
    reading = Reading(book(**sheets, Fits="Size|Option / S|Tray / L|Tray; Drawer"))
    assert (reading.names, reading.count) == (["Size", "Option"], 2 + 4)


def test_the_only_price_list_is_the_product_itself():
    reading = Reading(book(Extras="Extra|Price / Tray|25 / Drawer|50"))
    assert reading.variants == listed("Tray =25, Drawer =50")


@pytest.mark.parametrize("order", [1, -1])
def test_a_currency_that_one_list_shows_is_not_asked_for(order):
    sheets = [("Desks", "Size|Price (EUR) / S|10"), ("Extras", "Extra|Price / Tray|1")]
    reading = Reading(book(**dict(sheets[::order])), mode="ask")
    assert (reading.definition.settings.currency, "currency" in reading.interview.doubts) == ("EUR", False)
