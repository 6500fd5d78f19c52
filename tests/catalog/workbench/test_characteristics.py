"""Editing characteristics and values."""

from catalog.drafts.rows import load_draft
from catalog.models import Product
from catalog.releases import versions
from engine import Cell
from tests.catalog.workbench.helpers import characteristic_url, draft_count, edit, value_url
from tests.helpers import read_example, text


def test_renaming_carries_through_everything(bicycle, modeler):
    edit(modeler, characteristic_url(bicycle, "Material"), name="Frame stuff")
    edit(modeler, value_url(bicycle, "Frame stuff", "Aluminium"), value="Alloy, 6061")
    edit(modeler, value_url(bicycle, "Spokes", "36"), value="40")
    assert draft_count(bicycle) == "infinite"
    assert bicycle.draft.report["findings"] == []
    draft = load_draft(bicycle)
    assert draft.rules[2].text == 'Colour = "Bare metal" -> "Frame stuff" in {"Alloy, 6061", Titanium}'
    assert draft.rules[-1].text.startswith("Spokes = 40 <->")
    assert draft.items[0].rows == [{"Frame stuff": Cell.of("Alloy, 6061")}]
    assert draft.characteristics[2].default == "Alloy, 6061"
    assert "modeler" in text(modeler.get("/workbench/bicycle/history/")).partition("“Aluminium” → “Alloy, 6061”")[2]
    assert versions.definition_of(bicycle.published) == read_example("bicycle")


def test_what_is_in_use_stays_and_says_where(bicycle, modeler):
    before = load_draft(bicycle)
    page = text(modeler.post(value_url(bicycle, "Material", "Titanium"), {"delete": ""}, follow=True))
    assert "still used in table Frames, item Titanium frame, rule Rust" in page
    assert "table Fit" in text(modeler.post(characteristic_url(bicycle, "Size"), {"delete": ""}, follow=True))
    assert "table Fit" in text(edit(modeler, value_url(bicycle, "Height", "148 - 205"), value="170 - 205"))
    assert "not a number" in text(edit(modeler, characteristic_url(bicycle, "Size"), kind="integer"))
    assert "already a characteristic" in text(edit(modeler, characteristic_url(bicycle, "Size"), name="use"))
    assert "already has" in text(edit(modeler, value_url(bicycle, "Size", "S"), value="m"))
    assert load_draft(Product.objects.get()) == before
    modeler.post(value_url(bicycle, "Saddle", "Sport"), {"delete": ""})
    modeler.post(characteristic_url(bicycle, "Saddle"), {"delete": ""})
    assert not bicycle.characteristics.filter(name="Saddle").exists()
