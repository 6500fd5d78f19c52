"""The list of a product's tables, which can be filtered and sorted."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse

from catalog.models import Product, Table
from catalog.product.columns import PRICE
from catalog.product.terms import beside
from catalog.syntax.ordering import natural
from catalog.syntax.text import fold
from catalog.workbench.forms import TableFileForm
from catalog.workbench.pages import bound, page, product_view
from catalog.workbench.tables.editing import measures_of, start_table_job
from catalog.workbench.tables.table_map import table_map

KINDS = {"allowed": "Allowed combinations", "forbidden": "Forbidden combinations", "prices": "Prices"}


class Listed(NamedTuple):
    table: Table
    kind: str
    columns: list[str]
    measures: dict[str, Any] | None


_ORDERS: dict[str, Callable[[Listed], Any]] = {
    "name": lambda own: natural(own.table.name),
    "kind": lambda own: own.kind,
    "columns": lambda own: len(own.columns),
    "rows": lambda own: own.table.content.rows,
}


@product_view()
def listing(request: HttpRequest, product: Product) -> HttpResponse:
    form = TableFileForm(*bound(request), initial={"add_values": True})
    if form.is_valid():
        return start_table_job(request, product, form, None)
    labels, measures = dict(product.characteristics.values_list("name", "label")), measures_of(product)
    stored = product.tables.select_related("content").defer("content__data")
    rows = [
        Listed(
            own,
            _kind(own),
            [beside(name, labels.get(name, "")) for name in own.content.columns],
            measures.get(own.name),
        )
        for own in stored
    ]
    shown = [row for row in rows if _passes(row, request.GET.get("q", ""), request.GET.get("kind", ""))]
    order = request.GET.get("sort", "")
    if key := _ORDERS.get(order.removeprefix("-")):
        shown.sort(key=key, reverse=order.startswith("-"))
    headings = [(name, f"-{name}" if order == name else name) for name in _ORDERS]
    context = {"rows": shown, "total": len(rows), "kinds": KINDS, "order": order, "headings": headings}
    return page(request, product, "tables", code=200, form=form, map=table_map(product, stored), **context)


def _kind(table: Table) -> str:
    if table.negative:
        return "forbidden"
    return "prices" if PRICE in table.content.columns else "allowed"


def _passes(row: Listed, query: str, kind: str) -> bool:
    texts = fold(" ".join([row.table.name, row.table.message, *row.columns]))
    return kind in ("", row.kind) and all(word in texts for word in fold(query).split())
