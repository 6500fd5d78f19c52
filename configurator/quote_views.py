from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from catalog import versions
from catalog.downloads import attachment
from catalog.formats.writers import XLSX, write_xlsx
from catalog.models import Quote
from configurator import links, quotes
from configurator.lookup import customer_page, visible_version


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@customer_page
def request_quote(request: HttpRequest, slug: str) -> HttpResponse:
    version = visible_version(request, slug, request.GET.get("v"))
    product = versions.load(version.pk)
    choices = links.choices_in(product, request.GET)
    form = quotes.ContactForm(request.POST if request.method == "POST" else None, label_suffix="")
    back = links.url(reverse("configure", args=[slug]), links.parameters(product, version.key, choices))
    context = {"version": version, "form": form, "back": back}
    try:
        context["summary"] = quotes.Summary(product, quotes.complete_variant(product, choices))
        if form.is_valid():
            return redirect(quotes.submit(request, version, choices, form.cleaned_data)[0])
        quotes.ensure_current(version)
    except quotes.QuoteRefused as refusal:
        return render(request, "configurator/request_quote.html", context | {"refusal": refusal}, status=refusal.status)
    return render(request, "configurator/request_quote.html", context)


@require_safe
@never_cache
def quote(request: HttpRequest, token: str) -> HttpResponse:
    stored = get_object_or_404(Quote, token=token)
    return render(request, "configurator/quote.html", {"quote": stored, "summary": quotes.Summary.of(stored)})


@require_safe
@never_cache
def quote_workbook(request: HttpRequest, token: str) -> HttpResponse:
    stored = get_object_or_404(Quote, token=token)
    return attachment(write_xlsx(quotes.Summary.of(stored).pages(stored)), f"quote-{stored.reference}.xlsx", XLSX)
