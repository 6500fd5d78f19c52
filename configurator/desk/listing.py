"""Many quotes as one workbook, with numbers and dates that a spreadsheet can work with."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.timezone import localdate

from catalog.formats.files.writers import Content, Page
from catalog.models import Quote, QuoteLine
from catalog.syntax import limits
from configurator.language.locales import ENGLISH
from configurator.sales.offers import Offer, Position
from configurator.sales.summary import Summary

MOST_EXPORTED = 5_000
Row = list[Content]

_OF_QUOTES: Row = ["Reference", "Date", "Status", "Name", "Email", "Language", "Note"]
_OF_QUOTES += [
    "Currency",
    "Calculated",
    "Total at the desk",
    "Discounts and added lines",
    "Valid until",
    "Sent on",
    "Total as sent",
]
_OF_POSITIONS: Row = ["Reference", "Position", "Label", "Product", "Version", "Article number", "Configuration"]
_OF_POSITIONS += ["Quantity", "Price", "Total", "Currency"]


def listing_pages(quotes: QuerySet[Quote]) -> list[Page]:
    offers = [Offer.at_the_desk(quote) for quote in quotes.prefetch_related("lines__version")]
    lines = [pair for offer in offers for pair in zip(offer.quote.lines.all(), offer.positions, strict=True)]
    # Version by version, so that each is opened once.
    rows = {line.pk: _position(line, own) for line, own in sorted(lines, key=lambda pair: pair[0].version_id)}
    return [
        Page("Quotes", [_OF_QUOTES, *(row for offer in offers for row in _quote(offer))]),
        Page("Positions", [_OF_POSITIONS, *(rows[line.pk] for line, _ in lines)]),
    ]


def _quote(offer: Offer) -> Iterator[Row]:
    """One row for each of its currencies."""
    quote = offer.quote
    start: Row = [quote.reference, localdate(quote.created_at), quote.status, quote.name, quote.email, quote.language]
    extras = "; ".join(f"{name}: {amount}" for name, amount in offer.rows(ENGLISH)[1:])
    for currency in offer.currencies:
        amounts: Row = [offer.calculated.get(currency, ""), offer.totals.get(currency, "")]
        sent: Row = ["", ""]
        if quote.sent_at:
            sent = [localdate(quote.sent_at), Offer.as_sent(quote).totals.get(currency, "")]
        yield [*start, quote.note, currency, *amounts, extras, offer.terms.valid_until or "", *sent]


def _position(line: QuoteLine, position: Position) -> Row:
    summary = Summary.of(line)
    configuration = summary.in_short
    if len(configuration) > limits.CELL_LENGTH // 2:
        configuration = "Too long for a cell; see the quote."
    product: Row = [line.version.name, line.version.number or "", summary.figures.code or "", configuration]
    amounts: Row = ["" if own is None else own for own in (position.price, position.total)]
    return [line.quote.reference, position.number, line.label, *product, line.quantity, *amounts, position.currency]
