"""What every page about a product does when a link is bad or a question too slow."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.syntax.problems import ModelError, Unreadable
from configurator.security.visibility import NOT_COMPILED, TOO_SLOW
from engine.limits import OutOfTime, time_limit


def customer_page(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hold a page to the time limit, and answer a link that cannot be read with a way back."""

    @wraps(view)
    def page(request: HttpRequest, slug: str, **arguments: Any) -> HttpResponse:
        try:
            with time_limit(settings.QUESTION_SECONDS):
                return view(request, slug, **arguments)
        except Unreadable as error:
            cause, status = str(error), 400
        except ModelError as error:
            cause, status = f"{NOT_COMPILED}: {error}", 409
        except OutOfTime:
            cause, status = TOO_SLOW, 503
        return render(request, "configurator/trouble.html", {"slug": slug, "cause": cause}, status=status)

    return page
