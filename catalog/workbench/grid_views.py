"""What the grid's script asks for and sends, and the grid on a page."""

from collections.abc import Callable
from typing import Any

import numpy as np
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe
from pydantic import BaseModel

from catalog.drafts.locking import Refused
from catalog.drafts.rows import load_draft, settings_of
from catalog.formats.sheets.condition_sheets import CONDITION_SHEETS
from catalog.models import Product
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable
from catalog.workbench.grid.adjusting import adjusted
from catalog.workbench.grid.completing import names_in
from catalog.workbench.grid.cross_rows import CrossGrid
from catalog.workbench.grid.editor import Editor
from catalog.workbench.grid.posting import SentEdit, sent
from catalog.workbench.grid.rows import Grid
from catalog.workbench.grid.saving import Edit
from catalog.workbench.grid.sheet_rows import SheetGrid
from catalog.workbench.grid.table_rows import TableGrid
from catalog.workbench.grid.value_rows import ValueGrid
from catalog.workbench.pages import author, page, product_view, tell_saved

# A browser gets no more than this at once. Filters reach the rest.
MAX_ROWS, MAX_CELLS = 200_000, 2_000_000

OpenGrid = Callable[[], Grid]


def table_grid(request: HttpRequest, product: Product, pk: int, *, crossed: bool) -> OpenGrid:
    return lambda: CrossGrid(product, pk, request.GET.getlist("column")) if crossed else TableGrid(product, pk)


def sheet_grid(request: HttpRequest, product: Product, name: str) -> OpenGrid:
    if name.capitalize() not in CONDITION_SHEETS:
        raise Http404
    return lambda: SheetGrid(product, name.capitalize(), request.GET.getlist("column"))


def value_grid(request: HttpRequest, product: Product, pk: int) -> OpenGrid:
    return lambda: ValueGrid(product, pk, request.GET.getlist("column"))


def grid_page(request: HttpRequest, product: Product, open_grid: OpenGrid, template: str, **more: Any) -> HttpResponse:
    editor = Editor(request, product, open_grid)
    if "header" in request.POST and editor.save():
        tell_saved(request, product if any(row.changed for row in editor.rows) else None)
        return redirect(request.get_full_path())
    query = request.GET.copy()
    query["view"] = "cross" if editor.grid.is_crossed else "rows"
    more |= {"more": request.GET.getlist("column"), "rows_query": query.urlencode()}
    return page(request, product, template, **editor.context(), **more)


@product_view()
def table_rows(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    return _rows(request, product, table_grid(request, product, pk, crossed=request.GET.get("view") == "cross"))


@product_view()
def sheet_rows(request: HttpRequest, product: Product, name: str) -> HttpResponse:
    return _rows(request, product, sheet_grid(request, product, name))


@product_view()
def value_rows(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    return _rows(request, product, value_grid(request, product, pk))


def _rows(request: HttpRequest, product: Product, open_grid: OpenGrid) -> HttpResponse:
    if request.method == "POST":
        return _take_edit(request, product, open_grid)
    try:
        grid = open_grid()
    except Refused as error:
        return JsonResponse({"problems": [str(error)]}, status=422)
    queries = [request.GET.get(f"f{j}", "") for j in range(len(grid.columns))]
    if "matching" in request.GET:
        return JsonResponse({"passing": _matching(grid, queries)})
    return JsonResponse(_contents(grid, queries))


def _matching(grid: Grid, queries: list[str]) -> dict[int, list[str]]:
    """By column, the texts that its filter lets pass."""
    flags = {j: grid.matches(j, query) for j, query in enumerate(queries) if query.strip()}
    return {j: [text for text, passes in zip(grid.texts[j], own, strict=True) if passes] for j, own in flags.items()}


def _contents(grid: Grid, queries: list[str]) -> dict[str, Any]:
    most = min(MAX_ROWS, MAX_CELLS // len(grid.columns))
    indices = grid.filtered(queries)[:most] if len(grid) > most else None
    codes = grid.codes if indices is None else grid.codes[indices]
    columns = []
    for j, column in enumerate(grid.columns):
        used, own = np.unique(codes[:, j], return_inverse=True)
        columns.append(column._asdict() | {"texts": [grid.texts[j][code] for code in used], "codes": own.tolist()})
    return {"token": grid.token, "columns": columns, "total": len(grid), "indices": indices, "crossed": grid.is_crossed}


def _take_edit(request: HttpRequest, product: Product, open_grid: OpenGrid) -> HttpResponse:
    wanted = sent(request, SentEdit)
    edit = Edit(product, open_grid, wanted.header, wanted.token, wanted.edited_rows(), wanted.add_values)
    if not edit.rows:
        return JsonResponse({"notes": []})
    if edit.check() if wanted.only_check else edit.save(author(request)):
        undo = edit.change and edit.change.is_edit and reverse("workbench:undo", args=[product.slug, edit.change.pk])
        return JsonResponse({"notes": edit.grid.notes[:10], "undo": undo})
    answer: dict[str, Any] = {"problems": edit.problems, "errors": [row.errors for row in edit.rows]}
    if edit.status == 409 and edit.header == edit.grid.header:
        answer["token"] = edit.grid.token
    return JsonResponse(answer, status=edit.status)


@product_view()
@require_safe
def names(request: HttpRequest, product: Product) -> HttpResponse:
    return JsonResponse(names_in(Vocabulary(load_draft(product, with_tables=False))))


class _Adjustment(BaseModel):
    texts: list[str]
    by: str
    multiple: str


@product_view()
@require_POST
def adjust(request: HttpRequest, product: Product) -> HttpResponse:
    wanted = sent(request, _Adjustment)
    try:
        return JsonResponse({"texts": adjusted(wanted.texts, wanted.by, wanted.multiple, settings_of(product))})
    except Unreadable as error:
        return JsonResponse({"problems": [str(error)]}, status=422)
