"""The configurator. A whole page and the answer to a click are made of the same pieces."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import push_url, replace_url

from catalog.web import access
from configurator.language.requests import locale_of
from configurator.pages import links
from configurator.pages.board.board import State, board_for
from configurator.pages.board.standing import Standing
from configurator.pages.board.surround import Address, surround
from configurator.pages.embedding import embedding
from configurator.pages.shop import LANGUAGE_NAMES, customer_page, kept_parameters, shop_page
from configurator.pages.visit import Visit
from configurator.sales import baskets
from configurator.security.visibility import visible_version


@require_safe
@vary_on_headers("HX-Request")
@customer_page
def configure(request: HttpRequest, slug: str) -> HttpResponse:
    version, locale = visible_version(request, slug, request.GET.get("v")), locale_of(request)
    board = board_for(version, locale)
    visit = Visit.read(board.product, request.GET, locale)
    earlier = tuple(visit.choices), visit.quantity
    kept = kept_parameters(request)
    if line := baskets.edited_line(request, slug):
        kept["line"] = str(line.pk)
    action = request.GET.get("do", "")
    if action.startswith("speak ") and action.removeprefix("speak ") in LANGUAGE_NAMES:
        kept["lang"] = action.removeprefix("speak ")
    elif action:
        visit.act(action, request.GET.get("text", ""))
    address = Address(
        request.path, links.parameters(board.product, version.key, visit.choices, visit.quantity), visit.trail(), kept
    )
    is_click = request.META.get("HTTP_HX_REQUEST") == "true" and "HTTP_HX_HISTORY_RESTORE_REQUEST" not in request.META
    if action and not is_click and not (visit.mistake or visit.quantity_mistake):
        question = visit.question()
        anchor = f"#c{board.product.positions[visit.subject][0]}" if visit.subject and not question else ""
        return redirect(links.url(request.path, address.state | question) + anchor)
    standing = Standing(board, visit, earlier)
    around = surround(version, standing, address, lambda: request.user.has_perm(access.VIEW))
    if is_click:
        response = _click(request, standing, earlier, "".join(around.values()), links.url(request.path, address.state))
    else:
        response = shop_page(request, "page", {"board": board, **around, **board.whole(standing.parts)})
    response["Cache-Control"] = "private, no-cache"
    return response


def _click(request: HttpRequest, standing: Standing, earlier: State, around: str, url: str) -> HttpResponse:
    """A page that was not made from this board, as before an upgrade, cannot take its pieces, so it is loaded anew."""
    board = standing.board
    response = HttpResponse(around + board.changes(earlier, standing.parts))
    if request.GET.get("stamp") != board.stamp:
        response["HX-Redirect"] = url
    # A frame shares its history with the shop's page, whose Back button should leave that page.
    set_url = replace_url if embedding(request) else push_url
    return set_url(response, earlier != standing.state and url)
