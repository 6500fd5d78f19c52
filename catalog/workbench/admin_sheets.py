"""The admin's pages for what a product keeps in a sheet: a list over all products, and the grid."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from catalog.models import Product
from catalog.product.definition import Definition
from catalog.product.stored import load_extras
from catalog.syntax.text import fold
from catalog.web import access

_PAGE = 100


class Entry(NamedTuple):
    """`row` is its first in the grid, from 1."""

    name: str
    texts: list[str]
    row: int


class SheetAdmin(admin.ModelAdmin):
    """Its model stands for a product, whose rights it goes by."""

    sheet: str
    header: list[str]

    def entries(self, definition: Definition) -> Iterator[Entry]:
        raise NotImplementedError

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm(access.VIEW)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perms([access.VIEW, access.EDIT])

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def _page(self, request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
        own = {"opts": self.opts, "sheet": self.sheet}
        return render(request, f"admin/{template}.html", self.admin_site.each_context(request) | own | context)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if not self.has_view_permission(request):
            raise PermissionDenied
        query, products = fold(request.GET.get("q", "")), Product.objects.all()
        chosen = [own for own in products if own.slug == request.GET.get("product")]
        found = [
            (product, entry)
            for product in chosen or products
            for entry in self.entries(load_extras(product.extras))
            if query in fold(" ".join([entry.name, *entry.texts]))
        ]
        rows = Paginator(found, _PAGE).get_page(request.GET.get("page"))
        context = {"title": self.sheet.capitalize(), "header": self.header, "products": products, "chosen": chosen}
        return self._page(request, "entries", context | {"rows": rows})

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (product := self.get_object(request, object_id)) is None:
            raise Http404
        context = {
            "title": f"{self.sheet.capitalize()} of {product.with_address}",
            "product": product,
            "rows_url": reverse("workbench:sheet-rows", args=[product.slug, self.sheet]),
            "rows_query": urlencode({"row": request.GET.get("row", "")}),
        }
        return self._page(request, "sheet", context)
