"""A customer's pages inside a shop's own site, and what they tell that site."""

import json
from functools import cache

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.views.decorators.http import require_safe

# With "cart", the site sells by itself, so no quote is offered. "preview" is the workbench's frame.
_MODES = ("quote", "cart", "preview")


def embedding(request: HttpRequest) -> dict[str, str]:
    """The parameter that every link passes on while the page is in a frame."""
    return {"embed": mode} if (mode := request.GET.get("embed", "")) in _MODES else {}


def told(kind: str, detail: dict[str, object]) -> str:
    """The element whose content the frame's script passes on as the event varitab:KIND."""
    return format_html('<div id="told" hidden data-kind="{}" data-detail="{}"></div>', kind, json.dumps(detail))


@require_safe
def script(request: HttpRequest) -> HttpResponse:
    """Its address is in shops' pages for good, so it is cached only briefly."""
    headers = {"Cache-Control": "public, max-age=300", "Access-Control-Allow-Origin": "*"}
    return HttpResponse(_script(), "text/javascript; charset=utf-8", headers=headers)


@cache
def _script() -> bytes:
    return (settings.ASSETS / "static/embed/element.js").read_bytes()
