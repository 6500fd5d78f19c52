"""Asking for an analysis, and following any job."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from catalog.analyses.results import Section
from catalog.jobs import creating
from catalog.models import Download, Job, Product
from catalog.web import access
from catalog.workbench.asking.forms import QUESTIONS
from catalog.workbench.pages import author, bound, page, product_view

_PAGE = 500


@product_view(access.VIEW, access.VIEW)
def ask(request: HttpRequest, product: Product) -> HttpResponse:
    asked = request.POST.get("analysis")
    forms = {
        name: kind(product, *(bound(request) if name == asked else ()), auto_id=f"{name}_%s")
        for name, kind in QUESTIONS.items()
        if product.draft and (product.extras["items"] or name not in ("rewrite", "items"))
    }
    if asked in forms and (form := forms[asked]).is_valid():
        file = form.cleaned_data.pop("file", None)
        fields: dict[str, Any] = {
            "upload": file and creating.store_upload(product, *file),
            "parameters": {"analysis": asked, "version": str(product.draft_id)} | form.cleaned_data,
        }
        return redirect(creating.create(product, Job.Kind.ANALYSIS, form.title, author(request), **fields))
    earlier = product.jobs.filter(kind=Job.Kind.ANALYSIS).defer("result")[:20]
    return page(request, product, "ask", forms=forms, earlier=earlier)


@product_view()
@require_safe
def job(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    shown = get_object_or_404(product.jobs.exclude(kind__in=Job.DELIVERIES), pk=pk)
    file = Download.objects.filter(job=shown).values_list("name", flat=True).first()
    return page(request, product, "job", job=shown, sections=sections_of(request, shown), file=file)


def sections_of(request: HttpRequest, job: Job) -> list[tuple[Section, "Page[list[str]]"]]:
    sections = (Section(**section) for section in job.result.get("sections", ()))
    return [(own, Paginator(own.rows[1:], _PAGE).get_page(request.GET.get("page"))) for own in sections]
