"""The three mails. All are plain text, and no header holds a customer's words but for their address."""

from collections.abc import Iterator
from email.utils import format_datetime, formataddr, parseaddr
from smtplib import SMTPException, SMTPRecipientsRefused
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.models import Job, Quote, Shop
from configurator.deliveries.failures import Undelivered
from configurator.language.locales import AS_WRITTEN, Locale
from configurator.sales.announcing import as_it_was
from configurator.sales.offers import Offer, Terms
from configurator.sales.summary import summaries_of


def send(job: Job) -> None:
    if not settings.EMAIL_URL:
        raise Undelivered("The worker has no EMAIL_URL.")
    assert job.quote is not None
    message = _LETTERS[job.parameters["letter"]](job.quote, job.parameters["facts"])
    name, address = parseaddr(settings.DEFAULT_FROM_EMAIL)
    message.from_email = formataddr((name or Shop.current().name, address))
    message.extra_headers |= {
        "Message-ID": f"<{job.parameters['id']}@{urlsplit(settings.SITE_URL).hostname}>",
        "Date": format_datetime(job.created_at),
    }
    try:
        message.send()
    except SMTPRecipientsRefused as error:
        code, words = next(iter(error.recipients.values()))
        cause = f"The mail server refused the address: {code} {words.decode(errors='replace')}"
        raise Undelivered(cause, is_final=code >= 500) from None
    except SMTPException as error:
        raise Undelivered(f"The mail server did not take it: {error}") from None
    except OSError as error:
        raise Undelivered(f"The mail server could not be reached: {error}") from None
    except ValueError as error:
        raise Undelivered(f"An address cannot be used in a mail: {error}", is_final=True) from None


def _request(quote: Quote, facts: dict[str, Any]) -> EmailMessage:
    if not settings.SALES_EMAIL:
        raise Undelivered("The worker has no SALES_EMAIL.")
    total = Offer(quote, Terms()).total_in_words(AS_WRITTEN)
    paragraphs = [
        f"A new quote request is at the sales desk:\n{settings.SITE_URL}{reverse('desk:quote', args=[quote.pk])}",
        f"Name: {quote.name}\nEmail: {quote.email}\nLanguage: {quote.language}",
        "\n".join(f"> {line}" for line in quote.note.splitlines()),
        *_positions(quote),
        f"Total: {total}",
    ]
    subject = f"Quote request {quote.reference}: {quote.version.name}, {total}"
    return EmailMessage(subject, _text(paragraphs), to=settings.SALES_EMAIL, reply_to=[quote.email])


def _positions(quote: Quote) -> Iterator[str]:
    for own in summaries_of(quote):
        heading = [f"{own.quantity} × {own.wording.name}", own.label, own.figures.code, own.total_price]
        rows = (f"  {title}: {label}" for _group, group in own.groups for title, label in group)
        yield "\n".join([" · ".join(filter(None, heading)), *rows])


def _receipt(quote: Quote, facts: dict[str, Any]) -> EmailMessage:
    """It goes to whatever address was typed, so it holds nothing else that was: no name, note, label or free text."""
    locale = Locale(quote.language)
    with translation.override(locale.language):
        paragraphs = [
            _("Thank you for your request. We will get back to you shortly."),
            "\n".join(f"{own.quantity} × {own.wording.name}" for own in summaries_of(quote, locale)),
            _link(quote),
            _("If you did not ask for this, please ignore this mail."),
            _signature(),
        ]
        subject = _("Your request {reference}").format(reference=quote.reference)
    headers = {"Auto-Submitted": "auto-generated"}
    return EmailMessage(subject, _text(paragraphs), to=[quote.email], reply_to=settings.SALES_EMAIL, headers=headers)


def _offer(quote: Quote, facts: dict[str, Any]) -> EmailMessage:
    from configurator.sales.pdf import offer_pdf  # its libraries would add to every worker's start and memory

    offer, locale = Offer.as_sent(as_it_was(quote, facts)), Locale(quote.language)
    with translation.override(locale.language):
        figures = [_("Total: {total}").format(total=offer.total_in_words(locale))]
        if offer.terms.valid_until:
            figures.append(_("Valid until {date}").format(date=locale.date(offer.terms.valid_until)))
        paragraphs = [
            offer.terms.message or _("Thank you for your request. Our offer is attached."),
            "\n".join(figures),
            _link(quote),
            _signature(),
        ]
        subject = _("Your quote {reference}").format(reference=quote.reference)
        attached = f"quote-{quote.reference}.pdf", offer_pdf(offer, locale), "application/pdf"
    return EmailMessage(
        subject, _text(paragraphs), to=[quote.email], reply_to=settings.SALES_EMAIL, attachments=[attached]
    )


def _link(quote: Quote) -> str:
    return _("You can read it here:") + f"\n{settings.SITE_URL}{quote.get_absolute_url()}?lang={quote.language}"


def _signature() -> str:
    shop = Shop.current()
    return f"-- \n{shop.name}\n{shop.address}".rstrip()


def _text(paragraphs: list[str]) -> str:
    return "\n\n".join(filter(None, paragraphs)) + "\n"


_LETTERS = {"request": _request, "receipt": _receipt, "offer": _offer}
