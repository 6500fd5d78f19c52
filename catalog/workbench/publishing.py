"""Publishing: first what changes for customers, then now or at a set time."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from catalog.analyses.outline import outline
from catalog.drafts.locking import Refused, lock
from catalog.jobs import creating
from catalog.models import Job, Product, QuoteLine, Version
from catalog.releases import publishing, scheduling, versions
from catalog.web import access
from catalog.workbench.advice import missing_pictures
from catalog.workbench.asking.questions import sections_of
from catalog.workbench.forms import PlainForm
from catalog.workbench.pages import author, page, product_view, version_or_404
from catalog.workbench.releases import differing


class TimeForm(PlainForm):
    time = forms.DateTimeField(label="Or at a date and time", widget=forms.DateTimeInput({"type": "datetime-local"}))


@product_view(access.VIEW, access.PUBLISH)
def publish(request: HttpRequest, product: Product, key: str) -> HttpResponse:
    chosen = version_or_404(product, key)
    form = TimeForm(request.POST if "later" in request.POST else None)
    if request.method == "POST" and (not form.is_bound or form.is_valid()):
        try:
            _publish(request, chosen, form)
        except Refused as error:
            messages.error(request, str(error))
        else:
            return redirect(product)
        return redirect(request.path)
    context: dict[str, Any] = {"version": chosen, "form": form}
    if chosen.publishable and product.published is None:
        context["outline"] = outline(versions.load(chosen.pk))
    elif chosen.publishable and product.published_id != chosen.pk:
        job = _comparison(product, chosen, author(request))
        context |= {"job": job, "sections": sections_of(request, job)}
    if "HX-Request" not in request.headers:
        context["rows"] = differing(request, product, chosen) if product.published else None
        context["missing"] = missing_pictures(product) if chosen == product.draft else []
    return page(request, product, "publishing", code=200, **context)


@transaction.atomic
def _publish(request: HttpRequest, chosen: Version, form: TimeForm) -> None:
    """`instead_of` is the version that the page compared it with."""
    lock(product := chosen.product)
    if request.POST.get("instead_of", str(product.published_id)) != str(product.published_id):
        raise Refused("Someone has published or withdrawn a version meanwhile. Look at what changes now.")
    if form.is_bound:
        scheduling.schedule(chosen, form.cleaned_data["time"], author(request))
        messages.success(request, f"Set {chosen} to be published. Later edits of the draft will not go with it.")
        return
    publishing.publish(chosen, author(request))
    if chosen.is_on_sale:
        messages.success(request, f"Customers now see {chosen}.")
    else:
        messages.warning(request, f"Published {chosen}, but the product is off sale. Change that under Selling.")


def _comparison(product: Product, chosen: Version, user: str) -> Job:
    """Versions never change, so an earlier answer holds until there is another quote."""
    wanted = {"analysis": "what-if", "old": str(product.published_id), "version": str(chosen.pk)}
    last = QuoteLine.objects.filter(version__product=product).order_by("-pk").values_list("pk", flat=True).first()
    same = product.jobs.filter(kind=Job.Kind.ANALYSIS, **{f"parameters__{key}": own for key, own in wanted.items()})
    if (job := same.first()) and (job.is_active or job.parameters.get("last_line", 0) == last):
        return job
    title = f"Compare {chosen} with {product.published}"
    return creating.create(product, Job.Kind.ANALYSIS, title, user, parameters=wanted | {"last_line": last})


@product_view(access.VIEW, access.PUBLISH)
@require_POST
def cancel(request: HttpRequest, product: Product) -> HttpResponse:
    scheduling.cancel(product, author(request))
    messages.success(request, "Nothing is set to be published.")
    return redirect(product)
