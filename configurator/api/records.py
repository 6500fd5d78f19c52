"""A quote as JSON, for the API and for webhooks."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from catalog.models import Quote, QuoteLine
from catalog.product.selling.figures import Figures
from catalog.syntax.numbers import plain
from catalog.syntax.spelling import spell_amount
from configurator.api import answers
from configurator.sales.offers import Offer, Sums
from configurator.sales.summary import Summary, line_name

Json = dict[str, Any]


def public_record(quote: Quote, site: str, *, private: bool = False) -> Json:
    """What anyone with its token gets. `site` is how its address starts."""
    lines = [_line(line, private) for line in quote.lines.all()]
    sent = Offer.as_sent(quote)
    return {
        "token": quote.token,
        "url": site + quote.get_absolute_url(),
        "reference": quote.reference,
        **lines[0],
        "lines": lines,
        "totals": _sums(sent.calculated),
        "offer": _offer(sent) if quote.sent_at else None,
    }


def desk_record(quote: Quote, site: str, *, private: bool = False) -> Json:
    return public_record(quote, site, private=private) | {
        "id": quote.pk,
        "status": quote.status,
        "contact": {"name": quote.name, "email": quote.email, "note": quote.note, "language": quote.language},
        "terms": _offer(Offer.at_the_desk(quote)),
        "created_at": moment(quote.created_at),
        "changed_at": moment(quote.changed_at),
        "sent_at": moment(quote.sent_at),
        "erased_at": moment(quote.erased_at),
    }


def notes(quote: Quote) -> list[Json]:
    return [{"author": own.author, "text": own.text, "created_at": moment(own.created_at)} for own in quote.notes.all()]


def moment(when: datetime | None) -> str | None:
    return None if when is None else when.isoformat().replace("+00:00", "Z")


def _line(line: QuoteLine, private: bool) -> Json:
    summary = Summary.of(line)
    product = summary.product.unveiled if private else summary.product
    return {
        "product": line.version.product.slug,
        "version": line.version.number,
        "label": line.label,
        "variant": {own.name: line.variant[own.name] for own in product.public if own.name in line.variant},
        "computed": answers.computed(Figures(product, summary.figures.answer)),
        "code": summary.figures.code,
        "quantity": line.quantity,
        "price": line.price or None,
        "breakdown": [
            {"name": line_name(summary.wording, own), "amount": spell_amount(own.amount)} for own in summary.lines
        ],
        "total": _amount(summary.total),
        "currency": summary.currency,
        "items": answers.items(summary.figures, line.quantity),
    }


def _offer(offer: Offer) -> Json:
    terms = offer.terms
    return {
        "adjustments": [
            {"name": own.name, "percent": plain(own.number)}
            if own.is_percent
            else {"name": own.name, "amount": spell_amount(own.number), "currency": own.currency}
            for own in terms.adjustments
        ],
        "prices": {str(position): spell_amount(price) for position, price in terms.prices.items()},
        "valid_until": terms.valid_until and terms.valid_until.isoformat(),
        "message": terms.message,
        "totals": _sums(offer.totals),
    }


def _amount(amount: Decimal | None) -> str | None:
    return None if amount is None else spell_amount(amount)


def _sums(sums: Sums) -> list[Json]:
    return [{"amount": spell_amount(total), "currency": currency} for currency, total in sums.items()]
