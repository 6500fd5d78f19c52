"""One way from a configuration to another, in a customer's words."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from catalog.product.configurable import Configurable
from configurator.pages import links
from engine.answer import Answer
from engine.choices import Choice
from engine.repairs import Repair


class Step(NamedTuple):
    """`after` is empty where several values stay open. `lock` is set for a choice, and empty for a consequence.

    For a value of a multiple characteristic, or a number that stays open, `result` says what becomes of it.
    """

    title: str
    before: str
    after: str
    lock: str = ""
    result: str = ""


class Path(NamedTuple):
    give_up: list[Step]
    consequences: list[Step]
    price: str
    action: str


def said(product: Configurable, choice: Choice) -> str:
    if choice.exclude and product.characteristics[choice.characteristic].multiple:
        return f"without {product.describe(choice.characteristic, choice.cell)}"
    return product.describe(choice.characteristic, choice.accepted)


def _result(product: Configurable, given_up: Choice, after: Answer) -> str:
    own = product.characteristics[given_up.characteristic]
    if own.multiple:
        return f"{product.describe(own.name, given_up.cell)} is then {'included' if given_up.exclude else 'left out'}."
    if not own.numeric or after.settled(own.name) is not None:
        return ""
    pieces, left = after.left(own.name)
    ranges = pieces.cell(left, joined=True)
    return f"{own.title} can then be {product.describe(own.name, ranges)}." if len(ranges.members) <= 4 else ""


def phrase(product: Configurable, choice: Choice) -> str:
    return f"{product.characteristics[choice.characteristic].title}: {said(product, choice)}"


def settled_label(product: Configurable, answer: Answer, name: str) -> str:
    member = answer.settled(name)
    return "" if member is None else product.label(name, member)


def path_to(
    old: Configurable,
    before: Answer,
    settled: Mapping[str, str],
    new: Configurable,
    repair: Repair,
    asked: Choice | None,
    action: str,
    quantity: int,
) -> Path:
    """`settled` holds the labels of the values that were settled before."""
    after = new.model.answer(repair.choices)
    give_up = [
        Step(
            new.characteristics[choice.characteristic].title,
            said(new, choice),
            settled_label(new, after, choice.characteristic),
            links.write_choices(new, [choice]),
            _result(new, choice, after),
        )
        for choice in repair.give_up
    ]
    told = {choice.characteristic for choice in (*repair.give_up, *filter(None, [asked]))}
    steps = (
        Step(c.title, settled.get(c.name, ""), settled_label(new, after, c.name))
        for c in new.visible
        if c.name not in told
    )
    consequences = [step for step in steps if step.before and step.before != step.after]
    return Path(give_up, consequences, _price_move(old, before, new, after, quantity), action)


def _price_move(old: Configurable, before: Answer, new: Configurable, after: Answer, quantity: int) -> str:
    was, becomes = old.quoted_prices(before.choices, quantity), new.quoted_prices(after.choices, quantity)
    if becomes is None or not becomes.exact:
        return ""
    low = becomes.low
    noun = "price" if was and was.low == was.high and low == becomes.high else "lowest price"
    if was is None or not was.exact or old.definition.settings.currency != new.definition.settings.currency:
        return f"The {noun} is {new.money(low)}."
    move: Decimal = low - was.low
    if not move:
        return f"The {noun} stays {new.money(low)}."
    return f"The {noun} goes {'up' if move > 0 else 'down'} by {new.money(abs(move))}, to {new.money(low)}."
