"""Finding, counting and exporting quotes."""

import io
from datetime import datetime

import pytest
from django.utils.timezone import localdate
from openpyxl import load_workbook

from configurator.desk import inbox
from tests.configurator.sales.helpers import offer, requested, sign
from tests.helpers import text


@pytest.fixture
def quotes(publish, shirt, client, seller):
    publish(sign(), "sign")
    made = [
        requested(client, name="Özil", note="=1+1"),
        requested(client, "c=Metal:Steel,Engraving:B&q=3", name="Second", email="second@example.com"),
        requested(client, "c=Size:Small", "t-shirt", name="Third"),
    ]
    seller.post(f"/sales/quotes/{made[2].pk}/", {"do": "won"})
    seller.post(f"/sales/quotes/{made[1].pk}/", {"do": "note", "note": "Wants a sample"})
    return made


def test_search_and_filters(quotes, seller):
    def names(**query):
        return [own.name for own in seller.get("/sales/", query).context["rows"]]

    assert names() == ["Third", "Second", "Özil"]
    assert names(search="özil") == names(search=quotes[0].reference) == ["Özil"]
    assert names(search="SECOND@ sign") == names(search="sample") == ["Second"]
    assert names(status="won") == names(product="t-shirt") == ["Third"]
    assert names(search="%") == names(last="2001-01-01") == names(first="soon") == names(status="odd") == []
    assert "All 2 New 2 Sent 0 Won 0" in text(seller.get("/sales/?product=sign&status=won"))


def test_the_chart_counts_products_and_values_but_no_typed_or_hidden_ones(quotes, seller):
    products, values = seller.get("/sales/").context["demand"]
    assert (products.bars, products.size) == ([("Sign", 2), ("Simple T-shirt", 1)], 3)
    assert (values.title, values.bars) == ("Sign", [("Metal: Steel", 2)])
    assert ("Size: Small", 1) in seller.get("/sales/?status=won").context["demand"][1].bars


def test_the_export_follows_the_filter_and_has_numbers_and_no_formula(quotes, seller, monkeypatch):
    offer(seller, quotes[1], "save", ("discount", "", "0.15"))
    workbook = load_workbook(io.BytesIO(seller.get("/sales/quotes.xlsx?product=sign").content))
    second, first = list(workbook["Quotes"].iter_rows(min_row=2))
    today = datetime.fromisoformat(str(localdate()))
    assert [cell.value for cell in (second[1], *second[7:11])] == [today, "EUR", 300.15, 300, "Discount: −€0.15"]
    assert (first[6].value, first[6].data_type) == ("=1+1", "s")
    assert [cell.value for cell in workbook["Positions"][2][6:]] == [
        "Metal: Steel · Engraving: B",
        3,
        100.05,
        300.15,
        "EUR",
    ]
    monkeypatch.setattr(inbox, "MOST_EXPORTED", 2)
    assert "at most 2 positions" in text(seller.get("/sales/quotes.xlsx", follow=True))
