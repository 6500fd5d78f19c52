"""A quote as a workbook. Where it has several lines, each sheet's first column says which one a row is about."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.utils.timezone import localdate
from django.utils.translation import gettext as _

from catalog.formats.files.writers import Content, Numeral, Page, numeral
from catalog.models import Quote
from catalog.syntax.numbers import plain
from catalog.syntax.spelling import ERASED, spell, spell_amount
from configurator.language.locales import Locale
from configurator.sales.offers import Offer, Position, Sums, extra_name
from configurator.sales.summary import Summary, computed_rows, line_name, summaries_of

Row = list[Content]
Rows = list[Row]


def quote_pages(quote: Quote, locale: Locale, *, as_released: bool) -> list[Page]:
    """Programs written for format 1 expect text on the first sheet and in the bill of materials: `as_released`."""
    offer, summaries = Offer.as_sent(quote), summaries_of(quote, locale)
    facts, items = _facts(offer, summaries, locale), [_items(own) for own in summaries]
    if as_released:
        facts = [[label, " ".join(_as_text(cells, locale)).strip()] for label, *cells in facts]
        items = [[[*_as_text(row, locale)] for row in rows] for rows in items]

    pages = [Page(_("Quote"), facts, header=False)]
    if len(summaries) > 1:
        header = [_("Label"), _("Product"), _("Article number"), _("Quantity"), _("Price"), _("Total"), _("Currency")]
        positions = [[_position(*pair)] for pair in zip(offer.positions, summaries, strict=True)]
        pages += _page(_("Positions"), header, positions)
    header = [_("Group"), _("Characteristic"), _("Value"), _("Name in the model"), _("Code")]
    pages += _page(_("Configuration"), header, [_configuration(own) for own in summaries])
    header = [_("Line"), _("Amount"), _("Currency")]
    pages += _page(_("Price of one piece"), header, [_bill(own) for own in summaries])
    header = [_("Item"), _("Quantity"), _("For one piece")]
    has_several = any(summary.quantity > 1 for summary in summaries)
    return pages + _page(_("Bill of materials"), header if has_several else header[:2], items)


def _page(name: str, header: list[str], by_position: list[Rows]) -> list[Page]:
    """None if it would have no rows. Cells beyond the header are left out."""
    rows = by_position[0]
    if len(by_position) > 1:
        header = [_("Position"), *header]
        rows = [[number, *row] for number, own in enumerate(by_position, 1) for row in own]
    return [Page(name, [header, *(row[: len(header)] for row in rows)])] if rows else []


def _as_text(cells: Sequence[Content], locale: Locale) -> Iterable[str]:
    return (own.replace(".", locale.separator) if isinstance(own, Numeral) else f"{own}" for own in cells)


def _facts(offer: Offer, summaries: list[Summary], locale: Locale) -> Rows:
    quote = offer.quote
    day: Row = [_("Date"), localdate(quote.created_at)]
    contact: Rows = [[_("Name"), quote.name], [_("Email"), quote.email], [_("Note"), quote.note]]
    rows: Rows = [[_("Quote"), quote.reference]]
    if len(summaries) > 1:
        rows += [day, *contact]
    else:
        (position,), (summary,) = offer.positions, summaries
        price: Row = [_("Price"), _amount(position.price)]
        if position.price is not None:
            price.append(position.currency)
        rows += [[_("Product"), _product(summary)], day, price, *contact, [_("Quantity"), position.quantity]]
        if summary.figures.code:
            rows.append([_("Article number"), summary.figures.code])
        if summary.label:
            rows.append([_("Label"), summary.label])
    return rows + _offered(offer, locale)


def _offered(offer: Offer, locale: Locale) -> Rows:
    """The same lines as under the positions of the PDF."""
    rows: Rows = []
    if offer.extras:
        rows += _sums(_("Subtotal"), offer.subtotals, offer)
        rows += ([extra_name(own, locale), _amount(own.amount), own.currency] for own in offer.extras)
    rows += _sums(_("Total"), offer.totals, offer)
    if offer.terms.valid_until:
        rows.append([_("Valid until"), offer.terms.valid_until])
    return rows


def _sums(label: str, sums: Sums, offer: Offer) -> Rows:
    """One row for each currency."""
    rows: Rows = [[label, _amount(total), currency] for currency, total in sums.items()]
    if not rows:
        return [[label, _("on request")]]
    if offer.lacks_prices:
        rows[-1].append("+ " + _("prices on request"))
    return rows


def _position(position: Position, summary: Summary) -> Row:
    amounts = [_amount(position.price), _amount(position.total), position.currency]
    return [summary.label, _product(summary), summary.figures.code or "", position.quantity, *amounts]


def _product(summary: Summary) -> str:
    return _("{product}, version {number}").format(product=summary.wording.name, number=summary.version.number)


def _amount(amount: Decimal | None) -> str:
    return _("on request") if amount is None else numeral(spell_amount(amount))


def _configuration(summary: Summary) -> Rows:
    wording = summary.wording
    rows: Rows = []
    for own in summary.product.visible:
        value, group = summary.variant[own.name], wording.group(own) if own.group else ""
        code = ERASED if own.name in summary.erased else spell(value)
        rows.append([group, wording.title(own.name), wording.label(own.name, value), own.name, code])
    rows += ([_("Calculated"), *row] for row in computed_rows(wording, summary.figures))
    return rows


def _bill(summary: Summary) -> Rows:
    lines = summary.lines if summary.bill else []
    return [[line_name(summary.wording, line), _amount(line.amount), summary.currency] for line in lines]


def _items(summary: Summary) -> Rows:
    return [[name, numeral(plain(in_all)), numeral(plain(each))] for name, in_all, each in summary.item_quantities]
