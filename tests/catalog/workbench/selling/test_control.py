"""Taking a product off sale, hiding it, withdrawing a version, and removing the examples."""

import pytest

from catalog.models import Product, Quote
from catalog.worker import examples
from tests.configurator.api.helpers import CONTACT, choices
from tests.configurator.sales.helpers import WHO, requested, sign
from tests.helpers import file, text, work

STEEL = "c=Metal:Steel,Engraving:A"


def ways_in(client):
    """Whether it is listed, and the status of its page, its answer and a quote by each way."""
    listed = ["/p/sign/" in client.get("/").content.decode(), bool(client.get("/api/v1/products").json())]
    question = {"choices": choices("Metal|Brass", "Engraving|B")}
    responses = [
        client.get("/p/sign/?v=1"),
        client.post("/api/v1/products/sign/configure", question, "application/json"),
        client.post("/api/v1/products/sign/quotes", question | CONTACT | {"name": str(id(client))}, "application/json"),
        client.post("/basket/quote/", CONTACT | {"name": str(id(client))}),
    ]
    return listed, [response.status_code for response in responses]


OPEN = [200, 200, 201, 302]


@pytest.mark.parametrize(
    ("availability", "for_visitors", "for_accounts"),
    [
        ("unlisted", ([False, False], OPEN), ([False, False], OPEN)),
        ("signed-in", ([False, False], [403, 404, 404, 409]), ([True, True], OPEN)),
        ("off", ([False, False], [410, 404, 404, 409]), ([False, False], [410, 404, 404, 409])),
    ],
)
def test_availability_holds_at_once_and_by_every_way(
    publish, client, signed_in, modeler, availability, for_visitors, for_accounts
):
    publish(sign(), "sign")
    quote, dealer = requested(client), signed_in("dealer")
    for who in client, dealer:
        assert who.post(f"/p/sign/basket/?v=1&{STEEL}").status_code == 302
    modeler.post("/workbench/sign/selling/", {"availability": availability})
    assert (ways_in(client), ways_in(dealer)) == (for_visitors, for_accounts)
    assert "€100.05" in text(client.get(quote.get_absolute_url()))
    modeler.post("/workbench/sign/selling/", {"availability": "listed"})
    assert client.get("/p/sign/?v=1").status_code == 200


@pytest.mark.parametrize(
    ("availability", "said", "unsaid"),
    [
        ("listed", ["Customers see the product as it is here", "Put it in your site"], ["under Selling"]),
        ("unlisted", ["It is unlisted", "under Selling", "Put it in your site"], ["Customers see the product"]),
        ("signed-in", ["signed-in users only", "under Selling"], ["Customers see the product", "in your site"]),
        ("off", ["It is off sale", "under Selling"], ["Customers see", "What customers see", "in your site"]),
    ],
)
def test_the_overview_says_who_sees_the_product(publish, modeler, availability, said, unsaid):
    publish(sign(), "sign")
    modeler.post("/workbench/sign/selling/", {"availability": availability}, follow=True)
    page = text(modeler.get("/workbench/sign/"))
    assert [words for words in said + unsaid if words in page] == said


def test_publishing_is_not_said_to_put_it_back_on_sale(publish, modeler):
    publish(sign(), "sign")
    modeler.post("/workbench/sign/selling/", {"availability": "off"})
    modeler.post("/workbench/sign/", {"file": file("mine.csv", b"A\nx\n")})
    work()
    page = text(modeler.get("/workbench/sign/"))
    assert ("It is off sale" in page, "not published yet. Review and publish" in page) == (True, True)
    assert "The product is off sale" in text(modeler.get("/workbench/sign/versions/2/publish/"))


def test_the_overview_says_that_the_version_was_withdrawn(publish, modeler):
    publish(sign(), "sign")
    modeler.post("/workbench/sign/versions/1/withdraw/")
    page = text(modeler.get("/workbench/sign/"))
    assert "was withdrawn, so none is on sale. See the versions Publish version 1 again" in page
    assert "What customers would see" in page


def test_a_modeler_can_try_what_is_off_sale_but_not_quote_it(publish, modeler):
    publish(sign(), "sign")
    modeler.post("/workbench/sign/selling/", {"availability": "off"})
    publish(sign(), "sign")
    assert "which customers cannot see" in text(modeler.get(f"/p/sign/?{STEEL}"))
    assert (modeler.post(f"/p/sign/quote/?{STEEL}", WHO).status_code, Quote.objects.count()) == (409, 0)


def test_a_withdrawn_version_shows_no_price_and_leads_to_the_current_one(publish, client, modeler, ask):
    product, old = publish(sign(), "sign"), f"/p/sign/?v=1&{STEEL}"
    quote = requested(client)
    publish(sign(), "sign")
    assert "€100.05" in text(client.get(old))
    modeler.post("/workbench/sign/versions/1/withdraw/")
    page = client.get(old)
    assert (page.status_code, "100.05" in text(page), page.context["current"]) == (410, False, f"/p/sign/?v=2&{STEEL}")
    assert "withdrawn" in ask(product, "configure", 404, version=1)["error"]
    assert client.get(quote.get_absolute_url()).status_code == 200
    modeler.post("/workbench/sign/versions/1/withdraw/", {"reopen": ""})
    assert client.get(old).status_code == 200


def test_withdrawing_the_version_on_sale_puts_no_other_in_its_place(publish, client, modeler):
    for _ in range(2):
        publish(sign(), "sign")
    assert "No version is on sale now" in text(modeler.post("/workbench/sign/versions/2/withdraw/", follow=True))
    assert [client.get(f"/p/sign/{query}").status_code for query in ("", "?v=2")] == [404, 410]
    assert client.post(f"/p/sign/quote/?v=1&{STEEL}", WHO).status_code == 409
    modeler.post("/workbench/sign/versions/2/publish/")
    assert client.get("/p/sign/?v=2").status_code == 200


def test_the_examples_go_for_good_but_no_work_and_no_quote_with_them(shirt, bicycle, example, client, modeler):
    example("t-shirt-extended")
    modeler.post("/workbench/", {"file": file("roller-blind.csv", b"A\nx\n")})
    modeler.post("/workbench/bicycle/", {"file": file("mine.csv", b"A\nx\n")})
    work()
    quote = requested(client, "c=Size:Small", "t-shirt")
    modeler.post("/workbench/examples.html", {"remove": ""})
    examples.load_examples()
    left = dict(Product.objects.values_list("slug", "availability"))
    assert left == {"t-shirt": "off", "bicycle": "off", "roller-blind": "listed"}
    assert (client.get("/api/v1/products").json(), client.get(quote.get_absolute_url()).status_code) == ([], 200)
