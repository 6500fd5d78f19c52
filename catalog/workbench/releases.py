"""The history and the versions: undoing, comparing and restoring."""

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.text import Truncator
from django.views.decorators.http import require_POST, require_safe

from catalog.drafts import undoing
from catalog.drafts.locking import Refused
from catalog.models import Product, Version
from catalog.product.definition import Definition
from catalog.releases import publishing, versions
from catalog.releases.differences import Difference, differences
from catalog.workbench.pages import author, page, product_view, tell_saved, version_or_404


@product_view()
@require_safe
def history(request: HttpRequest, product: Product) -> HttpResponse:
    numbered = product.versions.exclude(number=None)
    changes = Paginator(product.changes.all(), 100).get_page(request.GET.get("page"))
    uploads = product.uploads.defer("data").order_by("-pk")
    return page(request, product, "history", versions=numbered, rows=changes, uploads=uploads)


@product_view()
@require_POST
def undo(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    """It returns to `next`, unless that page may have gone with the change."""
    change = get_object_or_404(product.changes, pk=pk)
    sizes = product.tables.count(), product.characteristics.count()
    try:
        line = undoing.undo(change, author(request))
    except Refused as error:
        messages.error(request, str(error))
    else:
        tell_saved(request, product, Truncator(line).chars(300))
    back = request.POST.get("next", "")
    is_whole = product.tables.count() >= sizes[0] and product.characteristics.count() >= sizes[1]
    if is_whole and back.startswith("/") and url_has_allowed_host_and_scheme(back, None):
        return redirect(back)
    return redirect("workbench:history", product.slug)


def differing(request: HttpRequest, product: Product, shown: Version) -> "Page[Difference]":
    published = versions.definition_of(product.published) if product.published else Definition()
    return Paginator(differences(published, versions.definition_of(shown)), 200).get_page(request.GET.get("page"))


@product_view()
@require_safe
def version(request: HttpRequest, product: Product, key: str) -> HttpResponse:
    shown = version_or_404(product, key)
    return page(request, product, "version", version=shown, rows=differing(request, product, shown))


@product_view()
@require_POST
def restore(request: HttpRequest, product: Product, key: str) -> HttpResponse:
    chosen = version_or_404(product, key)
    publishing.restore(chosen, author(request))
    tell_saved(request, product, f"The draft is now a copy of {chosen}. The earlier draft is kept among the versions.")
    return redirect(product)
