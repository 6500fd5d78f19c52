"""Translations in sheets, and the list of what is untranslated."""

import pytest

from catalog.drafts.rows import load_draft
from catalog.formats.files.writers import write_xlsx
from catalog.formats.reading import read_model
from catalog.formats.sheets.export import workbook_pages
from catalog.formats.survey.doubts import Interview
from catalog.product.selling.texts import customers_texts
from catalog.syntax.problems import Log
from tests.catalog.workbench.helpers import edit
from tests.helpers import grid_form, read, read_example, refusal, text, work, xlsx

SHEETS = {
    "Model": [
        ["Name", "Desk"],
        ["name : DE", "Tisch"],
        ["Table message:fr: Tops", "Non."],
        ["Table name:de: Tops", "Platten"],
    ],
    "Characteristics": [
        ["Name", "Values", "Group", "Hidden", "Label:de"],
        ["Top", "Oak; 42", "Main", "", "Platte"],
        ["Leg", "a", "Main"],
        ["Terms", "b", "", "yes"],
    ],
    "Values": [["Characteristic", "Value", "Label:de", "Description:fr"], ["Top", "Oak", "Eiche", "Chêne"]],
    "Tops": [["Top"], ["*"]],
    "Rules": [["Name", "Rule", "Message", "Message:de"], ["Firm", "Leg = a", "Always.", "Immer."]],
    "Pricing": [["Name", "Amount", "Name:de"], ["Work", 5, "Arbeit"]],
    "Items": [["Item", "Item:de", "Top"], ["Board", "Brett", "Oak"], ["Board", "", "42"]],
}
URL = "/workbench/desk/translations/?language=de"


def test_every_sheet_takes_translations_and_a_download_keeps_them():
    definition = read(SHEETS, log=(log := Log()))
    assert (log.notes, log.doubts) == ([], [])
    done = [own.translated("de") for own in customers_texts(definition, "de") if own.translated("de")]
    assert done == ["Tisch", "Platte", "Eiche", "Platten", "Immer.", "Arbeit", "Brett"]
    assert definition.characteristics[0].values[0].attributes == {}
    assert read(write_xlsx(workbook_pages(definition, "written"))) == definition


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Model": [["Name:de", "a"], ["Name:DE", "b"]]}, "Model!A2: “Name:DE” is given twice"),
        ({"Model": [["Table message:de: Gone", "a"]]}, "Model!A1: there is no table on a sheet “gone”"),
        ({"Rules": [["Rule", "Name:de", "name:de"]]}, "Rules!C1: the column “name:de” is repeated"),
    ],
)
def test_a_faulty_translation_names_its_place(sheets, cause):
    assert cause in refusal(SHEETS | sheets)


def missing(modeler):
    return {row.text.original: row for row in modeler.get(URL).context["rows"]}


def test_what_is_untranslated_is_listed_and_can_be_translated_there(publish, modeler):
    publish(SHEETS)
    rows = missing(modeler)
    assert list(rows) == ["Main", "Leg", "a", "Firm"]
    modeler.post(URL, {f"text-{rows['Main'].name}": "Grund", f"text-{rows['a'].name}": ""})
    assert list(missing(modeler)) == ["Leg", "a", "Firm"]
    work()
    assert "Grund Platte Eiche" in text(modeler.get("/p/desk/?v=draft&lang=de"))
    late = modeler.post(URL, {f"text-{rows['Main'].name}": "Basis", f"text-{rows['Leg'].name}": "Bein"})
    assert late.status_code == 422
    assert "translated as “Basis” has changed" in text(late)
    assert (
        missing(modeler)["Leg"].typed
        == ""
        != next(row.typed for row in late.context["rows"] if row.text.original == "Leg")
    )


def test_translations_outlast_edits_in_the_workbench(publish, modeler):
    product = publish(SHEETS)
    top = product.characteristics.get(name="Top")
    edit(modeler, f"/workbench/desk/characteristics/{top.pk}/", name="Plate")
    edit(modeler, f"/workbench/desk/tables/{product.tables.get().pk}/settings/", name="Plates")
    form = grid_form(modeler.get("/workbench/desk/sheets/rules/"))
    form["r0"][2] = "Ever."
    modeler.post("/workbench/desk/sheets/rules/", form)
    product.refresh_from_db()
    draft = load_draft(product)
    assert (draft.characteristics[0].name, draft.characteristics[0].translations) == ("Plate", {"Label:de": "Platte"})
    assert draft.table_translations == {"Plates": {"Name:de": "Platten", "Message:fr": "Non."}}
    assert (draft.rules[0].message, draft.rules[0].translations) == ("Ever.", {"Message:de": "Immer."})


@pytest.mark.parametrize("name", ["t-shirt", "bicycle", "roller-blind"])
@pytest.mark.parametrize("language", ["de", "fr"])
def test_the_examples_are_translated(name, language):
    assert [own for own in customers_texts(read_example(name), language) if not own.translated(language)] == []


def test_a_translated_message_follows_a_sheet_that_the_survey_renames():
    sheets = {
        "Model": [["Table message:de: Exclusions", "Nein."]],
        "Shirts": [["Colour", "Size"], ["Red; Blue", "S; L"]],
        "Exclusions": [["Colour", "Size"], ["Red", "S"]],
    }
    definition = read_model("model.xlsx", xlsx(sheets), Log(), interview=Interview("guess"))
    (negative,) = (table.name for table in definition.tables if table.negative)
    assert definition.table_translations == {negative: {"Message:de": "Nein."}}
