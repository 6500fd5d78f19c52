"""Editing and asking about a made-to-measure product."""

import pytest

from catalog.checks.report import report
from catalog.drafts.rows import load_draft
from catalog.formats.sheets.starter import starter_workbook
from catalog.product.definition import CharacteristicDef
from catalog.product.fields.declaring import fields_of
from catalog.worker import uploads
from tests.catalog.workbench.helpers import characteristic_url, draft_count, edit, opened, value_url
from tests.configurator.api.helpers import CONTACT, choices
from tests.configurator.pages.customer import price_on
from tests.configurator.pages.test_made_to_measure import SHEETS
from tests.helpers import configurable, file, grid_form, read, read_example, text, work, xlsx


@pytest.fixture
def shutter(publish):
    model = [*SHEETS["Model"], ["Table applies when: Supplier list", "Width > 10 and Extras != Rails"]]
    return publish(SHEETS | {"Model": model}, "shutter")


def test_renaming_carries_through_every_formula(shutter, modeler):
    before = shutter.published.count
    edit(modeler, characteristic_url(shutter, "Width"), name="2 - wide")
    edit(modeler, characteristic_url(shutter, "Area"), name="Size")
    edit(modeler, value_url(shutter, "Drive", "Motor"), value="Mains, 230 V")
    edit(modeler, value_url(shutter, "Extras", "Rails"), value="Guides")
    assert draft_count(shutter) == before
    draft = load_draft(shutter)
    assert draft.settings.article_number == 'S-{"2 - wide"}x{Height}'
    assert draft.conditions == {"Supplier list": '"2 - wide" > 10 and Extras != Guides'}
    assert (draft.items[0].formula, draft.pricing[0].amount) == ('"2 - wide" - 3', "Size * 20")
    assert draft.characteristics[3].applies_when == 'Drive = "Mains, 230 V"'


def test_forms_point_at_mistakes_and_keep_what_is_in_use(shutter, modeler):
    before, area = load_draft(shutter), characteristic_url(shutter, "Area")
    assert "Formula: at character 1, there is no characteristic “Widht”" in text(
        edit(modeler, area, formula="Widht * 2")
    )
    assert "circular" in text(edit(modeler, area, formula="Markup + 1"))
    page = text(modeler.post(area, {"delete": ""}, follow=True))
    assert "still used in the formula of Markup, rule 1, price line Cloth" in page
    assert "Applies when: at" in text(
        edit(modeler, f"{shutter.tables.get().get_absolute_url()}settings/", applies_when="X = 1")
    )
    assert "Article number: at" in text(edit(modeler, "/workbench/shutter/settings/", article_number="{Supplier}"))
    assert load_draft(shutter) == before


def test_prices_are_added_in_the_workbench(shutter, modeler):
    url = shutter.tables.get().get_absolute_url()
    edit(modeler, f"{url}settings/", columns=["Drive", "Supplier", "[Price]"], applies_when="")
    modeler.post(url, grid_form(modeler.get(url)) | {"r1": ["Motor", "Zenith", "100"]})
    for value, rate in ("Hand", 1), ("Motor", 3):
        edit(modeler, value_url(shutter, "Drive", value), attributes=f"Rate = {rate}")
    pricing = "/workbench/shutter/sheets/pricing/"
    modeler.post(pricing, grid_form(modeler.get(pricing)) | {"r0": ["Cloth", "Area * Drive.Rate", ""]})
    draft_count(shutter)
    assert price_on(modeler.get("/p/shutter/?v=draft&c=Width:100,Height:100,Drive:Motor,Extras!Box")) == "€162.00"
    for page in (
        url,
        f"{url}vdd.svg",
        f"{url}download/",
        "/workbench/shutter/tables/",
        "/workbench/shutter/versions/draft/",
    ):
        assert modeler.get(page).status_code == 200


def test_a_formula_past_the_budget_is_refused_by_name_and_what_is_published_stays(shutter):
    sizes = [["Name", "Type", "Values"], *([name, "integer", "1 - 90000"] for name in "ABC")]
    sheets = {"Characteristics": sizes, "Rules": [["Name", "Rule"], ["Volume", "A * B * C <= 1e12"]]}
    job, published = uploads.upload_model("shutter", "box.xlsx", xlsx(sheets), "test"), shutter.published
    work()
    job.refresh_from_db()
    shutter.refresh_from_db()
    assert job.problems[0].startswith("Rules!B2 (rule Volume): it is past the compile budget")
    assert "give A or B or C a coarser Step" in job.problems[0]
    assert shutter.published == shutter.draft == published


def test_analyses(shutter, modeler, ask):
    sent = choices("Width|100", "Height|50", "Drive|Hand", "Extras|Box", "Extras|Rails")
    ask(shutter, "quotes", 201, choices=sent, **CONTACT)
    edit(modeler, characteristic_url(shutter, "Extras"), multiple="0 - 1")
    draft_count(shutter)

    def result(analysis, **more):
        url = modeler.post("/workbench/shutter/ask/", {"analysis": analysis, "version": shutter.draft_id} | more).url
        work()
        return text(modeler.get(url))

    assert "Stored quotes that break: 1 of 1." in (page := result("what-if", old=shutter.published_id))
    assert "Number of Extras: Extras: choose up to 1." in page
    assert "Valid combinations of Extras, Remote: 6." in result("partial", names=["Extras", "Remote"])
    assert "can be rewritten" in result("rewrite", item="Tube", names=["Extras"])
    page = result(
        "orders", file=file("o.csv", b"Width,Height,Drive,Extras,Area\n90,50,Hand,,1\n90,50,Hand,Box; Rails,\n")
    )
    assert "2 1 valid 3 invalid Best repair: take Rails out of Extras." in page


def test_the_starter_workbook_is_a_clean_model():
    assert {finding["severity"] for finding in report(configurable(read(starter_workbook())))["findings"]} <= {"info"}


@pytest.mark.slow
def test_the_roller_blind_is_a_clean_model_with_every_feature():
    blind = read_example("roller-blind")
    assert report(configurable(blind))["findings"] == []
    for field in (field for field in fields_of(CharacteristicDef) if field.fits and field.attribute != "inferred"):
        assert any(getattr(own, field.attribute) for own in blind.characteristics), field.header


def test_a_new_value_asks_for_the_attributes_that_formulas_need(shutter, modeler):
    for value in "Hand", "Motor":
        edit(modeler, value_url(shutter, "Drive", value), attributes="Rate = 2")
    edit(modeler, characteristic_url(shutter, "Markup"), formula="Area * Drive.Rate")
    edit(modeler, characteristic_url(shutter, "Drive"), new_values="Crank")
    work()
    assert "the attribute Rate is blank for Drive = Crank" in shutter.jobs.first().problems[0]
    assert opened(modeler, value_url(shutter, "Drive", "Crank"))["attributes"] == "Rate ="
    edit(modeler, value_url(shutter, "Drive", "Crank"), attributes="Rate = 1")
    assert draft_count(shutter)
