"""The workbook that a customer downloads."""

import io
from datetime import datetime

from django.utils.timezone import localdate
from openpyxl import load_workbook

from catalog.models import Quote
from tests.configurator.pages.customer import element
from tests.configurator.sales.helpers import WHO, offer, pdf_text, requested, sign

CAR = {"Model": [["Currency", "EUR"]], "T": [["Trim"], ["Plain"]]}


def sheets(client, url):
    workbook = load_workbook(io.BytesIO(client.get(url).content))
    return {sheet.title: [[own for own in row if own is not None] for row in sheet.values] for sheet in workbook}


def downloaded(client, quote, language="en"):
    return sheets(client, client.get(quote.get_absolute_url(), {"lang": language}).context["workbook"])


def test_the_total_is_that_of_the_page_and_the_pdf(publish, client, seller):
    publish(sign(), "sign")
    quote = requested(client, "c=Metal:Steel,Engraving:A&q=2")
    url, rows = quote.get_absolute_url(), [("discount", "=Spring", "10%"), ("added", "Delivery", "4.90")]
    offer(seller, quote, "save", *rows)
    assert downloaded(client, quote)["Quote"][-2:] == [["Quantity", 2], ["Total", 200.1, "EUR"]]

    offer(seller, quote, "send", *rows, valid_until="2099-01-31")
    facts = downloaded(client, quote)["Quote"]
    assert facts[2:4] == [["Date", datetime.fromisoformat(str(localdate()))], ["Price", 100.05, "EUR"]]
    assert facts[-6:] == [
        ["Quantity", 2],
        ["Subtotal", 200.1, "EUR"],
        ["=Spring (10\xa0%)", -20.01, "EUR"],
        ["Delivery", 4.9, "EUR"],
        ["Total", 184.99, "EUR"],
        ["Valid until", datetime.fromisoformat("2099-01-31")],
    ]
    assert element(client.get(url), "sum") == "€184.99"
    assert "Total €184.99" in pdf_text(client.get(f"{url}quote.pdf").content)
    assert dict(sheets(client, f"{url}quote.xlsx")["Quote"])["Total"] == "184.99 EUR"


def test_currencies_stay_apart_and_a_price_from_the_desk_is_its_positions(publish, shirt, client, seller):
    publish(CAR, "car")
    client.post("/p/car/basket/?q=2")
    client.post("/p/t-shirt/basket/?c=Size:Small")
    client.post("/basket/quote/", WHO)
    quote = Quote.objects.get()
    assert downloaded(client, quote)["Quote"][-1] == ["Total", 9.99, "USD", "+ prices on request"]
    offer(seller, quote, "send", **{"price-1": "500"})
    workbook = downloaded(client, quote)
    assert workbook["Quote"][-2:] == [["Total", 1000, "EUR"], ["Total", 9.99, "USD"]]
    assert workbook["Positions"][1][-4:] == [2, 500, 1000, "EUR"]


def test_a_product_without_prices(publish, client):
    publish(CAR, "car")
    facts = dict(downloaded(client, requested(client, "", "car"))["Quote"])
    assert (facts["Price"], facts["Total"]) == ("on request", "on request")


def test_the_bill_of_materials_has_numbers_but_text_at_the_released_address(publish, client):
    publish(CAR | {"Items": [["Item", "Quantity", "Trim"], ["1.5", "2.49", "*"]]}, "car")
    quote = requested(client, "q=5", "car")
    assert downloaded(client, quote, "de")["Stückliste"][1] == ["1.5", 12.45, 2.49]
    assert sheets(client, f"{quote.get_absolute_url()}quote.xlsx?lang=de")["Stückliste"][1] == ["1.5", "12,45", "2,49"]
