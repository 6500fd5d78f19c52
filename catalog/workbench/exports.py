"""Downloads of products, tables and uploaded files."""

import io
from typing import cast
from zipfile import ZipFile

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from catalog.drafts.pictures import current_pictures
from catalog.drafts.rows import load_draft
from catalog.formats.files.writers import XLSX, write_csv, write_xlsx
from catalog.formats.sheets.export import table_pages, workbook_pages
from catalog.formats.sheets.layouts import LAYOUTS, Layout
from catalog.models import Product
from catalog.releases import versions
from catalog.web.downloads import attachment
from catalog.workbench.pages import product_view, version_or_404


def _layout(request: HttpRequest) -> Layout:
    if (layout := request.GET.get("layout", "compressed")) not in LAYOUTS:
        raise Http404
    return cast(Layout, layout)


@product_view()
@require_safe
def workbook(request: HttpRequest, product: Product) -> HttpResponse:
    key = request.GET.get("version")
    definition = versions.definition_of(version_or_404(product, key)) if key else load_draft(product)
    name, data = f"{product.slug}.xlsx", write_xlsx(workbook_pages(definition, _layout(request)))
    if request.GET.get("format") != "zip":
        return attachment(data, name, XLSX)
    with ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(name, data)
        for picture_name, picture in current_pictures(product, definition):
            archive.writestr(f"pictures/{picture_name}", bytes(picture.data))
    return attachment(buffer.getvalue(), f"{product.slug}.zip", "application/zip")


@product_view()
@require_safe
def table(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    name = get_object_or_404(product.tables, pk=pk).name
    definition = load_draft(product)
    pages = table_pages(definition, next(t for t in definition.tables if t.name == name), _layout(request))
    if request.GET.get("format") == "csv":
        return attachment(write_csv(pages[0].rows), f"{pages[0].name}.csv", "text/csv; charset=utf-8")
    return attachment(write_xlsx(pages), f"{pages[0].name}.xlsx", XLSX)


@product_view()
@require_safe
def upload(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    stored = get_object_or_404(product.uploads, pk=pk)
    return attachment(bytes(stored.data), stored.name)
