"""Mails and webhooks, to a real mail server and receiver."""

from datetime import timedelta

import pytest
from django.utils import timezone

from catalog.jobs import outbox, sending
from catalog.models import Job, Quote
from catalog.worker import pruning
from configurator.deliveries import attempts
from configurator.security.throttle import RECEIPTS
from tests.configurator.sales.helpers import WHO, deliver, offer, pdf_text, requested, sign
from tests.helpers import text

deliveries = Job.objects.filter(kind__in=Job.DELIVERIES)


@pytest.fixture(autouse=True)
def product(publish):
    return publish(sign(), "sign")


def body(mail):
    return mail.get_body().get_content().replace("\r\n", "\n")


def later():
    deliveries.update(due_at=timezone.now())


def test_sales_hears_all_and_a_stranger_nothing_that_was_typed(client, mail_server, settings):
    settings.ALLOWED_HOSTS, client.defaults["HTTP_HOST"] = ["*"], "typed.example"
    quote = requested(client, "lang=de&c=Metal:Steel,Engraving:Aunt+Ada", name="Zoë\nBcc: x@example.com")
    deliver()
    (told,), (receipt,) = mail_server.to("sales@shop.example"), mail_server.to(WHO["email"])
    assert (len(mail_server.mails), told["Bcc"], told["Reply-To"]) == (2, None, WHO["email"])
    for words in (
        "Name: Zoë Bcc: x@example.com",
        "> Ring twice <b>",
        "Engraving: Aunt Ada",
        f"/sales/quotes/{quote.pk}/",
    ):
        assert words in body(told)
    assert (receipt["Subject"], "1 × Schild" in body(receipt)) == (f"Ihre Anfrage {quote.reference}", True)
    assert f"{settings.SITE_URL}/q/{quote.token}/" in body(receipt)
    assert [word for word in ("Zo", "Ring", "Aunt", "typed") if word in f"{receipt.items()} {body(receipt)}"] == []


def test_one_mailbox_gets_few_receipts(client, mail_server):
    for number in range(RECEIPTS.most + 2):
        requested(client, email=f"Zoe+{number}@example.com")
    titles = list(deliveries.values_list("title", flat=True))
    assert (titles.count("Receipt to the customer"), titles.count("Mail to sales")) == (
        RECEIPTS.most,
        RECEIPTS.most + 2,
    )


def test_the_offer_goes_out_as_it_was_sent(client, seller, mail_server):
    quote = requested(client, "lang=fr&c=Metal:Steel,Engraving:A")
    offer(seller, quote, "send", ("discount", "", "0.05"), message="Bonjour")
    offer(seller, quote, "send", ("discount", "", "50.05"))
    deliver()
    _, first, second = mail_server.to(WHO["email"])
    assert (first["Subject"], body(first)[:7]) == (f"Votre devis {quote.reference}", "Bonjour")
    for mail, total in (first, "100,00"), (second, "50,00"):
        (attached,) = mail.iter_attachments()
        assert (total in body(mail), f"Total {total} €" in pdf_text(attached.get_content())) == (True, True)


def test_a_quote_and_its_deliveries_are_stored_together_or_not_at_all(client, mail_server, receiver, monkeypatch):
    monkeypatch.setattr(outbox, "mail", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        requested(client)
    assert (Quote.objects.count(), deliveries.count()) == (0, 0)
    monkeypatch.undo()
    assert requested(client) == requested(client)
    assert (deliveries.count(), mail_server.mails, receiver.requests) == (3, [], [])


def test_a_webhook_is_retried_with_backoff_under_one_id_and_follows_no_redirect(client, seller, receiver):
    receiver.answers, quote, pauses = [500, 307], requested(client), []
    for cause in "The receiver answered 500.", "Redirects are not followed":
        later()
        deliver()
        deliver()  # a second message for it must not cut the pause short
        pauses.append(deliveries.get().due_at - timezone.now())
        assert cause in text(seller.get("/sales/deliveries/?troubled"))
    assert pauses[0] <= attempts.FIRST_PAUSE < pauses[1]
    seller.post(f"/sales/quotes/{quote.pk}/", {"do": "won"})
    later()
    deliver()
    assert (len(receiver.requests), len(set(receiver.requests[:3]))) == (4, 1)
    assert {path for path, _, _ in receiver.requests} == {"/hook?for=varitab"}
    created, updated = receiver.taken
    assert [(own["type"], own["data"]["status"]) for own in receiver.taken] == [
        ("quote.created", "new"),
        ("quote.updated", "won"),
    ]
    assert (created["data"]["contact"]["name"], updated["data"]["lines"][0]["price"]) == (WHO["name"], "100.05")
    assert "Hushworks" not in str(receiver.taken)


def test_publishing_is_told_once(publish, receiver, modeler):
    publish(sign(), "sign")
    modeler.post("/workbench/sign/versions/2/publish/")
    deliver()
    assert [(own["type"], own["data"]) for own in receiver.taken] == [
        ("version.published", {"product": "sign", "name": "Sign", "version": 2})
    ]


def test_what_was_given_up_is_kept_and_can_be_sent_again(client, seller, mail_server, modeler):
    mail_server.stop()
    requested(client)
    for _ in range(attempts.MOST_FAILURES):
        later()
        deliver()
    deliveries.update(created_at=timezone.now() - timedelta(days=400))
    pruning.tidy()
    assert text(seller.get("/sales/deliveries/")).count("Given up") == 2
    assert "failed" not in text(modeler.get("/workbench/sign/progress/"))
    mail_server.start()
    seller.post("/sales/deliveries/", {"again": "troubled"})
    deliver()
    seller.post("/sales/deliveries/", {"again": deliveries.first().pk})
    deliver()
    first, again = mail_server.to(WHO["email"])
    assert (len(mail_server.mails), first["Message-ID"]) == (3, again["Message-ID"])


@pytest.mark.parametrize(("refusal", "state"), [("450 Try later", "queued"), ("550 No such user", "failed")])
def test_only_a_lasting_refusal_ends_the_tries(client, mail_server, refusal, state):
    mail_server.refusal = refusal
    requested(client)
    deliver()
    assert {(job.state, refusal in job.problems[0]) for job in deliveries.all()} == {(state, True)}


def test_dying_workers_never_end_a_delivery(client, receiver):
    requested(client)
    deliveries.update(state="running", attempts=9, heartbeat_at=timezone.now() - timedelta(hours=1))
    sending.requeue_orphans()
    deliver()
    assert len(receiver.taken) == 1
