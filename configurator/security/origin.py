"""Guarding a customer's form against other sites, with no cookie."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt, csrf_protect


def from_this_site(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """A browser says on which site a form was sent, and no page can forge that. Any other POST needs the CSRF token."""
    protected = csrf_protect(view)

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        is_own = request.headers.get("Origin") == f"{request.scheme}://{request.get_host()}"
        return view(request, **arguments) if is_own else protected(request, **arguments)

    return csrf_exempt(guarded)
