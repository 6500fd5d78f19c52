"""Making an offer, and what the customer sees of it."""

import io
from datetime import timedelta

import pytest
from django.utils.timezone import localdate
from pypdf import PdfReader

from catalog.models import Quote
from tests.configurator.pages.customer import element
from tests.configurator.sales.helpers import WHO, offer, pdf_text, requested, sign, stamp_on
from tests.helpers import file, png, text

TEN_OFF, DELIVERY = ("discount", "Spring", "10 %"), ("added", "Delivery", "4,90")


@pytest.fixture
def quote(publish, client):
    publish(sign(), "sign")
    return requested(client)


def test_the_calculated_price_is_kept_and_the_customer_sees_only_what_was_sent(quote, seller, client):
    def seen():
        url = quote.get_absolute_url()
        api = client.get(f"/api/v1/quotes/{quote.token}").json()
        return text(client.get(url)), pdf_text(client.get(f"{url}quote.pdf").content), api

    page = offer(seller, quote, "save", TEN_OFF, DELIVERY, valid_until="2099-01-31", message="As agreed")
    # Ten percent of 100.05 lies between two cents.
    assert (element(page, "calculated"), element(page, "offered")) == ("€100.05", "€94.94")
    assert [words for words in map(str, seen()) if "Spring" in words or "agreed" in words] == []

    offer(seller, quote, "send", TEN_OFF, DELIVERY, valid_until="2099-01-31", message="As agreed")
    assert "Changed since it was sent" in text(offer(seller, quote, "save", ("discount", "", "50")))
    page, pdf, api = seen()
    for words in "Spring (10 %) −€10.01 Delivery €4.90 Total €94.94", "Valid until 31 January 2099", "As agreed":
        assert (words in page, words in pdf) == (True, True), words
    assert (api["price"], api["totals"][0]["amount"], api["offer"]["totals"][0]["amount"]) == (
        "100.05",
        "100.05",
        "94.94",
    )
    assert Quote.objects.get().status == "sent"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("discount", "Big", "101%"), "more than the price"),
        (("discount", "Big", "1.250"), "could be 1250 or 1.25"),
        (("discount", "Big", "ten"), "is not a number"),
        (("discount", "Big", "€1.250"), "could be 1250 or 1.25"),
        (("discount", "Big", "$50"), "“$50” is not an amount in EUR"),
        (("discount", "Big", "50 CHF"), "“50 CHF” is not an amount in EUR"),
        (("discount", "Big", "€5%"), "is not a number"),
        (("added", "Big", "-€5"), "choose Discount"),
        (("discount", "Big", ""), "Give an amount"),
        (("added", "Big", "-5"), "choose Discount"),
        (("added", "", "5"), "Say what it is for"),
    ],
)
def test_a_bad_line_is_named_and_nothing_typed_is_lost(quote, seller, row, cause):
    page = offer(seller, quote, "send", row, message="A long letter")
    assert (cause in text(page), "A long letter" in text(page)) == (True, True)
    assert [field.value() for field in page.context["terms"].rows[0][:3]] == list(row)
    assert (Quote.objects.get().terms, Quote.objects.get().sent_at) == ({}, None)


def test_a_saved_form_sent_back_unchanged_changes_nothing(quote, seller):
    page = offer(seller, quote, "save", ("discount", "", "0.1250"), ("discount", "", "2.1250%"), DELIVERY)
    before, form = Quote.objects.get().terms, page.context["terms"]
    seller.post(f"/sales/quotes/{quote.pk}/", {own.name: own.value() or "" for own in form} | {"do": "save"})
    assert (Quote.objects.get().terms, quote.notes.count()) == (before, 1)


def test_two_people_and_a_double_click(quote, seller, mail_server):
    seen = stamp_on(seller.get(f"/sales/quotes/{quote.pk}/"))
    for _ in range(2):
        offer(seller, quote, "send", TEN_OFF, seen=seen)
    assert quote.deliveries.count() == 1
    page = offer(seller, quote, "save", DELIVERY, seen=seen)
    assert (page.status_code, element(page, "offered"), b'value="4,90"' in page.content) == (409, "€90.04", True)
    assert element(offer(seller, quote, "save", DELIVERY, seen=stamp_on(page)), "offered") == "€104.95"


def test_an_offer_expires_and_is_not_sent_so(quote, seller, client):
    yesterday = localdate() - timedelta(days=1)
    assert "set a later date" in text(offer(seller, quote, "send", valid_until=yesterday))
    offer(seller, quote, "send", valid_until=localdate())
    assert "expired" not in text(client.get(quote.get_absolute_url()))
    Quote.objects.update(sent_terms={"valid_until": str(yesterday)})
    assert "This offer has expired" in text(client.get(quote.get_absolute_url()))


