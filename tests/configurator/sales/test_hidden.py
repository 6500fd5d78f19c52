"""Customers do not choose hidden characteristics, and are shown the prices that their quote will have."""

import pytest

from catalog.models import Quote, Version
from catalog.releases import versions
from configurator.pages import links
from engine import OverBudget
from tests.configurator.api.helpers import CONTACT, choices
from tests.configurator.pages.customer import Customer, price_on
from tests.helpers import desk, text

COMPLETE = choices("Width|100", "Top|Oak")


@pytest.mark.parametrize(
    "query",
    [
        "c=Width:100,Terms:Dealer,Top:Oak",
        "c=Width:100,Top:Oak,Terms!List",
        "c=Width:100,Top:Oak&want=Terms:Dealer",
        f"v=1&z={links.pack([[0, '100'], [1, 0], [1, 1]])}",
    ],
)
def test_a_link_with_a_hidden_choice_opens_without_it_and_says_so(publish, client, query):
    publish(desk())
    page = client.get(f"/p/desk/?{query}")
    assert (price_on(page), Customer(client, f"/p/desk/?{query}").link("share")) == (
        "€1,000.00",
        "/p/desk/?v=1&c=Width:100,Top:Oak",
    )
    assert "that part was left out" in text(page)
    assert "that part was left out" in text(client.get(f"/p/desk/quote/?{query}"))
    client.post(f"/p/desk/quote/?{query}", CONTACT)
    assert (Quote.objects.get().price, Quote.objects.get().variant["Terms"]) == ("1000.00", "List")


def test_no_action_sets_a_hidden_characteristic(publish, client):
    publish(desk())
    for action in "choose Terms:Dealer", "type Terms", "why Terms", "lock Terms:Dealer":
        assert client.get("/p/desk/", {"do": action, "text": "Dealer"}).status_code == 400
    trail = links.pack([[[[2, 1], [-1, 0]]], []])
    assert client.get("/p/desk/", {"do": "undo", "t": trail}).url.startswith("/p/desk/?v=1&c=Top:Oak&")


def test_a_choice_that_became_hidden_does_not_move_to_the_current_version(publish, client):
    sheets = desk()
    sheets["Characteristics"][3][4] = "no"
    publish(sheets)
    publish(desk())
    move = client.get("/p/desk/?v=1&c=Terms:Dealer,Top:Oak").context["move"]
    assert (move["gone"], move["paths"][0].action) == (["Terms: Dealer"], "/p/desk/?v=2&c=Top:Oak")


def test_the_api_takes_a_hidden_choice_in_questions_but_not_in_quotes(publish, ask):
    product, dealer = publish(desk()), choices("Terms|Dealer")
    assert ask(product, "configure", choices=dealer)["price"]["max"] == "600.00"
    assert ask(product, "repairs", choices=COMPLETE, want=dealer[0])["repairs"][0]["give_up"] == []
    assert "Terms is hidden" in ask(product, "quotes", 422, choices=COMPLETE + dealer, **CONTACT)["error"]
    assert ask(product, "quotes", 201, choices=COMPLETE + choices("Terms|List"), **CONTACT)["price"] == "1000.00"


def glass_for_dealers():
    prices = [["Characteristic", "Value", "Price"], ["Terms", "Dealer", -400], ["Top", "Glass", 50]]
    return desk(Values=prices, Rules=[["Rule"], ["Top = Glass -> Terms = Dealer"]])


@pytest.mark.parametrize("cache", ["kept", "lost"])
def test_ranges_value_prices_and_the_cheapest_finish_are_those_of_quotes(publish, client, cache):
    publish(glass_for_dealers())
    if cache == "lost":
        Version.objects.update(as_quoted=None)
    customer = Customer(client, "/p/desk/")
    assert price_on(customer.page) == "€650.00 – €1,000.00"
    assert "Oak from €1,000 × Glass from €650" in text(customer.page)
    assert price_on(customer.do("cheapest").page) == "€650.00"
    assert Version.objects.get().as_quoted


def test_past_the_budget_only_the_final_price_is_shown(publish, client, monkeypatch):
    def too_tangled(*arguments):
        raise OverBudget

    monkeypatch.setattr("catalog.product.configurable.completed", too_tangled)
    assert versions.load(publish(glass_for_dealers()).published_id).as_quoted is None
    assert "€" not in text(client.get("/p/desk/"))
    assert price_on(client.get("/p/desk/?c=Width:100,Top:Oak")) == "€1,000.00"


def test_hidden_free_text_is_not_invented(publish, ask, client):
    sheets = desk()
    sheets["Characteristics"] += [["Remark", "text", "*", "", "yes"], ["Plant", "text", "*", "Ulm", "yes"]]
    quote = ask(publish(sheets), "quotes", 201, choices=COMPLETE, **CONTACT)
    assert quote["variant"] == {"Width": "100", "Top": "Oak", "Terms": "List", "Plant": "Ulm"}
    assert "€1,000.00" in text(client.get(quote["url"]))
