"""What all of a customer's pages share: the shop's look, the language, the basket, and what happens in trouble."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.models import Shop
from catalog.syntax.problems import ModelError, Unreadable
from configurator.language.requests import asked_language, in_customers_language, locale_of
from configurator.pages import links
from configurator.sales import baskets
from engine.limits import OutOfTime, time_limit

# Each in its own words.
LANGUAGE_NAMES = {"en": "English", "de": "Deutsch", "fr": "Français"}


def own_url(request: HttpRequest, name: str, *args: str, query: Mapping[str, str] | None = None) -> str:
    """The address of another of the customer's pages, in the same language."""
    return links.url(reverse(name, args=args), {**(query or {}), **asked_language(request)})


def shop_page(request: HttpRequest, template: str, context: Mapping[str, Any], status: int = 200) -> HttpResponse:
    shop = Shop.current()
    frame = {
        "shop": shop,
        "colours": reverse("colours", args=[own[1:].lower() for own in (shop.colour, shop.header_colour)]),
        "language": locale_of(request).language,
        "languages": LANGUAGE_NAMES,
        "front_url": own_url(request, "products"),
        "basket_url": own_url(request, "basket"),
        "basket_size": baskets.size_of(request),
    }
    return render(request, f"configurator/{template}.html", {**frame, **context}, status=status)


def customer_page(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hold a page to the time limit, and answer a link that cannot be read with a way back."""

    @in_customers_language
    @wraps(view)
    def page(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            with time_limit(settings.QUESTION_SECONDS):
                return view(request, **arguments)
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


@in_customers_language
def _not_in_the_shop(request: HttpRequest) -> HttpResponse:
    return shop_page(request, "not_found", {}, 404)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith(("/workbench/", "/admin/")):
        return render(request, "404.html", status=404)
    return _not_in_the_shop(request)


@in_customers_language
def server_error(request: HttpRequest) -> HttpResponse:
    """It asks nothing of the database, which may be what failed."""
    return HttpResponse(render_to_string("500.html", {"language": locale_of(request).language}), status=500)
