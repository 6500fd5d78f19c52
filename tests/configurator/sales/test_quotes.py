"""Requesting and reading quotes."""

import io
from datetime import UTC, datetime

from openpyxl import load_workbook

from catalog.models import Quote
from catalog.releases import versions
from catalog.worker.questions import stored_quotes
from configurator.pages.visit import Visit
from configurator.security import throttle
from tests.configurator.api.helpers import CONTACT, choices
from tests.helpers import file, text, work, xlsx


def test_a_quote_is_checked_stored_once_and_downloadable(shirt, ask, client):
    complete = choices("Color|Red", "Size|Large")
    assert "Size must be decided" in ask(shirt, "quotes", 422, choices=complete[:1], **CONTACT)["error"]
    assert "conflict" in ask(shirt, "quotes", 422, choices=[*complete, *choices("Imprint|MIB")], **CONTACT)["error"]
    assert "email" in ask(shirt, "quotes", 422, choices=complete, name="x", email="x")["error"]
    quote = ask(shirt, "quotes", 201, choices=complete, **CONTACT)
    assert ask(shirt, "quotes", 200, choices=complete[::-1], **CONTACT) == quote
    assert client.get(f"/api/v1/quotes/{quote['token']}").json() == quote
    assert (Quote.objects.count(), quote["price"], quote["variant"]["Imprint"]) == (1, "9.99", "STW")
    page = client.get(quote["url"])
    assert b"Customer &lt;b&gt;" in page.content
    assert "Save the Whales" in text(page)
    cell = load_workbook(io.BytesIO(client.get(quote["url"] + "quote.xlsx").content))["Quote"]["B5"]
    assert (cell.value, cell.data_type) == ("=Customer <b>", "s")
    assert client.get("/q/guess/").status_code == 404


def test_a_complete_configuration_has_its_bill_of_materials(bicycle, ask, client):
    link = client.get("/p/bicycle/", {"c": "Luggage:30,Nameplate:Hello", "do": "finish"}, follow=True)
    visit = Visit.read(versions.load(bicycle.published_id), link.wsgi_request.GET)
    complete = [{"characteristic": c.characteristic, "value": visit.product.spell_choice(c)} for c in visit.choices]
    answer, quote = (
        ask(bicycle, "configure", choices=complete),
        ask(bicycle, "quotes", 201, choices=complete, **CONTACT),
    )
    assert answer["items"] == quote["items"]
    assert {"item": "Reinforced spoke", "set": "Spokes", "quantity": "72"} in quote["items"]
    assert quote["price"] == answer["price"]["min"] == answer["price"]["max"]
    assert "Engraved plate" in text(client.get(quote["url"]))


def test_quotes_are_only_given_on_the_version_on_sale(shirt, ask, modeler):
    modeler.post("/workbench/t-shirt/", {"file": file("m.xlsx", xlsx({"T": [["Color"], ["Blue"]]}))})
    work()
    modeler.post("/workbench/t-shirt/versions/2/publish/")
    assert ask(shirt, "configure", version=1)["count"] == "11"
    assert (
        "not the one on sale" in ask(shirt, "quotes", 409, version=1, choices=choices("Size|Small"), **CONTACT)["error"]
    )


def test_quote_requests_are_throttled(shirt, ask):
    for number in range(throttle.QUOTES.most):
        ask(shirt, "quotes", 201, choices=choices("Size|Small"), note=str(number), **CONTACT)
    assert "too many" in ask(shirt, "quotes", 429, choices=choices("Size|Small"), **CONTACT)["error"]


def test_a_quotes_date_is_in_the_sites_time_zone(shirt, ask, client, settings):
    settings.TIME_ZONE = "Pacific/Auckland"
    url = ask(shirt, "quotes", 201, choices=choices("Size|Small"), **CONTACT)["url"]
    Quote.objects.update(created_at=datetime(2026, 3, 1, 23, 30, tzinfo=UTC))
    assert "2 March 2026" in text(client.get(url))
    assert (
        dict(load_workbook(io.BytesIO(client.get(url + "quote.xlsx").content))["Quote"].values)["Date"] == "2026-03-02"
    )
    assert stored_quotes(shirt)[0].label.endswith("2026-03-02")
