"""The product list and the configurator."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import push_url

from catalog import versions
from catalog.configurable import Configurable, spell_count
from catalog.models import Picture, Product, Version
from catalog.pictures import picture_urls
from configurator import dialogs, links
from configurator.board import Board, board_for
from configurator.lookup import customer_page, visible_version
from configurator.shirt import shirt
from configurator.visit import Visit
from engine.answer import Answer


@require_safe
def products(request: HttpRequest) -> HttpResponse:
    published = Version.objects.filter(pk__in=Product.objects.values("published")).order_by("name")
    listed = [
        (version, version.product.slug) for version in published.select_related("product").defer("product__extras")
    ]
    has_megane = any("megane" in f"{slug} {version.name}".lower() for version, slug in listed)
    return render(request, "configurator/products.html", {"products": listed, "has_megane": has_megane})


@require_safe
@vary_on_headers("HX-Request")
@customer_page
def configure(request: HttpRequest, slug: str) -> HttpResponse:
    version = visible_version(request, slug, request.GET.get("v"))
    board = board_for(version.pk)
    visit = Visit.read(board.product, request.GET)
    earlier = visit.choices
    if action := request.GET.get("do"):
        visit.act(action, request.GET.get("text", ""))
    shared = links.parameters(board.product, version.key, visit.choices)
    state = shared | visit.trail()
    fragment = bool(request.htmx) and not request.htmx.history_restore_request  # type: ignore[attr-defined]
    if action and not fragment and not visit.mistake:
        question = visit.question()
        anchor = f"#c{board.product.positions[visit.subject][0]}" if visit.subject and not question else ""
        return redirect(links.url(request.path, state | question) + anchor)
    context = _context(request, version, board, visit) | {
        "state": state,
        "share": links.url(request.path, shared),
        "quote": links.url(reverse("request-quote", args=[slug]), shared),
    }
    response = render(request, "configurator/page.html" if not fragment else "configurator/board.html", context)
    patch_cache_control(response, private=True, no_cache=True)
    return push_url(response, visit.choices is not earlier and links.url(request.path, state)) if fragment else response


def _context(request: HttpRequest, version: Version, board: Board, visit: Visit) -> dict[str, Any]:
    product = board.product
    answer = product.model.answer(visit.choices)
    groups, summary = board.render(visit, answer, picture_urls(version.product) if board.has_pictures else {})
    decided, size = sum(group.decided for group in groups), len(product.visible)
    conflict = not answer.consistent
    context = {
        "version": version,
        "visit": visit,
        "groups": groups,
        "summary": summary,
        "typed": board.typed,
        "decided": decided,
        "size": size,
        "complete": decided == size and not conflict,
        "count": spell_count(answer.count),
        "price": _price(product, answer),
        "has_defaults": bool(product.defaults),
        "shirt": shirt(product, answer),
        "dialog": dialogs.repair_dialog(visit, answer) if visit.want or conflict else dialogs.why_dialog(visit, answer),
        "question": visit.question(),
        "is_current": version.pk == version.product.published_id,
    }
    if version.published_at and not context["is_current"] and (current := version.product.published):
        context["move"] = dialogs.move(visit, answer, versions.load(current.pk), request.path, current.key)
    return context


def _price(product: Configurable, answer: Answer) -> str:
    return " – ".join(map(product.money, dict.fromkeys(answer.price or ())))


@require_safe
def picture(request: HttpRequest, digest: str) -> HttpResponse:
    """A picture's address is a hash of it, known only from a page that shows it."""
    if (data := Picture.objects.filter(digest=digest).values_list("data", flat=True).first()) is None:
        raise Http404
    return HttpResponse(bytes(data), "image/png", headers={"Cache-Control": "public, max-age=31536000, immutable"})
