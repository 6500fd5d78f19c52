"""One table, and the sheets that are edited like one."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from catalog.drafts.forms import TableForm
from catalog.drafts.locking import Refused
from catalog.drafts.rows import load_draft, table_of
from catalog.drafts.tables import compress_table, delete_table
from catalog.formats.sheets.cross_tables import axes_of
from catalog.formats.sheets.layouts import laid_out
from catalog.jobs import creating
from catalog.models import Product, Table
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.cells import write_cell
from catalog.web import access
from catalog.workbench.forms import TableFileForm
from catalog.workbench.grid_views import grid_page, sheet_grid, table_grid
from catalog.workbench.pages import author, bound, locked_on_post, page, product_view, review_url, saved, tell_saved
from catalog.worker import uploads
from engine import tables
from engine.drawing import notice, picture
from engine.limits import OutOfTime, OverBudget, time_limit
from engine.vdd import Vdd

_SECONDS = 20
_PREVIEWED_ROWS = 200


def measures_of(product: Product) -> dict[str, dict[str, Any]]:
    """Each table's figures from the last compile, with Haag's compression ratio: the share of cells saved."""
    tables = product.draft.report.get("tables", ()) if product.draft else ()
    cells = {t["name"]: t["rows"] * t["arity"] if isinstance(t["rows"], int) else 0 for t in tables}
    return {t["name"]: t | {"saved": cells[t["name"]] and 100 * (1 - t["nodes"] / cells[t["name"]])} for t in tables}


def start_table_job(request: HttpRequest, product: Product, form: TableFileForm, pk: int | None) -> HttpResponse:
    upload = creating.store_upload(product, *form.cleaned_data.pop("file"))
    job = uploads.start_table(upload, author(request), table=pk, doubts="ask", **form.cleaned_data)
    return redirect(review_url(job))


def opens_crossed(table: Table) -> bool:
    return table.name in table.product.extras.get("crossed", ())


def can_cross(table: Table) -> bool:
    return axes_of(*_without_rows(table)) is not None


def _without_rows(table: Table) -> tuple[tables.Table, Vocabulary]:
    return tables.Table(table.name, table.content.columns), Vocabulary(load_draft(table.product, with_tables=False))


@product_view()
def table(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    row = get_object_or_404(product.tables, pk=pk)
    columns, vocabulary = _without_rows(row)
    findings = product.draft.report.get("findings", ()) if product.draft else ()
    context = {
        "table": row,
        "can_cross": axes_of(columns, vocabulary) is not None,
        "can_compress": vocabulary.is_plain(columns),
        "measures": measures_of(product).get(row.name),
        "findings": [finding for finding in findings if row.name in finding.get("tables", ())][:10],
        "form": TableFileForm(initial={"content": row.content_id}),
        "rows_url": reverse("workbench:table-rows", args=[product.slug, pk]),
    }
    if _shows_crossed(request, row):
        try:
            return grid_page(request, product, table_grid(request, product, pk, crossed=True), "table", **context)
        except Refused as error:
            messages.warning(request, str(error))
    return grid_page(request, product, table_grid(request, product, pk, crossed=False), "table", **context)


def _shows_crossed(request: HttpRequest, table: Table) -> bool:
    """A form that is sent back says which of the two it was."""
    if "header" in request.POST:
        return "crossed" in request.POST
    return request.GET["view"] == "cross" if "view" in request.GET else opens_crossed(table)


@product_view()
def sheet(request: HttpRequest, product: Product, name: str) -> HttpResponse:
    names = product.characteristics.values_list("name", "label") if name in ("items", "references") else []
    url = reverse("workbench:sheet-rows", args=[product.slug, name])
    return grid_page(
        request, product, sheet_grid(request, product, name), "sheet", sheet=name, names=names, rows_url=url
    )


@product_view(access.EDIT)
@locked_on_post
def describe(request: HttpRequest, product: Product, pk: int | None = None) -> HttpResponse:
    row = get_object_or_404(product.tables, pk=pk) if pk else Table(product=product)
    if pk and "delete" in request.POST:
        delete_table(row, author(request))
        tell_saved(request, product, f"Deleted {row.name}.")
        return redirect("workbench:tables", product.slug)
    title, back = row.name or "New table", pk and row.get_absolute_url()
    form = TableForm(*bound(request), instance=row)
    if saved(request, form, product):
        return redirect(row)
    return page(request, product, "edit", form=form, title=title, deletable=pk, back=back)


@product_view()
@require_POST
def replace(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    row = get_object_or_404(product.tables, pk=pk)
    form = TableFileForm(*bound(request))
    if form.is_valid():
        return start_table_job(request, product, form, pk)
    messages.error(request, " ".join(str(errors[0]) for errors in form.errors.values()))
    return redirect(row)


@product_view()
def compress(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    """It shows the result, and rewrites the rows once that is confirmed."""
    row = get_object_or_404(product.tables, pk=pk)
    if request.method == "POST":
        before, after = compress_table(row, request.POST.get("content", ""), author(request))
        if after < before:
            tell_saved(request, product, f"Compressed {before:,} rows to {after:,}.")
        else:
            messages.success(request, "It cannot be made shorter, so it stays as it is.")
        return redirect(row)
    vocabulary = Vocabulary(load_draft(product, with_tables=False))
    smaller = laid_out(table_of(row), vocabulary, "compressed")
    columns = list(map(vocabulary.column, smaller.columns))
    shown = [
        [terms.write_labelled(cell) for terms, cell in zip(columns, smaller.row(index), strict=True)]
        for index in range(min(len(smaller), _PREVIEWED_ROWS))
    ]
    header = [terms.characteristic.labelled for terms in columns]
    return page(request, product, "compress", table=row, size=len(smaller), header=header, shown=shown)


@product_view()
@require_safe
def diagram(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    vocabulary = Vocabulary(load_draft(product, with_tables=False))
    source = vocabulary.combinations(table_of(get_object_or_404(product.tables, pk=pk)))
    try:
        with time_limit(_SECONDS):
            domains = [vocabulary[name].characteristic.domain() for name in source.columns]
            svg = picture(Vdd.of(source, domains), write_cell)
    except (OverBudget, OutOfTime):
        svg = notice("Too big to draw.")
    return HttpResponse(svg, "image/svg+xml")
