from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from catalog.formats.files.writers import XLSX, write_xlsx
from catalog.models import Quote
from catalog.releases import versions
from catalog.web.downloads import attachment
from configurator.pages import links
from configurator.pages.guard import customer_page
from configurator.pages.visit import Visit
from configurator.sales import requests
from configurator.sales.summary import Summary
from configurator.security.visibility import visible_version


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@customer_page
def request_quote(request: HttpRequest, slug: str) -> HttpResponse:
    version = visible_version(request, slug, request.GET.get("v"))
    product = versions.load(version.pk)
    visit = Visit.read(product, request.GET)
    choices = visit.choices
    form = requests.ContactForm(request.POST if request.method == "POST" else None, label_suffix="")
    back = links.url(reverse("configure", args=[slug]), links.parameters(product, version.key, choices, visit.quantity))
    context = {"version": version, "form": form, "back": back, "dropped_hidden": visit.dropped_hidden}
    try:
        context["summary"] = summary = Summary(product, requests.complete_variant(product, choices), visit.quantity)
        summary.check()
        if form.is_valid():
            return redirect(requests.submit(request, version, choices, form.cleaned_data, visit.quantity)[0])
        requests.ensure_current(version)
    except requests.QuoteRefused as refusal:
        return render(request, "configurator/request_quote.html", context | {"refusal": refusal}, status=refusal.status)
    return render(request, "configurator/request_quote.html", context)


@require_safe
@never_cache
def quote(request: HttpRequest, token: str) -> HttpResponse:
    stored = get_object_or_404(Quote, token=token)
    return render(request, "configurator/quote.html", {"quote": stored, "summary": Summary.of(stored)})


@require_safe
@never_cache
def quote_workbook(request: HttpRequest, token: str) -> HttpResponse:
    stored = get_object_or_404(Quote, token=token)
    return attachment(write_xlsx(Summary.of(stored).pages(stored)), f"quote-{stored.reference}.xlsx", XLSX)
