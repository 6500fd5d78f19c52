"""Finding a browser's basket, and adding to it."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.models import Basket, BasketLine
from catalog.worker.pruning import BASKET_DAYS
from configurator.sales.requests import QuoteRefused
from configurator.security.throttle import BASKETS, client_address

MOST_LINES = 50
_COOKIE = "basket"


def _token(request: HttpRequest) -> str:
    token = request.COOKIES.get(_COOKIE, "")
    return token if token.isascii() and token.isprintable() else ""


def basket_of(request: HttpRequest) -> Basket | None:
    return Basket.objects.filter(token=token).first() if (token := _token(request)) else None


def lines_of(request: HttpRequest) -> list[BasketLine]:
    if not (token := _token(request)):
        return []
    return list(BasketLine.objects.filter(basket__token=token).prefetch_related("version__product"))


def size_of(request: HttpRequest) -> int:
    return BasketLine.objects.filter(basket__token=token).count() if (token := _token(request)) else 0


def edited_line(request: HttpRequest, slug: str) -> BasketLine | None:
    """The line that the parameter `line` names, if it is in this browser's basket and is about this product."""
    number = request.GET.get("line", "")
    if not (number.isascii() and number.isdecimal() and len(number) < 16):
        return None
    return BasketLine.objects.filter(pk=number, basket__token=_token(request), version__product__slug=slug).first()


def open_basket(request: HttpRequest) -> Basket:
    if basket := basket_of(request):
        return basket
    if not BASKETS.attempt(client_address(request)):
        raise QuoteRefused(_("too many baskets were started from this address; try again in an hour"), 429)
    return Basket.objects.create()


@transaction.atomic
def add(basket: Basket, line: BasketLine) -> None:
    touch(basket)  # which also makes simultaneous additions take turns
    if basket.lines.count() >= MOST_LINES:
        raise QuoteRefused(_("a basket holds at most {most} positions").format(most=MOST_LINES), 422)
    line.pk, line.basket = None, basket
    line.save()


def touch(basket: Basket) -> None:
    Basket.objects.filter(pk=basket.pk).update(changed_at=timezone.now())


def remember(basket: Basket, response: HttpResponse) -> HttpResponse:
    age = timedelta(days=BASKET_DAYS)
    response.set_cookie(_COOKIE, basket.token, age, secure=settings.HTTPS, httponly=True, samesite="Lax")
    return response
