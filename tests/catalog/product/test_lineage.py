"""Old links and stored quotes follow a renaming."""

import re
from html import unescape

import pytest

from catalog.analyses.what_if import what_if
from catalog.releases import versions
from catalog.worker.questions import stored_quotes
from tests.catalog.workbench.helpers import characteristic_url, edit, publish_draft, value_url
from tests.configurator.api.helpers import CONTACT, choices
from tests.configurator.pages.customer import Customer
from tests.helpers import desk, file, text, work


@pytest.fixture
def product(publish, ask):
    product = publish(desk())
    ask(product, "quotes", 201, choices=choices("Width|100", "Top|Oak"), **CONTACT)
    return product


def broken_quotes(product):
    work()
    product.refresh_from_db()
    old, new = (versions.load_with_tables(version) for version in (product.versions.get(number=1), product.draft))
    sections = what_if(old, new, stored_quotes(product)).sections
    return [why for section in sections if section.title == "Quotes that break" for _, why in section.rows[1:]]


def moved(client, query):
    page = client.get(f"/p/desk/?{query}")
    assert "All your choices carry over." in text(page)
    assert "implied value" not in text(page)
    return unescape(re.findall(r'href="/p/desk/\?([^"]*)">\s*Move to', page.content.decode())[0])


def test_renamings_are_followed_through_uploads_and_back(product, modeler, client):
    edit(modeler, value_url(product, "Top", "Oak"), value="Wood")
    edit(modeler, characteristic_url(product, "Top"), name="Surface")
    edit(modeler, value_url(product, "Surface", "Wood"), value="Smoked oak")
    modeler.post("/workbench/desk/", {"file": file("d.xlsx", modeler.get("/workbench/desk/download/").content)})
    publish_draft(modeler, product)
    number = product.published.number
    assert broken_quotes(product) == []
    assert moved(client, "v=1&c=Top:Oak,Width:90+-+99") == f"v={number}&c=Surface:Smoked+oak,Width:90+-+99"
    assert moved(client, "v=1&c=Top!Oak") == f"v={number}&c=Surface!Smoked+oak"
    assert "Top: Oak is now called Surface: Smoked oak" in text(client.get("/p/desk/?v=1&c=Top:Oak"))
    assert Customer(client, "/p/desk/?c=Top:Oak").link("share") == f"/p/desk/?v={number}&c=Surface:Smoked+oak"
    modeler.post("/workbench/desk/versions/1/publish/")
    assert moved(client, f"v={number}&c=Surface:Smoked+oak") == "v=1&c=Top:Oak"


def test_swapped_names_are_followed_and_a_restore_undoes_that(product, modeler, client):
    for old, new in ("Oak", "x"), ("Glass", "Oak"), ("x", "Glass"):
        edit(modeler, value_url(product, "Top", old), value=new)
    publish_draft(modeler, product)
    assert moved(client, "v=1&c=Top:Oak") == "v=2&c=Top:Glass"
    modeler.post("/workbench/desk/versions/1/restore/")
    publish_draft(modeler, product)
    assert (moved(client, "v=1&c=Top:Oak"), moved(client, "v=2&c=Top:Oak")) == ("v=3&c=Top:Oak", "v=3&c=Top:Glass")


def test_an_upload_may_bring_an_old_name_back(product, modeler, publish):
    edit(modeler, value_url(product, "Top", "Oak"), value="Wood")
    assert broken_quotes(publish(desk())) == []


def test_a_quote_breaks_when_its_characteristic_is_removed(product, modeler):
    modeler.post(characteristic_url(product, "Top"), {"delete": ""})
    (why,) = broken_quotes(product)
    assert "no characteristic “Top”" in why
