"""What stands around the characteristics. Nearly every click changes it, so all of it is always sent."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

from django.conf import settings
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from catalog.models import Product, Version
from configurator.pages import links, moving
from configurator.pages.board.pieces import SLOT, fragment, rendered
from configurator.pages.board.standing import Standing
from configurator.pages.board.telling import configuration
from configurator.pages.dialogs import dialog_for, reasons_url
from configurator.pages.embedding import told
from configurator.pages.paths import Path


class Address(NamedTuple):
    """`shared` says which configuration it is, and `trail` how it came about. `kept` is the language, the embedding,
    and the line of the basket that is being edited."""

    path: str
    shared: dict[str, str]
    trail: dict[str, str]
    kept: dict[str, str]

    @property
    def state(self) -> dict[str, str]:
        return self.shared | self.trail | self.kept


def surround(
    version: Version, standing: Standing, address: Address, is_modeler: Callable[[], bool]
) -> dict[str, SafeString]:
    """Each element by its id. Only a dialog asks `is_modeler`, which costs a query."""
    fields = _hidden_fields(address.state)
    elements = {
        "notices": _notices(version, standing, address),
        "carried": f'<div id="carried" hidden>{fields}</div>',
        "picture": rendered("picture", {"stage": standing.stage}) if standing.stage else "",
        "facts": _facts(standing, address),
        "bar": _bar(version, standing, address),
        "forms": _forms(version, standing, address, fields, is_modeler),
    }
    if "embed" in address.kept:
        url = settings.SITE_URL + links.url(address.path, address.shared)
        elements["told"] = told("change", configuration(version, standing, url))
    return {name: SafeString(html) for name, html in elements.items()}


def _hidden_fields(query: Mapping[str, str]) -> SafeString:
    return SafeString("".join(f'<input type="hidden" name="{n}" value="{escape(text)}">' for n, text in query.items()))


def _notices(version: Version, standing: Standing, address: Address) -> str:
    if address.kept.get("embed") == "preview" or (version.is_on_sale and not standing.visit.dropped_hidden):
        return fragment("notices")
    is_off_sale = version.product.availability == Product.Availability.OFF
    is_trial = not version.published_at or version.is_withdrawn or is_off_sale
    context: dict[str, Any] = {
        "version": version,
        "is_trial": is_trial,
        "dropped_hidden": standing.visit.dropped_hidden,
    }
    if not is_trial and not version.is_on_sale and (current := version.product.published):
        move = context["move"] = moving.move(standing.visit, current, address.kept)
        if move["unchanged"] is not None and not (move["renamed"] or standing.visit.dropped_hidden):
            (path,) = move["paths"]
            return _all_carries_over(get_language(), version.number, path.price).replace(SLOT, escape(path.action))
    return rendered("notices", context)


@lru_cache(1_000)
def _all_carries_over(language: str, number: int | None, price: str) -> str:
    """The usual notice after a publish, with a slot for its link. `language` is the active one."""
    path = Path([], [], price, SafeString(SLOT))
    return rendered("notices", {"version": {"number": number}, "move": {"paths": [path]}})


def _facts(standing: Standing, address: Address) -> str:
    visit = standing.visit
    texts = {
        "progress": standing.progress,
        "count": standing.count,
        "variants_left": standing.variants_left,
        "quantity": visit.quantity,
        "mistake": visit.quantity_mistake,
        "share": links.url(address.path, address.shared),
    }
    return fragment(
        "facts",
        texts,
        facts=tuple(standing.facts),
        bill=tuple(standing.bill),
        is_bound=standing.is_bound,
        has_cheapest=standing.has_cheapest,
        can_undo=bool(visit.choices or visit.past),
        can_redo=bool(visit.future),
        can_reset=bool(visit.choices),
    )


def _bar(version: Version, standing: Standing, address: Address) -> str:
    texts = {
        "size": standing.size or 1,
        "decided": standing.decided,
        "progress": standing.progress,
        "price": standing.price,
        "total": standing.total,
        "quantity": standing.visit.quantity,
    }
    if question := standing.next:
        texts |= {"next_number": question.number, "next_title": question.title}
    if standing.is_complete and version.is_on_sale:
        # A basket needs a cookie, which a frame may not have.
        if "embed" not in address.kept:
            texts["to_basket"] = links.url(f"{address.path}basket/", address.shared | address.kept)
        if "line" not in address.kept and address.kept.get("embed", "quote") == "quote":
            texts["quote"] = links.url(f"{address.path}quote/", address.shared | address.kept)
    return fragment("bar", texts, is_complete=standing.is_complete, is_on_sale=version.is_on_sale)


def _forms(
    version: Version, standing: Standing, address: Address, fields: SafeString, is_modeler: Callable[[], bool]
) -> str:
    texts = {"path": address.path, "fields": fields, "announcement": standing.announcement}
    if dialog := dialog_for(standing.visit):
        question = _hidden_fields(standing.visit.question())
        why = reasons_url(version.product.slug, standing.visit) if is_modeler() else ""
        texts["dialog"] = rendered("dialog", texts | {"dialog": dialog, "question": question, "why": why})
    return fragment("forms", texts, typed=standing.board.typed)
