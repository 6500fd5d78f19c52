"""Versions and history: comparing, publishing, rolling back and restoring."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST, require_safe

from catalog.models import Product
from catalog.product.definition import Definition
from catalog.releases import publishing, versions
from catalog.releases.differences import differences
from catalog.web import access
from catalog.workbench.pages import author, page, product_view, version_or_404


@product_view()
@require_safe
def history(request: HttpRequest, product: Product) -> HttpResponse:
    numbered = product.versions.exclude(number=None)
    changes = Paginator(product.changes.all(), 100).get_page(request.GET.get("page"))
    uploads = product.uploads.defer("data").order_by("-pk")
    return page(request, product, "history", versions=numbered, rows=changes, uploads=uploads)


@product_view()
@require_safe
def version(request: HttpRequest, product: Product, key: str) -> HttpResponse:
    shown = version_or_404(product, key)
    published = versions.definition_of(product.published) if product.published else Definition()
    rows = Paginator(differences(published, versions.definition_of(shown)), 200).get_page(request.GET.get("page"))
    return page(request, product, "version", version=shown, rows=rows)


@product_view(access.VIEW, access.PUBLISH)
@require_POST
def publish(request: HttpRequest, product: Product, key: str) -> HttpResponse:
    chosen = version_or_404(product, key)
    publishing.publish(chosen, author(request))
    if chosen.is_on_sale:
        messages.success(request, f"Customers now see {chosen}.")
    else:
        messages.warning(request, f"Published {chosen}, but the product is off sale. Change that under Selling.")
    return redirect(product)


@product_view()
@require_POST
def restore(request: HttpRequest, product: Product, key: str) -> HttpResponse:
    chosen = version_or_404(product, key)
    publishing.restore(chosen, author(request))
    messages.success(request, f"The draft is now a copy of {chosen}. The earlier draft is kept among the versions.")
    return redirect(product)
