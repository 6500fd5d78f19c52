"""The configurator."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import push_url

from catalog.drafts.pictures import picture_urls
from catalog.drawings.drawing import Paint
from catalog.drawings.registry import DRAWINGS
from catalog.models import Version
from catalog.product.configurable import Configurable
from catalog.product.selling.breakdown import times
from catalog.product.selling.figures import Figures
from catalog.product.terms import member_key
from catalog.releases import versions
from catalog.syntax.spelling import spell_count
from catalog.templatetags.varitab import variants
from configurator.pages import dialogs, links, moving
from configurator.pages.board import Board, board_for
from configurator.pages.guard import customer_page
from configurator.pages.visit import Visit
from configurator.security.visibility import visible_version
from engine.answer import Answer
from engine.cells import Interval
from engine.prices import PriceRange


@require_safe
@vary_on_headers("HX-Request")
@customer_page
def configure(request: HttpRequest, slug: str) -> HttpResponse:
    version = visible_version(request, slug, request.GET.get("v"))
    board = board_for(version.pk)
    visit = Visit.read(board.product, request.GET)
    earlier, ordered = visit.choices, visit.quantity
    if action := request.GET.get("do"):
        visit.act(action, request.GET.get("text", ""))
    shared = links.parameters(board.product, version.key, visit.choices, visit.quantity)
    state = shared | visit.trail()
    fragment = bool(request.htmx) and not request.htmx.history_restore_request  # type: ignore[attr-defined]
    if action and not fragment and not (visit.mistake or visit.quantity_mistake):
        question = visit.question()
        anchor = f"#c{board.product.positions[visit.subject][0]}" if visit.subject and not question else ""
        return redirect(links.url(request.path, state | question) + anchor)
    context = _context(request, version, board, visit) | {
        "state": state,
        "fields": render_to_string("configurator/state.html", {"state": state}),  # every form has them
        "share": links.url(request.path, shared),
        "quote": links.url(reverse("request-quote", args=[slug]), shared),
    }
    response = render(request, "configurator/page.html" if not fragment else "configurator/board.html", context)
    patch_cache_control(response, private=True, no_cache=True)
    changed = visit.choices is not earlier or visit.quantity != ordered
    return push_url(response, changed and links.url(request.path, state)) if fragment else response


def _context(request: HttpRequest, version: Version, board: Board, visit: Visit) -> dict[str, Any]:
    product = board.product
    answer = product.model.answer(visit.choices)
    groups, summary = board.render(visit, answer, picture_urls(version.product) if board.has_pictures else {})
    decided, size = sum(group.decided for group in groups), len(product.visible)
    conflict = not answer.consistent
    prices = product.quoted_prices(visit.choices, visit.quantity)
    count, price = spell_count(answer.count), _price(product, prices)
    context = {
        "version": version,
        "visit": visit,
        "groups": groups,
        "summary": summary,
        "typed": board.typed,
        "decided": decided,
        "size": size,
        "priced": product.model.prices is not None,
        "complete": decided == size and not conflict,
        "count": count,
        "price": price,
        "is_bound": prices and not prices.exact,
        "total": _price(product, prices, visit.quantity) if visit.quantity > 1 else "",
        "has_cheapest": price and not product.definition.pricing,
        "computed": Figures(product, answer).shown(),
        "announcement": _announcement(f"{decided} of {size}", count, price),
        "has_defaults": bool(product.defaults),
        "drawing": _drawing(product, answer),
        "dialog": dialogs.repair_dialog(visit, answer) if visit.want or conflict else dialogs.why_dialog(visit, answer),
        "question": visit.question(),
        "is_current": version.pk == version.product.published_id,
    }
    if version.published_at and not context["is_current"] and (current := version.product.published):
        context["move"] = moving.move(visit, answer, versions.load(current.pk), request.path, current.key)
    return context


def _announcement(decided: str, count: str | None, price: str) -> str:
    """What a screen reader says after a click."""
    sentences = [f"{decided} decided."]
    if count:
        sentences.append(f"Variants left: {variants(count)}.")
    if price:
        sentences.append(f"Price: {price}.")
    return " ".join(sentences)


def _price(product: Configurable, prices: PriceRange | None, quantity: int = 1) -> str:
    if prices is None or prices.low.is_infinite():
        return ""
    if prices.high.is_infinite():
        return f"from {product.money(times(prices.low, quantity))}"
    return " – ".join(product.money(times(end, quantity)) for end in dict.fromkeys([prices.low, prices.high]))


def _drawing(product: Configurable, answer: Answer) -> dict[str, Any] | None:
    if (drawing := DRAWINGS.get(product.definition.settings.drawing)) is None:
        return None

    def paint(name: str) -> Paint:
        terms = product.public_vocabulary.find(name)
        if terms is None or terms.characteristic.formula or terms.characteristic.multiple:
            return Paint()
        if not isinstance(member := answer.settled(terms.characteristic.name), str | Interval):
            return Paint()
        value = terms.known.get(member_key(member))
        return Paint(product.label(terms.characteristic.name, member), value.swatch if value else "")

    return {"template": drawing.template} | drawing.draw(paint)
