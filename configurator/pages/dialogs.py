"""The reconfiguration path and the answer to "why?", in a customer's words."""

from typing import Any

from catalog.workbench.asking.places import why_url
from configurator.language.reasons import reasons
from configurator.pages import links
from configurator.pages.paths import Goal, path_to, phrase, settled_label
from configurator.pages.visit import Visit
from engine.choices import Choice

ALTERNATIVES = 4
_MAX_URL = 3_000


def dialog_for(visit: Visit) -> dict[str, Any] | None:
    return _repair_dialog(visit) if visit.want or not visit.answer.consistent else _why_dialog(visit)


def reasons_url(slug: str, visit: Visit) -> str:
    """Where the workbench says why a gray value is gray. A link that would be too long has just one conflict."""
    if visit.want is None:
        return ""
    if len(url := why_url(slug, visit.product, [*_beside(visit), visit.want])) <= _MAX_URL:
        return url
    return why_url(slug, visit.product, [*visit.product.model.conflict(_beside(visit), visit.want), visit.want])


def _beside(visit: Visit) -> list[Choice]:
    """The choices that the wanted value would not replace."""
    assert visit.want is not None
    name = visit.want.characteristic
    return [own for own in visit.choices if own.characteristic != name or visit.product.characteristics[name].multiple]


def _repair_dialog(visit: Visit) -> dict[str, Any]:
    product, wording, want = visit.product, visit.wording, visit.want
    locked = [choice for choice in visit.locked if choice in visit.choices]
    repairs = product.model.repairs(visit.choices, want, locked=locked, limit=ALTERNATIVES + 1)
    settled = {own.name: settled_label(wording, visit.answer, own.name) for own in product.visible}
    paths = [
        path_to(visit, settled, wording, goal, want, "accept " + links.pack(links.by_position(product, goal.give_up)))
        for goal in (Goal.of(product.model, repair) for repair in repairs[:ALTERNATIVES])
    ]
    return {
        "kind": "repair",
        "want": want and phrase(wording, want),
        "paths": paths,
        "more": len(repairs) > ALTERNATIVES,
        "locked": [(phrase(wording, choice), links.write_choices(product, [choice])) for choice in locked],
        "because": reasons(wording, product.responsible_for(repairs, [*locked, *filter(None, [want])])),
    }


def _why_dialog(visit: Visit) -> dict[str, Any] | None:
    product, wording = visit.product, visit.wording
    if visit.why is None:
        return None
    if visit.why not in product.characteristics:
        settled = links.read_choice(product, visit.why)
    elif (member := visit.answer.settled(visit.why)) is not None and not isinstance(member, tuple):
        settled = Choice.of(visit.why, member)
    else:
        return None
    otherwise = settled._replace(exclude=not settled.exclude)
    if product.model.answer([*visit.choices, otherwise]).consistent:
        return None
    needed = product.model.conflict(visit.choices, otherwise)
    return {
        "kind": "why",
        "subject": phrase(wording, settled),
        "reasons": [phrase(wording, choice) for choice in needed],
        "because": reasons(wording, product.model.responsible([*needed, otherwise])),
    }
