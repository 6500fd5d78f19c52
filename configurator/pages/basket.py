"""The basket: configured lines of any products."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from catalog.models import Basket, BasketLine
from catalog.models.quotes import LABEL_LENGTH
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import line as tidy_line
from catalog.syntax.text import printable
from configurator.language.locales import Locale
from configurator.language.requests import locale_of
from configurator.pages import links, moving
from configurator.pages.board.stage import Stage, stage_of
from configurator.pages.entries import typed_quantity
from configurator.pages.shop import customer_page, own_url, shop_page
from configurator.pages.visit import Visit
from configurator.sales import baskets, requests
from configurator.sales.summary import Summary, total_in_words
from configurator.security.origin import from_this_site
from configurator.security.visibility import visible_version


@dataclass
class Row:
    """A line as the page shows it. `quantity` and `label` are as they were typed."""

    line: BasketLine
    quantity: str
    label: str
    mistake: str = ""
    summary: Summary | None = None
    stage: Stage | None = None
    # Whether some version of its product is on sale to this customer.
    is_sold: bool = True

    @property
    def is_current(self) -> bool:
        return self.is_sold and self.line.version.is_on_sale


def _visit(line: BasketLine, locale: Locale) -> Visit:
    product = versions.load(line.version_id)
    return Visit(product, links.read_choices(product, line.choices), quantity=line.quantity, locale=locale)


def summary_of(line: BasketLine, locale: Locale) -> Summary:
    summary = requests.summary_for(line.version, _visit(line, locale).choices, line.quantity, locale)
    summary.label = line.label
    return summary


@from_this_site
@require_POST
@customer_page
def add(request: HttpRequest, slug: str) -> HttpResponse:
    """Add the configuration in the address, or put it in the place of the line that is being edited."""
    version = visible_version(request, slug, request.GET.get("v"))
    visit = Visit.read(versions.load(version.pk), request.GET, locale_of(request))
    edited = baskets.edited_line(request, slug)
    line = edited or BasketLine()
    line.version, line.quantity = version, visit.quantity
    line.choices = links.write_choices(visit.product, visit.choices)
    try:
        requests.summary_for(version, visit.choices, visit.quantity, visit.locale)
        requests.ensure_on_sale(request, version)
        own = baskets.open_basket(request)
        if edited:
            _store(line, "version", "choices", "quantity")
        else:
            baskets.add(own, line)
    except requests.QuoteRefused as refusal:
        back = own_url(request, "configure", slug, query=request.GET.dict())
        return shop_page(request, "refused", {"refusal": refusal, "back": back}, refusal.status)
    return baskets.remember(own, redirect(own_url(request, "basket") + f"#line-{line.pk}"))


@from_this_site
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@customer_page
def basket(request: HttpRequest) -> HttpResponse:
    """It is one form, so whichever button is pressed, all that was typed is kept."""
    rows = [Row(line, str(line.quantity), line.label) for line in baskets.lines_of(request)]
    if request.method != "POST" or not rows:
        return _page(request, rows)
    for row in rows:
        _take_typing(request, row)
    if any(row.mistake for row in rows):
        # htmx shows no answer that is an error.
        return _page(request, rows, status=200 if "HX-Request" in request.headers else 422)
    own = rows[0].line.basket
    try:
        return baskets.remember(own, redirect(_act(request, own, [row.line for row in rows])))
    except requests.QuoteRefused as refusal:
        return _page(request, rows, refusal, refusal.status)


def _page(request: HttpRequest, rows: list[Row], refusal: Exception | None = None, status: int = 200) -> HttpResponse:
    summaries = [summary_of(row.line, locale_of(request)) for row in rows]
    for row, summary in zip(rows, summaries, strict=True):
        row.summary, row.stage = summary, stage_of(summary.version, summary.wording, summary.figures.answer)
        row.is_sold = requests.is_sold(request, row.line.version.product)
    context = {
        "rows": rows,
        "total": total_in_words(summaries, locale_of(request)),
        "is_current": all(row.is_current for row in rows),
        "refusal": refusal,
        "label_length": LABEL_LENGTH,
    }
    return shop_page(request, "basket", context, status)


def _take_typing(request: HttpRequest, row: Row) -> None:
    line = row.line
    row.quantity = printable(request.POST.get(f"quantity-{line.pk}", row.quantity))
    row.label = printable(request.POST.get(f"label-{line.pk}", row.label))
    try:
        if len(row.label) > LABEL_LENGTH:
            raise Unreadable(_("A label has at most {most} characters.").format(most=LABEL_LENGTH))
        typed = typed_quantity(locale_of(request), row.quantity), tidy_line(row.label)[:LABEL_LENGTH]
    except Unreadable as error:
        row.mistake = str(error)
        return
    if typed != (line.quantity, line.label):
        line.quantity, line.label = typed
        _store(line, "quantity", "label")


def _store(line: BasketLine, *fields: str) -> None:
    """A line that another tab has removed meanwhile stays removed."""
    BasketLine.objects.filter(pk=line.pk).update(**{name: getattr(line, name) for name in fields})
    baskets.touch(line.basket)


def _act(request: HttpRequest, own: Basket, lines: list[BasketLine]) -> str:
    """Do what the pressed button says, and return where to go."""
    verb, _space, number = request.POST.get("do", "").partition(" ")
    line = next((line for line in lines if str(line.pk) == number), None)
    if verb == "quote":
        return own_url(request, "basket-quote")
    if verb == "shop":
        return own_url(request, "products")
    if line is None:
        return own_url(request, "basket")
    if verb == "edit" or (verb == "update" and not _move_to_current(request, line)):
        visit = _visit(line, locale_of(request))
        query = links.parameters(visit.product, line.version.key, visit.choices, line.quantity)
        return own_url(request, "configure", line.version.product.slug, query=query | {"line": number})
    if verb == "copy":
        baskets.add(own, line)
    elif verb == "remove":
        line.delete()
        return own_url(request, "basket")
    return own_url(request, "basket") + f"#line-{line.pk}"


def _move_to_current(request: HttpRequest, line: BasketLine) -> bool:
    """Only if the product stays the same; any other move is the customer's to make."""
    current, locale = line.version.product.published, locale_of(request)
    if current is None or not requests.is_sold(request, line.version.product):
        return False
    product, choices = versions.load(current.pk), moving.move(_visit(line, locale), current, {})["unchanged"]
    if choices is None:
        return False
    try:
        requests.summary_for(current, choices, line.quantity)
    except (requests.QuoteRefused, Unreadable):
        return False
    line.version, line.choices = current, links.write_choices(product, choices)
    _store(line, "version", "choices")
    return True
