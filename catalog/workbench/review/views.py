"""Each answer starts a job that reads the file again. The page follows that job, and then shows its review."""

from typing import Any

from django.contrib import messages
from django.core.validators import slug_re
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, replace_url, reselect, retarget

from catalog.drafts.addresses import address_for, address_of
from catalog.drafts.products import delete_empty_product, is_empty
from catalog.formats.survey.doubts import PRODUCT
from catalog.models import Job, Product
from catalog.releases import versions
from catalog.workbench.pages import author, page, product_view, review_url
from catalog.workbench.review.form import ReviewForm
from catalog.worker import uploads
from catalog.worker.reviews import WHOLE_MODEL

_OF_FILES = (Job.Kind.IMPORT, Job.Kind.TABLE, Job.Kind.SURVEY)
_OF_TABLES = ("table", "content", "add_values")


def _is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def _go(request: HttpRequest, url: str) -> HttpResponse:
    return HttpResponseClientRedirect(url) if _is_htmx(request) else redirect(url)


def _table_parameters(job: Job) -> dict[str, Any]:
    return {key: value for key, value in job.parameters.items() if key in _OF_TABLES}


@product_view()
@require_POST
def start(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    """Look at a file again, also at one that left no doubt."""
    upload = get_object_or_404(product.uploads.defer("data"), pk=pk)
    last = upload.jobs.filter(kind__in=_OF_FILES).defer("result").first()
    earlier = _table_parameters(last) | {"answers": last.parameters.get("answers", {})} if last else {}
    return redirect(review_url(uploads.start_survey(upload, author(request), **earlier)))


@product_view()
def review(request: HttpRequest, product: Product, pk: int) -> HttpResponse:
    job = get_object_or_404(
        product.jobs.filter(kind__in=_OF_FILES).select_related("upload").defer("upload__data"), pk=pk
    )
    sheet = request.GET.get("sheet", "")
    if job.is_active:
        return _waiting(request, job, sheet)
    if "review" not in job.result:
        return _go(request, product.get_absolute_url() if job.kind == Job.Kind.IMPORT else job.get_absolute_url())
    form = ReviewForm(job.result["review"], sheet)
    if request.method == "POST":
        return _answer(request, job, form)
    kept = {key: answer for own in product.answers.values() for key, answer in own.items()}
    new, earlier = form.questions(kept)
    version = versions.find(product.slug, form.review.get("version", "gone"), unpublished=True)
    context: dict[str, Any] = {"job": job, "form": form, "new": new, "earlier": earlier, "version": version}
    response = page(request, product, "review/page", address=_address(job, form), **context)
    if _is_htmx(request):
        return replace_url(reselect(retarget(response, "#review"), "#review"), request.get_full_path())
    return response


def _waiting(request: HttpRequest, job: Job, sheet: str) -> HttpResponse:
    context: dict[str, Any] = {
        "job": job,
        "url": f"{review_url(job)}?sheet={sheet}" if sheet.isdecimal() else review_url(job),
    }
    if _is_htmx(request):
        return render(request, "workbench/review/waiting.html", context)
    return page(request, job.product, "review/page", **context)


def _address(job: Job, form: ReviewForm) -> str:
    """Each of a file's several products gets an address of its own, unless someone chose this one for it."""
    product = job.product
    if form.product is None or "table" in job.parameters:
        return ""
    picked, kept = form.product["answer"], product.answers.get(WHOLE_MODEL, {}).get(PRODUCT)
    is_named_after_the_file = is_empty(product) and product.slug == address_for(job.file.name)
    return address_of(picked) if is_named_after_the_file or kept not in (None, picked) else product.slug


def _answer(request: HttpRequest, job: Job, form: ReviewForm) -> HttpResponse:
    changes, table = form.changes(request.POST), _table_parameters(job)
    answers = job.parameters.get("answers", {}) | changes
    # Another product has other questions and another address, which have to be seen first.
    if "confirm" not in request.POST or PRODUCT in changes:
        following, sheet = uploads.start_survey(job.file, author(request), answers=answers, **table), form.sheet_number
        if _is_htmx(request):
            return _waiting(request, following, str(sheet))
        return redirect(f"{review_url(following)}?sheet={sheet}")
    reading = {"doubts": "ask", "answers": form.confirmed() | answers | changes}
    if table:
        return redirect(review_url(uploads.start_table(job.file, author(request), **reading, **table)))
    slug = request.POST.get("address", "").strip() or job.product.slug
    if not slug_re.match(slug) or len(slug) > 50:
        messages.error(request, "An address has at most 50 letters, digits, hyphens and underscores.")
        return redirect(review_url(uploads.start_survey(job.file, author(request), answers=answers)))
    return redirect(review_url(_import(job, slug, author(request), reading)))


@transaction.atomic
def _import(job: Job, slug: str, by: str, reading: dict[str, Any]) -> Job:
    if slug == job.product.slug:
        return uploads.import_upload(job.file, by, **reading)
    reading["answers"] = job.product.answers.get(WHOLE_MODEL, {}) | reading["answers"]
    started = uploads.upload_model(slug, job.file.name, bytes(job.file.data), by, **reading)
    job.product.jobs.filter(kind=Job.Kind.SURVEY).delete()
    if is_empty(job.product) and job.product.uploads.count() == 1:  # it was only there to hold the file
        delete_empty_product(job.product)
    return started
