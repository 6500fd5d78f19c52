"""One way from a configuration to another, in a customer's words."""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from configurator.language.wording import Wording
from configurator.pages import links
from configurator.pages.visit import Visit
from engine.answer import Answer
from engine.choices import Choice
from engine.compiled import CompiledModel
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


class Goal(NamedTuple):
    """Where a path ends: the choices that are given up, and the answer to the others."""

    give_up: tuple[Choice, ...]
    answer: Answer

    @classmethod
    def of(cls, model: CompiledModel, repair: Repair) -> "Goal":
        return cls(repair.give_up, model.answer(repair.choices))


def said(wording: Wording, choice: Choice) -> str:
    if choice.exclude and wording.product.characteristics[choice.characteristic].multiple:
        return _("without {values}").format(values=wording.describe(choice.characteristic, choice.cell))
    return wording.describe(choice.characteristic, choice.accepted)


def _result(wording: Wording, given_up: Choice, after: Answer) -> str:
    own = wording.product.characteristics[given_up.characteristic]
    if own.multiple:
        sentence = _("{value} is then included.") if given_up.exclude else _("{value} is then left out.")
        return sentence.format(value=wording.describe(own.name, given_up.cell))
    if not own.numeric or after.settled(own.name) is not None:
        return ""
    pieces, left = after.left(own.name)
    if len((ranges := pieces.cell(left, joined=True)).members) > 4:
        return ""
    sentence = _("{characteristic} can then be {ranges}.")
    return sentence.format(characteristic=wording.title(own.name), ranges=wording.describe(own.name, ranges))


def phrase(wording: Wording, choice: Choice) -> str:
    return wording.pair(choice.characteristic, said(wording, choice))


def settled_label(wording: Wording, answer: Answer, name: str) -> str:
    member = answer.settled(name)
    return "" if member is None else wording.label(name, member)


def path_to(
    visit: Visit, settled: Mapping[str, str], new: Wording, goal: Goal, asked: Choice | None, action: str
) -> Path:
    """`settled` holds the labels of the values that were settled before."""
    after = goal.answer
    give_up = [
        Step(
            new.title(choice.characteristic),
            said(new, choice),
            settled_label(new, after, choice.characteristic),
            links.write_choices(new.product, [choice]),
            _result(new, choice, after),
        )
        for choice in goal.give_up
    ]
    told = {choice.characteristic for choice in (*goal.give_up, *filter(None, [asked]))}
    consequences = [
        Step(new.title(name), settled[name], label)
        for name in (own.name for own in new.product.visible)
        if name not in told and settled.get(name) and (label := settled_label(new, after, name)) != settled[name]
    ]
    return Path(give_up, consequences, _price_move(visit, new, after), action)


def _price_move(visit: Visit, new: Wording, after: Answer) -> str:
    old = visit.product
    was, becomes = (
        old.quoted_prices(visit.choices, visit.quantity),
        new.product.quoted_prices(after.choices, visit.quantity),
    )
    if becomes is None or not becomes.exact:
        return ""
    is_single = was and was.low == was.high and becomes.low == becomes.high
    price = new.money(becomes.low)
    if was is None or not was.exact or old.definition.settings.currency != new.product.definition.settings.currency:
        return (_("The price is {price}.") if is_single else _("The lowest price is {price}.")).format(price=price)
    move = becomes.low - was.low
    if not move:
        sentence = _("The price stays {price}.") if is_single else _("The lowest price stays {price}.")
    elif move > 0:
        sentence = (
            _("The price goes up by {move}, to {price}.")
            if is_single
            else _("The lowest price goes up by {move}, to {price}.")
        )
    else:
        sentence = (
            _("The price goes down by {move}, to {price}.")
            if is_single
            else _("The lowest price goes down by {move}, to {price}.")
        )
    return sentence.format(move=new.money(abs(move)), price=price)
