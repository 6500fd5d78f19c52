"""The mails and webhooks that have gone out, or are still to."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.jobs import outbox
from catalog.models import Job
from catalog.web import access
from configurator.desk.pages import desk_page, troubled_deliveries


@access.allowed(access.VIEW_QUOTES, access.EDIT_QUOTES)
def deliveries(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        send_again(request, Job.objects.all())
        return redirect(request.get_full_path())
    listed = troubled_deliveries() if "troubled" in request.GET else Job.objects.filter(kind__in=Job.DELIVERIES)
    context = {
        "rows": Paginator(listed.select_related("quote"), 50).get_page(request.GET.get("page")),
        "has_mail": bool(settings.EMAIL_URL),
        "has_webhook": bool(settings.WEBHOOK_URL),
        "sales": settings.SALES_EMAIL,
    }
    return desk_page(request, "deliveries", context)


def send_again(request: HttpRequest, jobs: QuerySet[Job]) -> None:
    """The pressed button names one of `jobs`, or all that are in trouble."""
    which = request.POST.get("again", "")
    if which == "troubled":
        jobs = jobs.filter(pk__in=troubled_deliveries())
    else:
        jobs = jobs.filter(pk=int(which[:18])) if which.isdecimal() else jobs.none()
    if count := outbox.send_again(jobs):
        messages.success(
            request, "It goes out again in a moment." if count == 1 else f"All {count} go out in a moment."
        )
