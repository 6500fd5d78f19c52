"""Erasing personal data."""

import json
from datetime import timedelta

from django.apps import apps
from django.utils import timezone

from catalog.models import Quote
from configurator.desk.terms import stamp
from configurator.sales import erasing
from tests.configurator.pages.customer import element
from tests.configurator.sales.helpers import WHO, deliver, offer, pdf_text, requested, sign
from tests.helpers import text, work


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
