"""The reconfiguration path, the answer to "why?", and the move from an old version, in a customer's words."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from catalog.product.configurable import Configurable
from catalog.syntax.problems import Unreadable
from configurator.pages import links
from configurator.pages.visit import Visit
from engine.answer import Answer
from engine.choices import Choice
from engine.repairs import Repair

ALTERNATIVES = 4


class Step(NamedTuple):
    """`after` is empty where several values stay open. `lock` is set for a choice, and empty for a consequence."""

    title: str
    before: str
    after: str
    lock: str = ""


class Path(NamedTuple):
    give_up: list[Step]
    consequences: list[Step]
    price: str
    action: str


def _said(product: Configurable, choice: Choice) -> str:
    return product.describe(choice.characteristic, choice.accepted)


def _phrase(product: Configurable, choice: Choice) -> str:
    return f"{product.characteristics[choice.characteristic].title}: {_said(product, choice)}"


def _settled(product: Configurable, answer: Answer, name: str) -> str:
    member = answer.settled(name) if name in product.characteristics else None
    return "" if member is None else product.label(name, member)


def _path(
    old: Configurable, before: Answer, new: Configurable, repair: Repair, asked: Choice | None, action: str
) -> Path:
    after = new.model.answer(repair.choices)
    give_up = [
        Step(
            new.characteristics[choice.characteristic].title,
            _said(new, choice),
            _settled(new, after, choice.characteristic),
            links.write_choices(new, [choice]),
        )
        for choice in repair.give_up
    ]
    told = {choice.characteristic for choice in (*repair.give_up, *filter(None, [asked]))}
    steps = (
        Step(c.title, _settled(old, before, c.name), _settled(new, after, c.name))
        for c in new.visible
        if c.name not in told
    )
    consequences = [step for step in steps if step.before and step.before != step.after]
    return Path(give_up, consequences, _price_move(old, before, new, after), action)


def _price_move(old: Configurable, before: Answer, new: Configurable, after: Answer) -> str:
    if after.price is None:
        return ""
    low = after.price[0]
    noun = "price" if before.price and before.price[0] == before.price[1] and low == after.price[1] else "lowest price"
    if before.price is None or old.definition.settings.currency != new.definition.settings.currency:
        return f"The {noun} is {new.money(low)}."
    move: Decimal = low - before.price[0]
    if not move:
        return f"The {noun} stays {new.money(low)}."
    return f"The {noun} goes {'up' if move > 0 else 'down'} by {new.money(abs(move))}, to {new.money(low)}."


def repair_dialog(visit: Visit, answer: Answer) -> dict[str, Any]:
    product, want = visit.product, visit.want
    locked = [choice for choice in visit.locked if choice in visit.choices]
    repairs = product.model.repairs(visit.choices, want, locked=locked, limit=ALTERNATIVES + 1)
    paths = [
        _path(
            product, answer, product, repair, want, "accept " + links.pack(links.by_position(product, repair.give_up))
        )
        for repair in repairs[:ALTERNATIVES]
    ]
    return {
        "kind": "repair",
        "want": want and _phrase(product, want),
        "paths": paths,
        "more": len(repairs) > ALTERNATIVES,
        "locked": [(_phrase(product, choice), links.write_choices(product, [choice])) for choice in locked],
        "because": product.because_of(repairs, [*locked, *filter(None, [want])]),
    }


def why_dialog(visit: Visit, answer: Answer) -> dict[str, Any] | None:
    product, name = visit.product, visit.why
    if name is None or (member := answer.settled(name)) is None:
        return None
    reasons = answer.why(name)
    return {
        "kind": "why",
        "subject": _phrase(product, Choice.of(name, member)),
        "reasons": [_phrase(product, choice) for choice in reasons],
        "because": product.because([*reasons, Choice.of(name, member, exclude=True)]),
    }


def move(visit: Visit, answer: Answer, current: Configurable, path: str, version: str) -> dict[str, Any]:
    """The ways to carry the choices over to the current version with the fewest changes."""
    carried: list[Choice] = []
    gone: list[str] = []
    for choice in visit.choices:
        try:
            same = current.choice(choice.characteristic, visit.product.spell_choice(choice), choice.exclude)
            carried.append(same._replace(priority=1))
        except Unreadable:
            if not choice.exclude:
                gone.append(_phrase(visit.product, choice))

    def link(choices: Sequence[Choice]) -> str:
        return links.url(path, links.parameters(current, version, choices))

    repairs = current.model.repairs(carried, limit=ALTERNATIVES - 1)
    return {"gone": gone, "paths": [_path(visit.product, answer, current, r, None, link(r.choices)) for r in repairs]}
