"""A request in its customer's language. The workbench and the API stay in English."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers

from configurator.language.locales import Locale, known_tag, negotiated

_LONGEST_HEADER = 200


def locale_of(request: HttpRequest) -> Locale:
    accepted = request.META.get("HTTP_ACCEPT_LANGUAGE", "")
    if len(accepted) > _LONGEST_HEADER:
        accepted = accepted[:_LONGEST_HEADER].rpartition(",")[0]
    return negotiated(known_tag(request.GET.get("lang", "")), accepted)


def asked_language(request: HttpRequest) -> dict[str, str]:
    """The parameter that every link on the page passes on, if the address has one."""
    return {"lang": tag} if (tag := known_tag(request.GET.get("lang", ""))) else {}


def in_customers_language(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def translated(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        with translation.override(locale_of(request).language):
            response = view(request, *args, **kwargs)
        patch_vary_headers(response, ["Accept-Language"])
        return response

    return translated
