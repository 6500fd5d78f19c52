"""What the grid's script asks for and sends."""

import json
from decimal import Decimal

import pytest

from catalog.drafts.rows import load_draft
from catalog.models import Product
from catalog.product.definition import Settings
from catalog.workbench import grid_views
from catalog.workbench.grid.adjusting import adjusted
from tests.catalog.workbench.helpers import Sheet, characteristic_url, draft_count, table_url
from tests.helpers import desk, file, text


def test_a_check_marks_cells_and_stores_nothing(shirt, modeler):
    sheet = Sheet(modeler, table_url(shirt, "Shirts")).change(0, {"Color": "Blak"}).change(1, {"Size": "Small"})
    (wrong, right) = sheet.send(only_check=True).json()["errors"]
    assert (list(wrong), "did you mean “Black”" in wrong["3"], right) == (["3"], True, {})
    assert sheet.send(only_check=True, add_values=True).status_code == 200
    assert Product.objects.get().revision == shirt.revision
    assert sheet.save(add_values=True)["notes"] == ["New values of Color: Blak."]
    assert "changed “Black” to “Blak” (row 1, Color) and" in shirt.changes.first().summary


def test_the_second_editor_is_told_and_can_save_on_top(shirt, modeler):
    url = table_url(shirt, "Shirts")
    mine = Sheet(modeler, url).change(10, {"Size": "Small; Large"})
    Sheet(modeler, url).change(0, None).save()
    refused = mine.send()
    assert (refused.status_code, "The last change, by modeler" in refused.json()["problems"][0]) == (409, True)
    mine.save(token=refused.json()["token"])
    assert (Sheet(modeler, url).rows[9][2], draft_count(shirt)) == ("Small; Large", "11")


def test_a_price_line_can_go_between_two_others(publish, modeler):
    publish(desk(Pricing=[["Name", "Amount"], ["Legs", 100], ["Tax", "Subtotal * 10%"]]))
    Sheet(modeler, "/workbench/desk/sheets/pricing/").add("Drawer", "50", above=1).add("Last", "1").save()
    assert [line.name for line in load_draft(Product.objects.get()).pricing] == ["Legs", "Drawer", "Tax", "Last"]


def test_values_are_added_renamed_priced_and_given_attributes_at_once(shirt, modeler):
    url = characteristic_url(shirt, "Color")
    sheet = Sheet(modeler, url, "column=Weight")
    sheet.change(0, {"Value": "Night", "Surcharge": "2.5"}).change(2, {"Value": "Ruby", "Weight": "420"})
    assert sheet.add("Teal", "Sea green", above=1).save()["notes"] == [
        "Renamed Black to Night in every table and rule.",
        "Renamed Red to Ruby in every table and rule.",
    ]
    values = next(own.values for own in load_draft(shirt).characteristics if own.name == "Color")
    assert [value.member for value in values] == ["Night", "Teal", "Blue", "Ruby", "White"]
    assert (values[0].price, values[3].attributes) == (Decimal("2.5"), {"Weight": "420"})
    assert (Sheet(modeler, table_url(shirt, "Shirts")).rows[0][3], draft_count(shirt)) == ("Night", "11")
    assert "Color (Colour): Teal (Sea green) is kept from sale by Shirts" in text(modeler.get(url))


def test_values_that_would_change_their_meaning_or_are_in_use_are_refused(shirt, modeler):
    def refusal(sheet):
        return json.dumps(sheet.send().json(), ensure_ascii=False)

    url, before = characteristic_url(shirt, "Color"), load_draft(shirt)
    shifted = Sheet(modeler, url).change(0, {"Value": "Grey"}).change(1, {"Value": "Black"})
    assert "Another row has or had the value Black" in refusal(shifted)
    assert "still used in table Shirts" in refusal(Sheet(modeler, url).change(0, None))
    assert "already has the value red" in refusal(Sheet(modeler, url).add("red"))
    assert '"3": "Swatch: “reddish” is not a colour' in refusal(Sheet(modeler, url).change(0, {"Swatch": "reddish"}))
    assert load_draft(Product.objects.get()) == before


def test_a_table_past_the_limit_comes_in_parts_that_filters_reach(shirt, modeler, monkeypatch):
    monkeypatch.setattr(grid_views, "MAX_ROWS", 4)
    url = table_url(shirt, "Shirts")
    assert Sheet(modeler, url).contents["indices"] == [0, 1, 2, 3]
    assert Sheet(modeler, url, "f3=blue").contents["indices"] == [9, 10]
    assert modeler.get(f"{url}rows.json?matching&f4=whales").json() == {"passing": {"4": ["STW"]}}


@pytest.mark.parametrize(
    ("texts", "by", "multiple", "expected"),
    [
        (["100", "0.5", "-0.5", "1.1250", "Width * 2"], "3%", "0.01", ["103", "0.52", "-0.52", "1.16", None]),
        (["19.90", "€5"], " -2,5 ", "0.05", ["17.4", "2.5"]),
        (["1234"], "+10 %", "5", ["1355"]),
    ],
)
def test_amounts_change_exactly_and_halves_round_away_from_zero(texts, by, multiple, expected):
    assert adjusted(texts, by, multiple, Settings()) == expected


@pytest.mark.parametrize("sent", [b"", b"[]", b'{"header": ["a"], "token": "", "rows": [{"texts": []}]}'])
def test_a_damaged_request_is_refused(shirt, modeler, sent):
    assert modeler.post(f"{table_url(shirt, 'Shirts')}rows.json", {"sent": file("blob", sent)}).status_code == 400
