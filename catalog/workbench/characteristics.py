"""Editing characteristics and their values."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from catalog.drafts.characteristics import delete_characteristic, delete_value
from catalog.drafts.forms import CharacteristicForm, ValueWithPictureForm
from catalog.drafts.locking import Refused
from catalog.drafts.rows import draft_characteristic
from catalog.models import Characteristic, Product, Value
from catalog.product.fields.declaring import shown_fields
from catalog.syntax.spelling import spell
from catalog.web import access
from catalog.workbench.pages import author, bound, locked_on_post, page, product_view, saved

_PAGE = 200


def _deleted(request: HttpRequest, name: str, delete: Callable[[], None]) -> bool:
    try:
        delete()
    except Refused as error:
        messages.error(request, f"{name} cannot be deleted. {error}")
        return False
    messages.success(request, f"Deleted {name}.")
    return True


@product_view()
@require_safe
def listing(request: HttpRequest, product: Product) -> HttpResponse:
    rows = product.characteristics.annotate(size=Count("values")).order_by("position", "id")
    return page(request, product, "characteristics", rows=Paginator(rows, _PAGE).get_page(request.GET.get("page")))


@product_view()
@locked_on_post
def characteristic(request: HttpRequest, product: Product, pk: int | None = None) -> HttpResponse:
    row = get_object_or_404(product.characteristics, pk=pk) if pk else Characteristic(product=product)
    if pk and "delete" in request.POST:
        gone = _deleted(request, row.name, lambda: delete_characteristic(row, author(request)))
        return redirect("workbench:characteristics", product.slug) if gone else redirect(request.path)
    title = row.name or "New characteristic"
    form = CharacteristicForm(*bound(request), instance=row)
    if saved(request, form):
        return redirect("workbench:characteristic", product.slug, row.pk)
    context = _values(request, Characteristic.objects.get(pk=pk)) if pk else {}
    return page(request, product, "characteristic", form=form, title=title, pk=pk, **context)


def _values(request: HttpRequest, owner: Characteristic) -> dict[str, Any]:
    """One page of values, each as its form shows it."""
    rows = Paginator(owner.values.all(), _PAGE).get_page(request.GET.get("page"))
    own, scope = draft_characteristic(owner)
    values = {spell(value.member): value for value in own.values}
    return {"rows": rows, "values": [shown_fields(values[row.value], scope) | {"pk": row.pk} for row in rows]}


@product_view(access.EDIT)
@locked_on_post
def value(request: HttpRequest, product: Product, owner: int, pk: int | None = None) -> HttpResponse:
    parent = get_object_or_404(product.characteristics, pk=owner)
    row = get_object_or_404(parent.values, pk=pk) if pk else Value(characteristic=parent)
    back = redirect("workbench:characteristic", product.slug, owner)
    if pk and "delete" in request.POST:
        gone = _deleted(request, row.value, lambda: delete_value(row, author(request)))
        return back if gone else redirect(request.path)
    title = f"{parent.name}: {row.value or 'new value'}"
    form = ValueWithPictureForm(*bound(request), instance=row)
    return (
        back
        if saved(request, form)
        else page(request, product, "edit", form=form, title=title, deletable=pk, back=back.url)
    )
