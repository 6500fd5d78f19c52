"""What the workbench's views share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import ObjectDoesNotExist
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.drafts.forms import DraftForm
from catalog.drafts.locking import Refused, lock
from catalog.models import Job, Product, Version
from catalog.releases import scheduling, versions
from catalog.syntax.problems import ModelError
from catalog.web import access
from catalog.workbench.tabs import tabs
from catalog.workbench.unsaved import holds_edits, unsaved_page


def product_view(permission: str = access.VIEW, to_post: str = access.EDIT) -> Callable[[access.View], access.View]:
    """Guard a view and give it the product. A refusal that it does not handle is shown on the product's page."""

    def decorate(view: access.View) -> access.View:
        @wraps(view)
        def with_product(request: HttpRequest, slug: str, **arguments: Any) -> HttpResponse:
            product = Product.objects.filter(slug=slug).first()
            try:
                if product is None:
                    raise Http404
                response: HttpResponse = view(request, product, **arguments)
            except (Refused, ModelError) as error:
                messages.error(request, str(error))
                return redirect("workbench:product", slug)
            except (Http404, ObjectDoesNotExist):
                if not holds_edits(request):
                    raise Http404 from None
                return unsaved_page(request, product.get_absolute_url() if product else reverse("workbench:products"))
            return response

        return access.allowed(permission, to_post)(with_product)

    return decorate


def locked_on_post(view: access.View) -> access.View:
    """Keep other writers out from the reading of a row until its form is saved, so that their edits are merged."""

    @wraps(view)
    def locked(request: HttpRequest, product: Product, **arguments: Any) -> Any:
        if request.method != "POST":
            return view(request, product, **arguments)
        with transaction.atomic():
            lock(product)
            return view(request, product, **arguments)

    return locked


def author(request: HttpRequest) -> str:
    return request.user.get_username()


def version_or_404(product: Product, key: str) -> Version:
    if (version := versions.find(product.slug, key, unpublished=True)) is None:
        raise Http404
    return version


def review_url(job: Job) -> str:
    return reverse("workbench:review", args=[job.product.slug, job.pk])


def _waiting_review(latest: Job | None) -> str:
    """Where to go on, if the last upload has ended with questions."""
    if latest is None or not latest.upload_id:
        return ""
    reviews = Job.objects.filter(upload=latest.upload_id, pk__gte=latest.pk, result__has_key="review").defer("result")
    jobs = list(reviews.select_related("product").defer("product__extras"))
    return review_url(jobs[0]) if latest in jobs else ""


def status(product: Product) -> dict[str, Any]:
    """How the draft stands. Jobs are read first: one that ends in between then shows as running once more."""
    jobs = product.jobs.filter(kind__in=Job.DRAFT_WORK).defer("result")
    active = jobs.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING]).last()
    latest = jobs.first()
    product.refresh_from_db(fields=["name", "revision", "draft", "published"])
    draft = product.draft
    return {
        "product": product,
        "active": active,
        "failed": latest if latest and latest.state == Job.State.FAILED else None,
        "review_url": _waiting_review(latest),
        "draft": draft,
        "scheduled": scheduling.scheduled(product),
        "fresh": draft is not None and draft.revision == product.revision,
    }


def page(request: HttpRequest, product: Product, template: str, *, code: int = 200, **context: Any) -> HttpResponse:
    context = status(product) | {"tabs": tabs(product, request.path)} | context
    return render(request, f"workbench/{template}.html", context, status=code)


def bound(request: HttpRequest) -> tuple[Any, Any]:
    """A form's data and files."""
    return (request.POST, request.FILES) if request.method == "POST" else (None, None)


def saved(request: HttpRequest, form: DraftForm, product: Product | None = None) -> bool:
    if not form.is_valid():
        return False
    try:
        form.commit(form.instance, author(request))
    except Refused as error:
        form.add_error(None, str(error))
        return False
    tell_saved(request, product)
    return True


def tell_saved(request: HttpRequest, product: Product | None, words: str = "Saved to the draft.") -> None:
    """With a button that undoes the edit, which the message's tag names."""
    change = product and product.changes.filter(author=author(request)).first()
    messages.success(request, words, extra_tags=str(change.pk) if change and change.is_edit else "")
