"""What publishing shows first, and publishing at a set time."""

from datetime import timedelta

import pytest
from django.utils import timezone

from catalog.analyses.impact import impact
from catalog.models import Job, Product
from catalog.product.compiling import quietly
from catalog.worker import kinds
from tests.catalog.workbench.helpers import Sheet, characteristic_url, draft_count, edit, table_url
from tests.configurator.api.helpers import CONTACT
from tests.helpers import configurable, desk, read, text, work

PUBLISH = "/workbench/t-shirt/versions/draft/publish/"


def review(client, url=PUBLISH):
    work()
    client.get(url)
    work()
    return text(client.get(url))


def changes(old, new):
    result = impact(configurable(read(old)), configurable(read(new)), [], quietly)
    return " ".join(result.summary), {section.title: section.rows[1:] for section in result.sections}


def test_a_rename_reads_as_a_rename(shirt, modeler, client):
    client.post("/p/t-shirt/quote/?c=Size:Small", CONTACT)
    Sheet(modeler, characteristic_url(shirt, "Color")).change(0, {"Value": "Night"}).save()
    edit(modeler, characteristic_url(shirt, "Color"), name="Shade")
    edit(modeler, table_url(shirt, "Shirts") + "settings/", name="Range")
    page = review(modeler)
    assert (
        "Renamed: 2. Old links and quotes follow. Choices gained: 0. Choices lost: 0. Variants lost: 0. "
        "Variants gained: 0. No price changes. Stored quotes that break: 0 of 1."
    ) in page
    assert "The edits behind it (3)" in page
    assert Product.objects.get().published.number == 1


def test_another_amount_of_the_price_characteristic_is_a_rise_and_no_lost_variant(shirt, modeler, client):
    client.post("/p/t-shirt/quote/?c=Size:Small", CONTACT)
    Sheet(modeler, table_url(shirt, "Shirts")).change(0, {"Price": "12.49"}).change(1, {"Price": "9"}).save(
        add_values=True
    )
    page = review(modeler)
    assert "Variants lost: 0. Variants gained: 0. The largest price rise is $2.50, from $9.99 to $12.49." in page
    assert "The largest price fall is $0.99, from $9.99 to $9.00. Stored quotes that break: 0 of 1." in page
    assert "Stored quotes that would now cost something else: 1." in page


def test_ranges_and_endless_variants_are_compared_by_what_is_finite():
    def lamp(widths, tops):
        return {"Characteristics": [["Name", "Type", "Values"], ["Width", "decimal", widths], ["Top", "text", tops]]}

    summary, sections = changes(lamp("80 - 200", "Oak; Ash"), lamp("100 - 250", "Oak; Elm; Fir"))
    assert sections["Choices gained and lost"] == [["Width", ">200 - 250", "80 - <100"], ["Top", "Elm; Fir", "Ash"]]
    assert "Variants gained: infinitely many. Leaving aside Width" in summary
    assert "combinations of the rest lost: 1; gained: 2." in summary


def test_a_change_in_a_formula_or_behind_a_hidden_choice_is_priced_as_a_quote_would_be():
    old, new = (desk(Pricing=[["Name", "Amount"], ["Size", f"Width * {rate}"]]) for rate in (1, 1.5))
    summary, sections = changes(old, new)
    assert "The largest price rise in the examples tried is €100.00, from €1,200.00 to €1,300.00." in summary
    assert sections["Largest price rises"][0][1:] == ["1200.00", "1300.00", "100.00", "8.3"]
    dealers = desk(Values=[["Characteristic", "Value", "Price"], ["Terms", "Dealer", -100]])
    assert "No price rises in the examples tried." in changes(desk(), dealers)[0]


def test_going_forward_is_not_called_rolling_back(shirt, modeler):
    Sheet(modeler, table_url(shirt, "Shirts")).change(0, None).save()
    work()
    for key in ("draft", "1"):
        modeler.post(f"/workbench/t-shirt/versions/{key}/publish/")
    assert "Publish version 2 again" in text(modeler.get("/workbench/t-shirt/history/"))
    modeler.post("/workbench/t-shirt/versions/2/publish/")
    assert [own.summary for own in shirt.changes.all()[:2]] == ["Published version 2", "Rolled back to version 1"]
    stale = modeler.post("/workbench/t-shirt/versions/1/publish/", {"instead_of": "another"}, follow=True)
    assert ("Someone has published" in text(stale), Product.objects.get().published.number) == (True, 2)
    form = modeler.get("/workbench/t-shirt/ask/").context["forms"]["what-if"]
    assert form.initial["old"] != form.initial["version"]


@pytest.fixture
def planned(shirt, modeler, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    Sheet(modeler, table_url(shirt, "Shirts")).change(0, None).save()
    work()
    assert "That time has passed" in text(modeler.post(PUBLISH, {"later": "", "time": "2020-01-01T08:00"}, follow=True))
    page = modeler.post(PUBLISH, {"later": "", "time": "2090-01-01T08:00"}, follow=True)
    assert "Version 2 will be published on 2090-01-01 at 08:00 CET" in text(page)
    return Job.objects.get(kind=Job.Kind.PUBLISH)


def test_at_its_time_that_version_is_published_whatever_became_of_the_draft(planned, shirt, modeler):
    Sheet(modeler, table_url(shirt, "Shirts")).change(0, None).save()
    assert (draft_count(shirt), shirt.published.number, planned.due_at.hour) == ("9", 1, 7)
    Job.objects.filter(pk=planned.pk).update(due_at=timezone.now() - timedelta(seconds=1))
    kinds.run(planned.pk)
    assert Product.objects.get().published.count == "10"


@pytest.mark.parametrize("route", ["cancel-publish/", "versions/2/publish/"])
def test_it_can_be_called_off_and_is_not_done_twice(planned, modeler, route):
    page = modeler.post(f"/workbench/t-shirt/{route}", follow=True)
    assert ("will be published" in text(page), Job.objects.filter(pk=planned.pk).exists()) == (False, False)
