"""What all of a customer's pages share: the shop's look, the language, the basket, and what happens in trouble."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.models import Shop, Version
from catalog.releases import versions
from catalog.syntax.problems import ModelError, Unreadable
from configurator.language.requests import asked_language, in_customers_language, locale_of
from configurator.pages import links, moving
from configurator.pages.embedding import embedding, told
from configurator.pages.visit import Visit
from configurator.sales import baskets
from configurator.security.middleware import framed_by_shops, framed_by_workbench
from configurator.security.visibility import Closed, NeedsAccount, Withdrawn
from engine.limits import OutOfTime, time_limit

# Each in its own words.
LANGUAGE_NAMES = {"en": "English", "de": "Deutsch", "fr": "Français"}


def kept_parameters(request: HttpRequest) -> dict[str, str]:
    return asked_language(request) | embedding(request)


def own_url(request: HttpRequest, name: str, *args: str, query: Mapping[str, str] | None = None) -> str:
    """The address of another of the customer's pages, in the same language and frame."""
    return links.url(reverse(name, args=args), {**(query or {}), **kept_parameters(request)})


def shop_page(request: HttpRequest, template: str, context: Mapping[str, Any], status: int = 200) -> HttpResponse:
    shop, mode = Shop.current(), embedding(request).get("embed")
    frame = {
        "shop": shop,
        "colours": reverse("colours", args=[own[1:].lower() for own in (shop.colour, shop.header_colour)]),
        "language": locale_of(request).language,
        "languages": LANGUAGE_NAMES,
        "front_url": own_url(request, "products"),
        "basket_url": own_url(request, "basket"),
        "basket_size": baskets.size_of(request),
        "is_embedded": mode in ("quote", "cart"),
        "is_preview": mode == "preview",
        "origins": " ".join(settings.EMBED_ORIGINS),
    }
    response = render(request, f"configurator/{template}.html", {**frame, **context}, status=status)
    return framed_by_workbench(response) if mode == "preview" else framed_by_shops(response)


def customer_page(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hold a page to the time limit, and answer a link that cannot be read with a way back."""

    @in_customers_language
    @wraps(view)
    def page(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            with time_limit(settings.QUESTION_SECONDS):
                return view(request, **arguments)
        except Closed as closed:
            return _closed(request, closed)
        except Unreadable as error:
            cause, detail, status = _("This link cannot be read."), str(error), 400
        except ModelError as error:
            cause, detail, status = _("This version has a fault that keeps it from compiling."), str(error), 409
        except OutOfTime:
            cause = _("This question could not be answered exactly in the time allowed, so it was not answered at all.")
            detail, status = "", 503
        again = (
            own_url(request, "configure", arguments["slug"]) if "slug" in arguments else own_url(request, "products")
        )
        return shop_page(request, "trouble", {"again": again, "cause": cause, "detail": detail}, status)

    return page


def _closed(request: HttpRequest, closed: Closed) -> HttpResponse:
    """A page that was open when this began is loaded anew by its next click."""
    context: dict[str, Any] = {"is_withdrawn": isinstance(closed, Withdrawn), "told": told("closed", {})}
    if isinstance(closed, NeedsAccount):
        unframed = {name: text for name, text in request.GET.dict().items() if name != "embed"}
        context["sign_in"] = links.url(reverse("login"), {"next": links.url(request.path, unframed)})
    elif isinstance(closed, Withdrawn) and (current := closed.version.product.published):
        context["current"] = _carried_over(request, closed.version, current)
    response = shop_page(request, "closed", context, 403 if isinstance(closed, NeedsAccount) else 410)
    response["HX-Refresh"], response["Cache-Control"] = "true", "private, no-cache"
    return response


def _carried_over(request: HttpRequest, withdrawn: Version, current: Version) -> str:
    """The current version, with as many of the link's choices as it takes."""
    with suppress(Unreadable, ModelError, OutOfTime), time_limit(settings.QUESTION_SECONDS):
        visit = Visit.read(versions.load(withdrawn.pk), request.GET, locale_of(request))
        kept = kept_parameters(request)
        if line := baskets.edited_line(request, current.product.slug):
            kept["line"] = str(line.pk)
        for path in moving.move(visit, current, kept)["paths"]:
            return str(path.action)
    return own_url(request, "configure", current.product.slug)


@in_customers_language
def _not_in_the_shop(request: HttpRequest) -> HttpResponse:
    return shop_page(request, "not_found", {}, 404)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith(("/workbench/", "/admin/", "/sales/")):
        return render(request, "404.html", status=404)
    return _not_in_the_shop(request)


@in_customers_language
def server_error(request: HttpRequest) -> HttpResponse:
    """It asks nothing of the database, which may be what failed."""
    return HttpResponse(render_to_string("500.html", {"language": locale_of(request).language}), status=500)
