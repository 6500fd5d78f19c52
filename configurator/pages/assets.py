"""Pictures, the logo and the shop's colours. Each address says all about its content, so it is cached for good."""

from functools import lru_cache

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from catalog.drafts.pictures import for_a_card, for_the_page
from catalog.models import Picture, Shop
from catalog.web.palette import palette

_FOR_GOOD = {"Cache-Control": "public, max-age=31536000, immutable"}


@require_safe
def picture(request: HttpRequest, digest: str) -> HttpResponse:
    """A picture's address is a hash of it, known only from a page that shows it."""
    if "card" in request.GET or "layer" in request.GET:
        return HttpResponse(*_lighter(digest, "card" in request.GET), headers=_FOR_GOOD)
    return HttpResponse(_stored(digest), "image/png", headers=_FOR_GOOD)


def _stored(digest: str) -> bytes:
    if (data := Picture.objects.filter(digest=digest).values_list("data", flat=True).first()) is None:
        raise Http404
    return bytes(data)


@lru_cache(64)
def _lighter(digest: str, is_card: bool) -> tuple[bytes, str]:
    return for_the_page(for_a_card(_stored(digest)) if is_card else _stored(digest))


@require_safe
def logo(request: HttpRequest, digest: str) -> HttpResponse:
    if (data := Shop.objects.filter(logo_digest=digest).values_list("logo", flat=True).first()) is None:
        raise Http404
    return HttpResponse(bytes(data), "image/png", headers=_FOR_GOOD)


@require_safe
def colours(request: HttpRequest, main: str, header: str) -> HttpResponse:
    variables = "".join(f"--{name}:{colour};" for name, colour in palette(f"#{main}", f"#{header}").items())
    return HttpResponse(f":root{{{variables}}}", "text/css", headers=_FOR_GOOD)
