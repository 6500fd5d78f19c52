"""Editing characteristics and their values."""

from collections.abc import Callable

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.drafts.characteristics import delete_characteristic
from catalog.drafts.forms import CharacteristicForm, ValueWithPictureForm
from catalog.drafts.locking import Refused
from catalog.drafts.values import delete_value
from catalog.models import Characteristic, Product, Value
from catalog.web import access
from catalog.workbench.advice import missing_pictures, unsold_values
from catalog.workbench.grid_views import grid_page, value_grid
from catalog.workbench.pages import author, bound, locked_on_post, page, product_view, saved, tell_saved

_PAGE = 200


def _deleted(request: HttpRequest, product: Product, name: str, delete: Callable[[], None]) -> bool:
    try:
        delete()
    except Refused as error:
        messages.error(request, f"{name} cannot be deleted. {error}")
        return False
    tell_saved(request, product, f"Deleted {name}.")
    return True


@product_view()
@require_safe
def listing(request: HttpRequest, product: Product) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    named = Q(name__icontains=query) | Q(label__icontains=query) | Q(group__icontains=query)
    rows = product.characteristics.filter(named).annotate(size=Count("values")).order_by("position", "id")
    return page(request, product, "characteristics", rows=Paginator(rows, _PAGE).get_page(request.GET.get("page")))


@product_view()
@locked_on_post
def characteristic(request: HttpRequest, product: Product, pk: int | None = None) -> HttpResponse:
    row = get_object_or_404(product.characteristics, pk=pk) if pk else Characteristic(product=product)
    if pk and "delete" in request.POST:
        gone = _deleted(request, product, row.name, lambda: delete_characteristic(row, author(request)))
        return redirect("workbench:characteristics", product.slug) if gone else redirect(request.path)
    title = row.name or "New characteristic"
    form = CharacteristicForm(*(() if "header" in request.POST else bound(request)), instance=row)
    if saved(request, form, product):
        return redirect("workbench:characteristic", product.slug, row.pk)
    if not pk:
        return page(request, product, "edit", form=form, title=title)
    owner = product.characteristics.get(pk=pk)
    context = {
        "form": form,
        "title": title,
        "owner": owner,
        "values": owner.values.all()[:_PAGE],
        "unsold": unsold_values(product, owner.name),
        "missing": missing_pictures(product, owner.name),
        "rows_url": reverse("workbench:value-rows", args=[product.slug, pk]),
    }
    return grid_page(request, product, value_grid(request, product, pk), "characteristic", **context)


@product_view(access.EDIT)
@locked_on_post
def value(request: HttpRequest, product: Product, owner: int, pk: int | None = None) -> HttpResponse:
    parent = get_object_or_404(product.characteristics, pk=owner)
    row = get_object_or_404(parent.values, pk=pk) if pk else Value(characteristic=parent)
    back = redirect("workbench:characteristic", product.slug, owner)
    if pk and "delete" in request.POST:
        gone = _deleted(request, product, row.value, lambda: delete_value(row, author(request)))
        return back if gone else redirect(request.path)
    title = f"{parent.name}: {row.value or 'new value'}"
    form = ValueWithPictureForm(*bound(request), instance=row)
    if saved(request, form, product):
        return back
    return page(request, product, "edit", form=form, title=title, deletable=pk, back=back.url)
