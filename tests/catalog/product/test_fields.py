"""Everything that follows from a field's declaration does follow, for every field."""

import dataclasses
import io
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from catalog.drafts.forms import CharacteristicForm, ProductForm, ValueForm
from catalog.drafts.rows import load_draft, store_draft
from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.formats.sheets.starter import starter_workbook
from catalog.models import Product
from catalog.product.definition import CharacteristicDef, Definition, Settings, ValueDef
from catalog.product.fields.declaring import fields_of, form_fields, sheet_fields
from catalog.product.fields.options import HowMany
from catalog.product.stored import dump_snapshot, load_snapshot
from catalog.releases.differences import differences
from engine import Interval
from tests.helpers import read

KINDS = Settings, CharacteristicDef, ValueDef


def filled():
    """A model in which every field is used. A new field fails these tests until it is used here."""
    five = ValueDef(Interval(5, 5), label="Five", price=Decimal("1.125"), swatch="navy", image="5.png", description="V")
    band = ValueDef(Interval(1, 9), price=Decimal(1), band=True)
    cost = CharacteristicDef(
        "Cost", label="L", group="G", kind="decimal", unit="u", values=[five, band], description="C"
    )
    cost.default, cost.priority, cost.hidden = five.member, 3, True
    text = CharacteristicDef("Text", values=[ValueDef("a")], free=True, inferred=True)
    text.max_length, text.pattern, text.optional, five.attributes = (
        9,
        "[a-z;]+",
        True,
        {"Mass": "0042", "Kind": "x = y"},
    )
    size = CharacteristicDef("Size", kind="decimal", values=[ValueDef(Interval(1, 9))], step=Decimal("0.125"))
    picks = CharacteristicDef("Picks", values=[ValueDef("p")], multiple=HowMany(1, 1), applies_when="Size > 2,5")
    area = CharacteristicDef("Area", kind="decimal", formula="Size * 1.5", private=True)
    settings = Settings("N", "D", "EUR", ",", Decimal("2.125"), "Cost", True, "t-shirt", "A-{Size}", "base.png")
    cost.layer, text.layer, settings.case_matters = 3, 0, True
    settings.translations = {"Name:de": "Ä", "Description:fr": "two\nlines"}
    cost.translations, five.translations = {"Group:de": "H", "Unit:fr-CA": "v"}, {"Label:de": "Fünf"}
    return Definition(settings, [cost, text, size, picks, area])


@pytest.mark.parametrize("kind", KINDS)
def test_every_attribute_is_a_declared_field_and_is_used_here(kind):
    definition = filled()
    things = [definition.settings, *definition.characteristics]
    things += [value for characteristic in definition.characteristics for value in characteristic.values]
    assert [field.attribute for field in fields_of(kind)] == [field.name for field in dataclasses.fields(kind)]
    for field in fields_of(kind):
        assert any(getattr(thing, field.attribute) != field.blank for thing in things if isinstance(thing, kind)), field


def test_every_field_survives_a_version_a_draft_and_a_download(db):
    product = Product.objects.create(slug="p")
    store_draft(product, filled())
    assert load_draft(Product.objects.get()) == filled()
    assert load_snapshot(dump_snapshot(filled(), {}), {}) == filled()
    assert read(write_xlsx(workbook_pages(filled(), "written"))) == filled()


@pytest.mark.parametrize(
    ("kind", "form"), [(Settings, ProductForm), (CharacteristicDef, CharacteristicForm), (ValueDef, ValueForm)]
)
def test_forms_have_every_field_with_its_help(kind, form):
    offered = {(field.label, field.help_text) for field in form.base_fields.values()}
    assert {(field.title, field.help) for field in form_fields(kind)} <= offered


@pytest.mark.parametrize(("kind", "sheet"), [(CharacteristicDef, "Characteristics"), (ValueDef, "Values")])
def test_the_starter_workbook_has_every_column_with_its_help(kind, sheet):
    header = load_workbook(io.BytesIO(starter_workbook()))[sheet][1]
    comments = {cell.value: cell.comment.text if cell.comment else "" for cell in header}
    assert all(field.help in comments[field.header] for field in sheet_fields(kind))


def test_versions_are_compared_field_by_field():
    changed = filled()
    changed.characteristics[0].values[0].price = Decimal(2)
    assert differences(filled(), changed) == [("Value Cost = 5: Surcharge", "1,125", "2")]
