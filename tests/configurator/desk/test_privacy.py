"""Erasing personal data."""

import io
import json
from datetime import timedelta

import pytest
from django.apps import apps
from django.utils import timezone
from openpyxl import load_workbook

from catalog.analyses.impact import impact
from catalog.analyses.orders import check_orders
from catalog.models import Quote
from catalog.product.compiling import quietly
from catalog.worker.questions import stored_quotes
from configurator.desk.terms import stamp
from configurator.sales import erasing
from tests.configurator.pages.customer import element
from tests.configurator.sales.helpers import WHO, deliver, offer, pdf_text, requested, sign
from tests.helpers import configurable, read, text, work


def stored_text():
    rows = [list(model.objects.values()) for model in apps.get_app_config("catalog").get_models()]
    return json.dumps(rows, default=str, ensure_ascii=False)


def test_nothing_personal_is_left_in_the_database_and_the_quote_still_reads(
    publish, client, seller, modeler, mail_server, receiver
):
    product = publish(sign(), "sign")
    client.post("/p/sign/basket/?c=Metal:Steel,Engraving:Aunt+Ada")
    line = client.get("/basket/").context["rows"][0].line
    client.post("/basket/", {f"label-{line.pk}": "Zoë's porch"})
    client.post("/basket/quote/", WHO)
    quote, other = (
        Quote.objects.get(),
        requested(client, "c=Metal:Brass,Engraving:B", name="B", email="b@example.com", note=""),
    )
    seller.post(f"/sales/quotes/{quote.pk}/", {"do": "note", "note": "Zoë rang"})
    offer(seller, quote, "send", ("discount", "For Zoë", "5"), message="Dear Zoë")
    mail_server.refusal, receiver.answers = "550 zoe@example.com is unknown", [500] * 9
    deliver()
    mail_server.refusal, other_mails = "", other.deliveries.filter(kind="mail")
    other_mails.update(problems=[])
    modeler.post(
        "/workbench/sign/ask/", {"analysis": "what-if", "old": product.published_id, "version": product.published_id}
    )
    work()

    asked = {"do": "erase", "email": "ZOE@example.com"}
    assert (quote.reference in text(seller.post("/sales/privacy/", asked)), "Zoë" in stored_text()) == (True, True)
    assert "of 1 quote." in text(seller.post("/sales/privacy/", asked | {"confirmed": ""}, follow=True))
    assert [
        word for word in ("Zoë", "zoe@", "Ring twice", "Aunt Ada", quote.fingerprint) if word in stored_text()
    ] == []
    assert Quote.objects.get(pk=other.pk).email == "b@example.com"
    page = client.get(quote.get_absolute_url())
    assert (element(page, "sum"), "Engraving (erased)" in text(page), quote.reference in text(page)) == (
        "€95.05",
        True,
        True,
    )
    assert "Discount −€5.00" in pdf_text(seller.get(f"/sales/quotes/{quote.pk}/offer.pdf").content)
    assert "has been erased" in text(offer(seller, quote, "send", seen=stamp(Quote.objects.get(pk=quote.pk))))

    receiver.answers = []
    seller.post("/sales/deliveries/", {"again": "troubled"})
    deliver()
    assert "Zoë" not in json.dumps(receiver.taken, ensure_ascii=False)
    assert receiver.taken[-1]["data"]["erased_at"]


def test_the_retention_counts_from_the_last_change_and_asks_first(publish, client, seller):
    publish(sign(), "sign")
    old, touched = requested(client), requested(client, name="Touched")
    Quote.objects.update(changed_at=timezone.now() - timedelta(days=31))
    seller.post(f"/sales/quotes/{touched.pk}/", {"do": "note", "note": "Still talking"})
    assert "of 1 quote is due" in text(seller.post("/sales/privacy/", {"do": "retain", "days": 30}))
    erasing.erase_expired()
    assert not Quote.objects.exclude(erased_at=None).exists()
    seller.post("/sales/privacy/", {"do": "retain", "days": 30, "confirmed": ""})
    erasing.erase_expired()
    assert dict(Quote.objects.values_list("pk", "name")) == {old.pk: "", touched.pk: "Touched"}
    assert requested(client).pk not in (old.pk, touched.pk)


def plate(price=10, rooms="*"):
    form = [7, r"[\pL\d ]+"] if rooms == "*" else ["", ""]
    return {
        "Model": [["Currency", "EUR"], ["Base price", price], ["Article number", "P-{Room}"]],
        "Characteristics": [["Name", "Type", "Values", "Max length", "Pattern"], ["Room", "text", rooms, *form]],
    }


@pytest.fixture
def erased(publish, client):
    publish(plate(), "plate")
    quote = requested(client, "c=Room:Küche+1", "plate")
    erasing.erase(Quote.objects.all(), "test")
    return quote


def test_an_erased_text_breaks_no_quote_while_any_text_is_sold(erased):
    def summary(new):
        old, quotes = configurable(read(plate())), stored_quotes(erased.version.product)
        return " ".join(impact(old, configurable(read(new)), quotes, quietly).summary)

    assert "Stored quotes that break: 0 of 1. Stored quotes that would now cost something else: 1." in summary(
        plate(12)
    )
    assert "Stored quotes that break: 1 of 1." in summary(plate(rooms="Hall; Attic"))


def test_an_order_with_an_erased_text_is_valid_but_nobody_can_order_that_text(erased, ask):
    result = check_orders(configurable(read(plate())), "orders.csv", b"Room\n(erased)\n(other)\n")
    assert [row[1] for row in result.sections[0].rows[1:]] == ["valid", "invalid"]
    ask(erased.version.product, "configure", 422, choices=[{"characteristic": "Room", "value": "(erased)"}])


@pytest.mark.parametrize(("language", "word"), [("en", "(erased)"), ("de", "(gelöscht)"), ("fr", "(effacé)")])
def test_customers_read_of_an_erased_text_in_their_language_and_programs_do_not(erased, client, language, word):
    page, pdf, workbook = (
        client.get(erased.get_absolute_url() + name, {"lang": language}) for name in ("", "quote.pdf", "quote.xlsx")
    )
    for shown in text(page), pdf_text(pdf.content):
        assert (f"Room {word}" in shown, f"P-{word}" in shown) == (True, True)
    assert list(load_workbook(io.BytesIO(workbook.content)).worksheets[1].values)[1][2:] == (word, "Room", "(erased)")
    record = client.get(f"/api/v1/quotes/{erased.token}", headers={"Accept-Language": language}).json()
    assert (record["variant"], record["code"]) == ({"Room": "(erased)"}, "P-(erased)")


def test_a_customer_who_types_the_same_word_keeps_it(publish, client):
    publish(sign(), "sign")
    quote = requested(client, "c=Metal:Steel,Engraving:(erased)")
    assert "Engraving (erased)" in text(client.get(quote.get_absolute_url(), {"lang": "de"}))
