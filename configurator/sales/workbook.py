"""A quote as a workbook. Where it has several lines, each sheet's first column says which one a row is about."""

from collections.abc import Callable
from decimal import Decimal

from django.utils.timezone import localdate
from django.utils.translation import gettext as _

from catalog.formats.files.writers import Page, numeral
from catalog.models import Quote
from catalog.syntax.spelling import ERASED, spell, spell_amount
from configurator.language.locales import Locale
from configurator.sales.offers import Offer
from configurator.sales.summary import Summary, computed_rows, line_name, summaries_of, total_in_words

Rows = list[list[str]]


def quote_pages(quote: Quote, locale: Locale) -> list[Page]:
    summaries = summaries_of(quote, locale)

    def page(name: str, header: list[str], rows_of: Callable[[Summary], Rows]) -> list[Page]:
        if len(summaries) == 1:
            rows = [row[: len(header)] for row in rows_of(summaries[0])]
        else:
            header = [_("Position"), *header]
            rows = [
                [numeral(str(n)), *row][: len(header)] for n, own in enumerate(summaries, 1) for row in rows_of(own)
            ]
        return [Page(name, [header, *rows])] if rows else []

    pages = [Page(_("Quote"), _facts(quote, summaries), header=False)]
    if len(summaries) > 1:
        header = [_("Label"), _("Product"), _("Article number"), _("Quantity"), _("Price"), _("Total")]
        pages += page(_("Positions"), [*header, _("Currency")], _position_in_numbers)
    header = [_("Group"), _("Characteristic"), _("Value"), _("Name in the model"), _("Code")]
    pages += page(_("Configuration"), header, _configuration)
    pages += page(_("Price of one piece"), [_("Line"), _("Amount"), _("Currency")], _bill)
    header = [_("Item"), _("Quantity"), _("For one piece")]
    has_several = any(summary.quantity > 1 for summary in summaries)
    return pages + page(_("Bill of materials"), header if has_several else header[:2], _items)


def _facts(quote: Quote, summaries: list[Summary]) -> Rows:
    first, date = summaries[0], [_("Date"), f"{localdate(quote.created_at)}"]
    contact = [[_("Name"), quote.name], [_("Email"), quote.email], [_("Note"), quote.note]]
    offered = _offered(Offer.as_sent(quote), first.locale)
    if len(summaries) > 1:
        total = total_in_words(summaries, first.locale)
        return [[_("Quote"), quote.reference], date, *contact, [_("Total"), total], *offered]
    ((label, product, code, quantity, price, total),) = _position(first)
    facts = [[_("Quote"), quote.reference], [_("Product"), product], date, [_("Price"), price], *contact]
    facts += [[_("Quantity"), quantity], [_("Total"), total]]
    return facts + [row for row in ([_("Article number"), code], [_("Label"), label]) if row[1]] + offered


def _offered(offer: Offer, locale: Locale) -> Rows:
    rows = [list(row) for row in (*offer.given_prices(locale), *offer.rows(locale))]
    if rows:
        rows.append([_("Our offer"), offer.total_in_words(locale)])
    if offer.terms.valid_until:
        rows.append([_("Valid until"), str(offer.terms.valid_until)])
    return rows


def _position(summary: Summary) -> Rows:
    product = _("{product}, version {number}").format(product=summary.wording.name, number=summary.version.number)
    price = total = _("on request")
    if summary.total is not None:
        price, total = (
            f"{_amount(summary, own)} {summary.currency}" for own in (Decimal(summary.amount), summary.total)
        )
    return [[summary.label, product, summary.figures.code or "", str(summary.quantity), price, total]]


def _position_in_numbers(summary: Summary) -> Rows:
    ((label, product, code, quantity, price, total),) = _position(summary)
    if summary.total is not None:
        price, total = (numeral(spell_amount(own)) for own in (Decimal(summary.amount), summary.total))
    return [[label, product, code, numeral(quantity), price, total, summary.currency]]


def _amount(summary: Summary, amount: Decimal) -> str:
    return spell_amount(amount).replace(".", summary.locale.separator)


def _configuration(summary: Summary) -> Rows:
    wording, rows = summary.wording, []
    for own in summary.product.visible:
        value, group = summary.variant[own.name], wording.group(own) if own.group else ""
        code = ERASED if own.name in summary.erased else spell(value)
        rows.append([group, wording.title(own.name), wording.label(own.name, value), own.name, code])
    return rows + [[_("Calculated"), *row] for row in computed_rows(wording, summary.figures)]


def _bill(summary: Summary) -> Rows:
    lines = summary.lines if summary.bill else []
    return [[line_name(summary.wording, line), numeral(spell_amount(line.amount)), summary.currency] for line in lines]


def _items(summary: Summary) -> Rows:
    """As text, which programs that read these workbooks expect since format 1."""
    return [list(row) for row in summary.items]
