"""Tables, and the sheets that are edited like them."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from catalog.drafts.forms import TableForm
from catalog.drafts.rows import load_draft, table_of
from catalog.drafts.tables import compress_table, delete_table
from catalog.formats.sheets.condition_sheets import CONDITION_SHEETS
from catalog.jobs import creating
from catalog.models import Product, Table
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.cells import write_cell
from catalog.web import access
from catalog.workbench.forms import TableFileForm
from catalog.workbench.grid.editor import Editor
from catalog.workbench.grid.rows import Grid, SheetGrid, TableGrid
from catalog.workbench.pages import author, bound, locked_on_post, page, product_view, review_url, saved
from catalog.workbench.table_map import table_map
from catalog.worker import uploads
from engine.drawing import notice, picture
from engine.limits import OutOfTime, OverBudget, time_limit
from engine.vdd import Vdd

_SECONDS = 20


def _measures(product: Product) -> dict[str, dict[str, Any]]:
    """Each table's figures from the last compile, with Haag's compression ratio: the share of cells saved."""
    tables = product.draft.report.get("tables", ()) if product.draft else ()
    cells = {t["name"]: t["rows"] * t["arity"] if isinstance(t["rows"], int) else 0 for t in tables}
    return {t["name"]: t | {"saved": cells[t["name"]] and 100 * (1 - t["nodes"] / cells[t["name"]])} for t in tables}


def _start_table_job(request: HttpRequest, product: Product, form: TableFileForm, pk: int | None) -> HttpResponse:
    upload = creating.store_upload(product, *form.cleaned_data.pop("file"))
    return redirect(
        review_url(uploads.start_table(upload, author(request), table=pk, doubts="ask", **form.cleaned_data))
    )


@product_view()
def listing(request: HttpRequest, product: Product) -> HttpResponse:
    form = TableFileForm(*bound(request), initial={"add_values": True})
    if form.is_valid():
        return _start_table_job(request, product, form, None)
    measures = _measures(product)
    stored = product.tables.select_related("content").defer("content__data")
    rows = [(row, measures.get(row.name)) for row in stored]
    return page(request, product, "tables", rows=rows, form=form, map=table_map(product, stored))


def _edit(
    request: HttpRequest, product: Product, open_grid: Callable[[], Grid], template: str, **context: Any
) -> HttpResponse:
    editor = Editor(request, product, open_grid)
    if request.method == "POST" and editor.save():
        messages.success(request, "Saved to the draft.")
        return redirect(request.get_full_path())
    return page(request, product, template, **editor.context(), **context)


@product_view()
def table(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    row = get_object_or_404(product.tables, pk=pk)
    findings = product.draft.report.get("findings", ()) if product.draft else ()
    context = {
        "table": row,
        "measures": _measures(product).get(row.name),
        "findings": [finding for finding in findings if row.name in finding.get("tables", ())][:10],
        "form": TableFileForm(initial={"content": row.content_id}),
    }
    return _edit(request, product, lambda: TableGrid(product, pk), "table", **context)


@product_view()
def sheet(request: HttpRequest, product: Product, name: str) -> HttpResponse:
    if name.capitalize() not in CONDITION_SHEETS:
        raise Http404
    more = request.GET.getlist("column")
    names = [] if name in ("rules", "pricing") else product.characteristics.values_list("name", flat=True)
    return _edit(
        request,
        product,
        lambda: SheetGrid(product, name.capitalize(), more),
        "sheet",
        sheet=name,
        more=more,
        names=names,
    )


@product_view(access.EDIT)
@locked_on_post
def describe(request: HttpRequest, product: Product, pk: int | None = None) -> HttpResponse:
    row = get_object_or_404(product.tables, pk=pk) if pk else Table(product=product)
    if pk and "delete" in request.POST:
        delete_table(row, author(request))
        messages.success(request, f"Deleted {row.name}.")
        return redirect("workbench:tables", product.slug)
    title = row.name or "New table"
    form = TableForm(*bound(request), instance=row)
    return (
        redirect(row) if saved(request, form) else page(request, product, "edit", form=form, title=title, deletable=pk)
    )


@product_view()
@require_POST
def replace(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    row = get_object_or_404(product.tables, pk=pk)
    form = TableFileForm(*bound(request))
    if form.is_valid():
        return _start_table_job(request, product, form, pk)
    messages.error(request, " ".join(str(errors[0]) for errors in form.errors.values()))
    return redirect(row)


@product_view()
@require_POST
def compress(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    row = get_object_or_404(product.tables, pk=pk)
    before, after = compress_table(row, request.POST.get("content", ""), author(request))
    done = f"Compressed {before:,} rows to {after:,} c-tuples."
    messages.success(
        request, done if after < before else "Disjoint c-tuples would be no shorter, so it stays as it is."
    )
    return redirect(row)


@product_view()
@require_safe
def diagram(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    vocabulary = Vocabulary(load_draft(product, with_tables=False))
    source = vocabulary.combinations(table_of(get_object_or_404(product.tables, pk=pk)))
    try:
        with time_limit(_SECONDS):
            svg = picture(
                Vdd.of(source, [vocabulary[name].characteristic.domain() for name in source.columns]), write_cell
            )
    except (OverBudget, OutOfTime):
        svg = notice("Too big to draw.")
    return HttpResponse(svg, "image/svg+xml")
