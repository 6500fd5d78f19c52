"""Who may open a product, and how it gets into a shop's own site."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from catalog.models import Product
from catalog.releases import availability
from catalog.web import access
from catalog.workbench.pages import author, bound, page, product_view, version_or_404

_MEANINGS = {
    Product.Availability.LISTED: "It is on the front page, and anyone may configure it.",
    Product.Availability.UNLISTED: "It is in no list. Anyone with its address may configure it, also in your own site.",
    Product.Availability.SIGNED_IN: "Only accounts, and programs with a key, see it. It cannot be embedded.",
    Product.Availability.OFF: "Nobody can configure it or request a quote. Its quotes stay readable.",
}


class AvailabilityForm(forms.Form):
    availability = forms.TypedChoiceField(choices=Product.Availability.choices, coerce=Product.Availability)


@product_view(access.VIEW, access.PUBLISH)
def selling(request: HttpRequest, product: Product) -> HttpResponse:
    form = AvailabilityForm(*bound(request))
    if form.is_valid():
        availability.set_availability(product, form.cleaned_data["availability"], author(request))
        messages.success(request, "Saved. It holds from now on.")
        return redirect(request.path)
    snippet = (
        f'<script src="{settings.SITE_URL}/embed.js" defer></script>\n'
        f'<varitab-configurator product="{product.slug}"></varitab-configurator>'
    )
    context = {"meanings": _MEANINGS, "snippet": snippet, "origins": settings.EMBED_ORIGINS, "site": settings.SITE_URL}
    return page(request, product, "selling/product", code=200, **context)


@product_view(access.VIEW, access.PUBLISH)
@require_POST
def withdraw(request: HttpRequest, product: Product, key: str) -> HttpResponse:
    version = version_or_404(product, key)
    if "reopen" in request.POST:
        availability.reopen(version, author(request))
        messages.success(request, f"Links to {version} open again.")
    else:
        availability.withdraw(version, author(request))
        advice = "" if version.product.published_id else " No version is on sale now; publish one to sell again."
        messages.success(request, f"Withdrew {version}.{advice}")
    return redirect("workbench:history", product.slug)
