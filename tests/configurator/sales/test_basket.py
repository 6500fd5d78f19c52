"""Several configurations in one basket, and one quote for all."""

import io
import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from openpyxl import load_workbook

from catalog.models import Basket, BasketLine, Quote
from catalog.worker import pruning
from catalog.worker.questions import stored_quotes
from configurator.api import quote_schemas
from configurator.sales import baskets
from tests.configurator.api.helpers import CONTACT
from tests.configurator.pages.customer import Customer, element
from tests.helpers import desk, text

SMALL = "/p/t-shirt/basket/?v=1&c=Size:Small"
OAK = "/p/desk/basket/?c=Width:100,Top:Oak"


def numbers():
    return list(BasketLine.objects.values_list("pk", flat=True))


def seen(page):
    return re.search(r'name="seen" value="(\w+)"', page.content.decode())[1]


def test_lines_of_several_products_are_edited_copied_removed_and_quoted_once(shirt, publish, client):
    product = publish(desk())
    for url in OAK, SMALL, SMALL:
        client.post(url)
    oak, small, spare = numbers()
    client.post("/basket/", {f"label-{oak}": "=Study <b>", f"quantity-{oak}": "2", "do": f"copy {oak}"})
    client.post("/basket/", {"do": f"remove {spare}"})
    copy = numbers()[-1]
    editor = Customer(client, client.post("/basket/", {f"label-{copy}": "Hall", "do": f"edit {copy}"}).url)
    page = client.post(editor.do("choose Top:Glass").do("quantity", text="1").link("adding"), follow=True)
    assert (numbers(), element(page, "sum")) == ([oak, small, copy], "€3,000.00 + $9.99")
    assert b"Study <b>" not in page.content

    form = client.post("/basket/", {"do": "quote"}, follow=True)
    sent = [client.post("/basket/quote/", CONTACT | {"seen": seen(form)}).url for _ in range(2)]
    quote = Quote.objects.get()
    assert (sent, numbers()) == ([quote.get_absolute_url()] * 2, [])
    assert "=Study <b> · desk 2 × €1,000.00 €2,000.00" in text(client.get(sent[0]))
    answer = client.get(f"/api/v1/quotes/{quote.token}").json()
    quote_schemas.Quote.model_validate(answer)
    assert [(own["product"], own["label"], own["quantity"], own["variant"].get("Top")) for own in answer["lines"]] == [
        ("desk", "=Study <b>", 2, "Oak"),
        ("t-shirt", "", 1, None),
        ("desk", "Hall", 1, "Glass"),
    ]
    assert answer["totals"] == [{"amount": "3000.00", "currency": "EUR"}, {"amount": "9.99", "currency": "USD"}]
    assert answer.items() >= answer["lines"][0].items()
    sheet = load_workbook(io.BytesIO(client.get(f"{sent[0]}quote.xlsx").content))["Positions"]
    assert (sheet["B2"].value, sheet["B2"].data_type, sheet["G2"].value) == ("=Study <b>", "s", 2000)
    assert [own.label.split(", ")[1] for own in stored_quotes(product)] == ["position 1", "position 3"]


def test_only_a_whole_configuration_on_sale_goes_in(shirt, client, monkeypatch):
    assert "Size must be decided" in text(client.post("/p/t-shirt/basket/?c=Color:Red"))
    assert client.post("/p/t-shirt/basket/?c=Color:Red,Size:Small").status_code == 422
    assert not Basket.objects.exists()
    monkeypatch.setattr(baskets, "MOST_LINES", 2)
    assert [client.post(SMALL).status_code for _ in range(3)] == [302, 302, 422]
    assert "at most 2 positions" in text(client.post("/basket/", {"do": f"copy {numbers()[0]}"}))


def test_a_mistake_keeps_all_that_was_typed(shirt, client):
    client.post(SMALL)
    (line,) = numbers()
    page = client.post("/basket/", {f"quantity-{line}": "0", f"label-{line}": "Mine", "do": "quote"})
    assert (page.status_code, b'value="Mine"' in page.content) == (422, True)
    assert "whole number from 1 to 1,000,000" in text(page)


def test_nobody_else_sees_or_changes_a_line(shirt, client):
    client.post(SMALL)
    (line,), other = numbers(), Client()
    other.post(f"/p/t-shirt/basket/?c=Size:Large,Color:Red&line={line}")
    other.post("/basket/", {f"quantity-{line}": "9", "do": f"remove {line}"})
    assert list(BasketLine.objects.values_list("choices", "quantity")) == [
        ("Size:Small", 1),
        ("Size:Large,Color:Red", 1),
    ]
    assert "Small" not in text(other.get("/basket/"))
    assert "Add to the basket" in text(other.get(f"/p/t-shirt/?c=Size:Small&line={line}"))


def test_a_form_on_this_site_needs_no_cookie(shirt):
    response = Client(enforce_csrf_checks=True).post(SMALL, headers={"Origin": "http://testserver"})
    assert (response.status_code, response.cookies["basket"]["httponly"]) == (302, True)


def test_a_request_is_for_what_the_customer_saw(shirt, client):
    client.post(SMALL)
    form = client.get("/basket/quote/")
    client.post(SMALL + "&q=3")
    page = client.post("/basket/quote/", CONTACT | {"seen": seen(form)})
    assert (page.status_code, Quote.objects.count()) == (409, 0)
    client.post("/basket/quote/", CONTACT | {"seen": seen(page)})
    assert Quote.objects.get().lines.count() == 2


@pytest.mark.parametrize("is_still_sold", [True, False])
def test_a_line_from_an_earlier_version_is_moved_before_it_is_quoted(publish, client, is_still_sold):
    publish(desk())
    client.post(OAK)
    rules = [["Rule"], ["Top = Oak -> Width > " + ("90" if is_still_sold else "110")]]
    publish(desk(Model=[["Currency", "EUR"], ["Base price", 1100]], Rules=rules))
    assert "has changed since you configured it" in text(client.get("/basket/"))
    assert client.post("/basket/quote/", CONTACT).status_code == 409
    page = client.post("/basket/", {"do": f"update {numbers()[0]}"}, follow=True)
    if is_still_sold:
        assert element(page, "sum") == "€1,100.00"
    else:
        assert BasketLine.objects.get().version.number == 1
        assert all(path.action.endswith(f"&line={numbers()[0]}") for path in page.context["move"]["paths"])


def test_a_forgotten_basket_goes_by_itself(shirt, client):
    client.post(SMALL)
    Basket.objects.update(changed_at=timezone.now() - timedelta(days=pruning.BASKET_DAYS + 1))
    Client().post(SMALL)
    pruning.tidy()
    assert (Basket.objects.count(), BasketLine.objects.count()) == (1, 1)


@pytest.mark.parametrize("language", ["en", "de"])
def test_several_picks_move_to_a_new_version_unchanged(publish, client, language):
    sheets = {
        "Characteristics": [["Name", "Values", "Multiple"], ["Extras", "Lock; Hook; Bell", "yes"], ["More", "a", "yes"]]
    }
    publish(sheets)
    client.post("/p/desk/basket/?c=Extras:Hook,Extras:Lock,Extras!Bell,More!a")
    publish(sheets | {"Model": [["Base price", 5]]})
    client.post(f"/basket/?lang={language}", {"do": f"update {numbers()[0]}"})
    assert BasketLine.objects.get().version.number == 2