def test_a_position_without_a_price_gets_one_and_currencies_stay_apart(publish, shirt, client, seller):
    publish({"Model": [["Currency", "EUR"]], "T": [["Trim"], ["Plain"]]}, "car")
    client.post("/p/car/basket/?q=2")
    client.post("/p/t-shirt/basket/?c=Size:Small")
    client.post("/basket/quote/", WHO)
    quote = Quote.objects.get()
    assert element(seller.get(f"/sales/quotes/{quote.pk}/"), "offered") == "$9.99 + prices on request"
    page = offer(seller, quote, "send", TEN_OFF, DELIVERY, **{"price-1": "500", "currency-1": "USD"})
    assert element(page, "offered") == element(client.get(quote.get_absolute_url()), "sum") == "€900.00 + $13.89"


def test_each_field_takes_the_sign_of_its_own_currency(publish, shirt, client, seller):
    publish({"Model": [["Currency", "EUR"]], "T": [["Trim"], ["Plain"]]}, "car")
    client.post("/p/car/basket/")
    client.post("/p/t-shirt/basket/?c=Size:Small")
    client.post("/basket/quote/", WHO)

    def saved(price, delivery):
        fields = {"price-1": price, "currency-0": "USD"}
        return offer(seller, Quote.objects.get(), "save", ("added", "Delivery", delivery), **fields)

    page = text(saved("$500", "5 €"))
    assert ("“$500” is not an amount in EUR" in page, "“5 €” is not an amount in USD" in page) == (True, True)
    assert element(saved("500 €", "$5"), "offered") == "€500.00 + $14.99"


def test_the_pdf_has_the_logo_and_keeps_a_customers_text_as_text(publish, client, seller, modeler):
    publish(sign(), "sign")
    look = {"name": "Smithy", "colour": "#ffee00", "header_colour": "#ffffff"}
    modeler.post("/workbench/shop.html", look | {"logo": file("logo.png", png("red", (300, 40)))})
    seller.post("/sales/letterhead/", {"address": "1 Forge Lane", "conditions": "Prices include tax."})
    quote = requested(client, f"lang=de&c=Metal:Brass,Engraving:{'W' * 200}", name=f"{WHO['name']} 王")
    data = seller.get(f"/sales/quotes/{quote.pk}/offer.pdf").content
    for words in "Smithy 1 Forge Lane", f"{WHO['name']} Wang", "Schild 1 120,05 € 120,05 €", "Prices include tax.":
        assert words in pdf_text(data)
    assert len(PdfReader(io.BytesIO(data)).pages[0].images) == 1


def test_status_and_notes_stay_at_the_desk(quote, seller, client):
    url = f"/sales/quotes/{quote.pk}/"
    seller.post(url, {"do": "note", "note": "Haggles <i>"})
    page = seller.post(url, {"do": "lost"}, follow=True)
    assert ("Marked it as lost" in text(page), "Haggles <i>" in text(page), "Terms List" in text(page)) == (True,) * 3
    for public in quote.get_absolute_url(), f"/api/v1/quotes/{quote.token}":
        assert [word for word in ("Haggles", "lost") if word in text(client.get(public)).replace("localhost", "")] == []


def press(seller, page, **fields):
    """Post the whole page, as a browser does."""
    shown = {own.name: own.value() for name in ("terms", "note") for own in page.context[name]}
    shown = {name: value for name, value in shown.items() if value is not None}
    return seller.post(page.request["PATH_INFO"], shown | fields)


@pytest.mark.parametrize("button", [{"do": "note", "note": "Rang"}, {"do": "note"}, {"do": "won"}, {"again": "1"}])
def test_an_offer_that_is_being_typed_outlasts_the_other_buttons(quote, seller, button):
    typed = {"name-0": "Spring", "amount-0": "1.", "kind-1": "discount", "valid_until": "", "message": "Dear <b>"}
    page = press(seller, seller.get(f"/sales/quotes/{quote.pk}/"), **typed, **button)
    terms = page.context["terms"]
    assert ({name: terms[name].value() for name in typed}, terms.errors) == (typed, {})
    assert ("not saved yet" in text(page), Quote.objects.get().terms) == (True, {})
    assert press(seller, page, do="save", **{"amount-0": "1.50"}).status_code == 302
    assert Quote.objects.get().terms["message"] == "Dear <b>"


@pytest.mark.parametrize("button", [{"do": "save"}, {"do": "send", "amount-0": "ten"}, {"do": "won"}])
def test_so_does_a_note(quote, seller, button):
    page = press(seller, seller.get(f"/sales/quotes/{quote.pk}/"), note="Half a thought", **button)
    assert (page.context["note"]["note"].value(), "not saved yet" in text(page)) == ("Half a thought", False)
    assert not quote.notes.filter(is_written=True).exists()


def test_a_reload_adds_no_second_note_but_writing_it_again_does(quote, seller):
    url = f"/sales/quotes/{quote.pk}/"
    page = seller.get(url)
    assert [press(seller, page, do="note", note="No answer").status_code for _ in range(2)] == [302, 302]
    assert quote.notes.count() == 1
    press(seller, seller.get(url), do="note", note="No answer")
    assert quote.notes.count() == 2


def test_a_kept_offer_does_not_replace_somebody_elses_unasked(quote, seller):
    page = seller.get(f"/sales/quotes/{quote.pk}/")
    offer(seller, quote, "save", TEN_OFF)
    page = press(seller, page, do="won", message="Mine")
    assert press(seller, page, do="save").status_code == 409
