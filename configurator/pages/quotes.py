"""Requesting a quote, for one configuration or for the basket, and reading it."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.timezone import localdate
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from catalog.formats.files.writers import XLSX, write_xlsx
from catalog.models import Quote
from catalog.releases import versions
from catalog.web.downloads import attachment
from configurator.language.locales import Locale
from configurator.language.requests import asked_language, in_customers_language, locale_of
from configurator.pages import links
from configurator.pages.basket import summary_of
from configurator.pages.board.stage import Stage, stage_of
from configurator.pages.embedding import embedding, told
from configurator.pages.shop import customer_page, own_url, shop_page
from configurator.pages.visit import Visit
from configurator.sales import baskets, requests
from configurator.sales.offers import Offer
from configurator.sales.summary import Summary, summaries_of, total_in_words
from configurator.sales.workbook import quote_pages
from configurator.security.origin import from_this_site
from configurator.security.visibility import visible_version


@from_this_site
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@customer_page
def request_quote(request: HttpRequest, slug: str) -> HttpResponse:
    version = visible_version(request, slug, request.GET.get("v"))
    visit = Visit.read(versions.load(version.pk), request.GET, locale_of(request))
    query = links.parameters(visit.product, version.key, visit.choices, visit.quantity)
    context = {"back": own_url(request, "configure", slug, query=query), "dropped_hidden": visit.dropped_hidden}
    return _request(
        request, lambda: [requests.summary_for(version, visit.choices, visit.quantity, visit.locale)], context
    )


@from_this_site
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@customer_page
def request_for_basket(request: HttpRequest) -> HttpResponse:
    basket, lines = baskets.basket_of(request), baskets.lines_of(request)
    if basket is None or not lines:
        if basket and basket.quote and request.method == "POST":
            return redirect(own_url(request, "quote", basket.quote.token))
        return redirect(own_url(request, "basket"))

    def empty(quote: Quote) -> None:
        basket.quote = quote
        basket.save(update_fields=["quote"])
        basket.lines.filter(pk__in=[line.pk for line in lines]).delete()

    context = {"back": own_url(request, "basket"), "is_basket": True}
    return _request(request, lambda: [summary_of(line, locale_of(request)) for line in lines], context, empty)


def _request(
    request: HttpRequest,
    summarise: Callable[[], list[Summary]],
    context: dict[str, Any],
    after: Callable[[Quote], None] = lambda quote: None,
) -> HttpResponse:
    form = requests.ContactForm(request.POST if request.method == "POST" else None, label_suffix="")
    context["form"] = form
    try:
        summaries = summarise()
        context |= _lines(request, summaries) | {"seen": requests.fingerprint(summaries, {})}
        if form.is_valid():
            if request.POST.get("seen", context["seen"]) != context["seen"]:
                raise requests.QuoteRefused(
                    _("your basket has changed meanwhile; check it here, then send the request again"), 409
                )
            quote = requests.submit(request, summaries, form.cleaned_data)[0]
            after(quote)
            return redirect(own_url(request, "quote", quote.token))
        for summary in summaries:
            requests.ensure_on_sale(request, summary.version)
    except requests.QuoteRefused as refusal:
        return shop_page(request, "request_quote", context | {"refusal": refusal}, refusal.status)
    return shop_page(request, "request_quote", context)


def _lines(request: HttpRequest, summaries: list[Summary]) -> dict[str, Any]:
    lines: list[tuple[Summary, Stage | None]] = [
        (own, stage_of(own.version, own.wording, own.figures.answer)) for own in summaries
    ]
    return {"lines": lines, "total": total_in_words(summaries, locale_of(request))}


@require_safe
@never_cache
@in_customers_language
def quote(request: HttpRequest, token: str) -> HttpResponse:
    stored, locale = get_object_or_404(Quote, token=token), locale_of(request)
    offer = Offer.as_sent(stored)
    valid_until, url = offer.terms.valid_until, settings.SITE_URL + stored.get_absolute_url()
    context = _lines(request, summaries_of(stored, locale)) | {
        "quote": stored,
        "date": locale.date(localdate(stored.created_at)),
        "workbook": own_url(request, "quote-workbook", token, query={"cells": "typed"}),
        "pdf": own_url(request, "quote-pdf", token),
        "own_page": links.url(stored.get_absolute_url(), asked_language(request)),
        "message": offer.terms.message,
        "valid_until": valid_until and locale.date(valid_until),
        "has_expired": offer.has_expired,
        "sums": [*offer.given_prices(locale), *offer.rows(locale)],
        "total": offer.total_in_words(locale),
        "told": told("quote", {"reference": stored.reference, "url": url}) if embedding(request) else "",
    }
    return shop_page(request, "quote", context)


@require_safe
@never_cache
@in_customers_language
def quote_workbook(request: HttpRequest, token: str) -> HttpResponse:
    stored = get_object_or_404(Quote, token=token)
    pages = quote_pages(stored, locale_of(request), as_released=request.GET.get("cells") != "typed")
    return attachment(write_xlsx(pages), f"quote-{stored.reference}.xlsx", XLSX)


@require_safe
@never_cache
@in_customers_language
def quote_pdf(request: HttpRequest, token: str) -> HttpResponse:
    stored = get_object_or_404(Quote, token=token)
    return pdf_download(Offer.as_sent(stored), locale_of(request))


def pdf_download(offer: Offer, locale: Locale) -> HttpResponse:
    from configurator.sales.pdf import offer_pdf  # its libraries would add to every web process's start and memory

    return attachment(offer_pdf(offer, locale), f"quote-{offer.quote.reference}.pdf", "application/pdf")
