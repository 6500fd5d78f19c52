"""Names that differ only in letter case stay apart where a model says so."""

import pytest

from catalog.drafts.rows import load_draft
from catalog.drafts.undoing import undo
from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.models import Product
from catalog.product.definition import RuleDef
from catalog.syntax.problems import ModelError, Unreadable
from engine import Table
from tests.catalog.workbench.helpers import Sheet, characteristic_url, draft_count, edit, publish_draft, value_url
from tests.configurator.api.helpers import choices, states
from tests.configurator.pages.customer import Customer
from tests.helpers import configurable, count, file, read, refusal, text, work

TWINS = b"""features
 Lamp
  mandatory
   Shade
    alternative
     Red
     RED
     Blue
   SHADE
    alternative
     Matt
     Gloss
constraints
 RED => Matt
"""


@pytest.fixture
def lamp(example, modeler):
    modeler.post("/workbench/", {"file": file("lamp.uvl", TWINS)})
    product = Product.objects.get(slug="lamp")
    publish_draft(modeler, product)
    return product


def draft(product):
    return load_draft(Product.objects.get(pk=product.pk))


def test_an_exact_match_wins_and_else_the_only_caseless_one():
    product = configurable(read(TWINS, "m.uvl"))
    written = ("Shade", "Red"), (" Shade", "RED "), ("Shade", "blue"), ("SHADE", "GLOSS")
    assert [product.model.answer([product.choice(*own)]).count for own in written] == [2, 1, 2, 2]
    with pytest.raises(Unreadable, match="“red” could be “Red” or “RED”"):
        product.choice("Shade", "red")
    with pytest.raises(Unreadable, match="“shade” could be “Shade” or “SHADE”"):
        product.choice("shade", "Blue")
    assert "line 14: “red” could be “Red” or “RED”" in refusal(TWINS.replace(b"RED =>", b"red =>"), "m.uvl")


@pytest.mark.parametrize("rule", ["shade = Blue", "Shade = red", "Shade = Blue or Shade = red", "count(shade) > 0"])
def test_an_ambiguous_rule_is_refused(rule):
    definition = read(TWINS, "m.uvl")
    definition.rules.append(RuleDef("New", rule))
    with pytest.raises(ModelError, match="could be"):
        count(definition)


def test_dimacs():
    assert count(read(b"c 1 usb\nc 2 USB\np cnf 2 1\n1 -2 0\n", "m.cnf")) == 3
    assert "declared twice" in refusal(b"c 1 usb\nc 2 usb\np cnf 2 0\n", "m.cnf")


def test_a_spreadsheet_has_to_ask_for_it():
    sheets = {"Characteristics": [["Name", "Values"], ["Shade", "Red; RED"]]}
    assert "listed twice" in refusal(sheets)
    assert count(read(sheets | {"Model": [["Letter case matters", "yes"]]})) == 2


def test_a_download_with_a_table_reads_back():
    definition = read(TWINS, "m.uvl")
    definition.tables.append(Table("Finishes", ["Shade", "SHADE"], [["Red", "Gloss"], ["RED", "Matt"]]))
    again = read(write_xlsx(workbook_pages(definition, "written")))
    assert (again.characteristics, list(again.tables[0])) == (definition.characteristics, list(definition.tables[0]))
    assert count(again) == 2


def test_links_and_the_api(lamp, client, ask):
    assert Customer(client, "/p/lamp/").do("choose Shade:RED").do("choose SHADE:matt").choices == "Shade:RED,SHADE:Matt"
    assert states(ask(lamp, "configure", choices=choices("Shade|RED")), "SHADE")["Gloss"] == ("blocked", 1)
    assert states(ask(lamp, "configure", choices=choices("Shade|Red")), "SHADE")["Gloss"] == ("available", 0)
    assert "could be" in ask(lamp, "configure", 422, choices=choices("Shade|red"))["error"]


def test_edits_touch_only_the_one_that_is_meant(lamp, modeler, client):
    before = draft(lamp)
    edit(modeler, value_url(lamp, "Shade", "RED"), value="Crimson")
    edit(modeler, characteristic_url(lamp, "SHADE"), name="Finish")
    assert [rule.text for rule in draft(lamp).rules] == ["Shade = Crimson -> Finish = Matt"]
    assert draft(lamp).characteristics[0].members == ["Red", "Crimson", "Blue"]
    publish_draft(modeler, lamp)
    assert Customer(client, "/p/lamp/?c=Shade:RED,SHADE:Matt").choices == "Shade:Crimson,Finish:Matt"
    assert Customer(client, "/p/lamp/?c=Shade:Red").choices == "Shade:Red"
    for change in list(lamp.changes.filter(summary__regex="Crimson|Finish")):
        undo(change, "tester")
    work()
    assert draft(lamp) == before


def test_a_modeler_can_add_a_twin_but_no_double(lamp, modeler):
    Sheet(modeler, characteristic_url(lamp, "Shade")).add("BLUE").save()
    edit(modeler, characteristic_url(lamp, "SHADE"), new_values="GLOSS")
    assert draft_count(lamp) == "10"
    assert "already has the value" in text(edit(modeler, value_url(lamp, "Shade", "BLUE"), value="Blue"))
    assert "already a characteristic" in text(edit(modeler, characteristic_url(lamp, "SHADE"), name="Shade"))
