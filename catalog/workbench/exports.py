"""Downloads. A POST has a worker build the file; a GET builds it at once, for programs."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from catalog.formats.sheets.layouts import LAYOUTS
from catalog.jobs import creating
from catalog.models import Download, Job, Product
from catalog.web import access
from catalog.web.downloads import attachment
from catalog.workbench.pages import author, product_view, version_or_404
from catalog.worker.downloads import file_of


def _asked(request: HttpRequest, name: str, default: str = "") -> str:
    return request.GET.get(name) or request.POST.get(name, default)


def _form(request: HttpRequest) -> dict[str, Any]:
    if (layout := _asked(request, "layout", "compressed")) not in LAYOUTS:
        raise Http404
    return {
        "layout": layout,
        "format": next((own for own in ("zip", "csv") if own == _asked(request, "format")), "xlsx"),
    }


def _deliver(request: HttpRequest, product: Product, subject: str, wanted: dict[str, Any]) -> HttpResponse:
    if request.method != "POST":
        return attachment(*file_of(product, wanted))
    return redirect(
        creating.create(product, Job.Kind.DOWNLOAD, f"Download {subject}", author(request), parameters=wanted)
    )


@product_view(access.VIEW, access.VIEW)
def workbook(request: HttpRequest, product: Product) -> HttpResponse:
    if not (key := _asked(request, "version")):
        return _deliver(request, product, "the draft", _form(request))
    version = version_or_404(product, key)
    return _deliver(request, product, str(version), _form(request) | {"version": str(version.pk)})


@product_view(access.VIEW, access.VIEW)
def table(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    name = get_object_or_404(product.tables, pk=pk).name
    return _deliver(request, product, f"the table {name}", _form(request) | {"table": pk})


@product_view(access.VIEW, access.VIEW)
def result(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    job = get_object_or_404(product.jobs.defer("result"), pk=pk, kind=Job.Kind.ANALYSIS, state=Job.State.DONE)
    return _deliver(request, product, f"“{job.title}”", {"analysis": pk})


@product_view()
@require_safe
def built(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    file = get_object_or_404(Download, job=pk, job__product=product)
    return attachment(bytes(file.data), file.name, file.content_type)


@product_view()
@require_safe
def upload(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    stored = get_object_or_404(product.uploads, pk=pk)
    return attachment(bytes(stored.data), stored.name)
