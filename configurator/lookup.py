"""Finding the version that a request may see."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from catalog import access, versions
from catalog.formats.problems import Unreadable
from catalog.models import Version
from engine.limits import OutOfTime, time_limit

TOO_SLOW = "this question could not be answered exactly in the time allowed, so it was not answered at all"


def visible_version(request: HttpRequest, slug: str, key: str | int | None) -> Version:
    """Anyone may see what was published, and only the workbench's users the rest. Both misses look the same."""
    version = versions.find(slug, key, unpublished=False)
    if not version and key is not None and request.user.has_perm(access.VIEW):
        version = versions.find(slug, key, unpublished=True)
    if not version:
        raise Http404("there is no such product or version")
    return version


def customer_page(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hold a page to the time limit, and answer a link that cannot be read with a way back."""

    @wraps(view)
    def page(request: HttpRequest, slug: str, **arguments: Any) -> HttpResponse:
        try:
            with time_limit(settings.QUESTION_SECONDS):
                return view(request, slug, **arguments)
        except Unreadable as error:
            cause, status = str(error), 400
        except OutOfTime:
            cause, status = TOO_SLOW, 503
        return render(request, "configurator/trouble.html", {"slug": slug, "cause": cause}, status=status)

    return page
