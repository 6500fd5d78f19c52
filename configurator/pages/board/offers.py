"""Which of a characteristic's values get a button of their own. A range never does, unless it is ruled out."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from catalog.product.definition import CharacteristicDef
from configurator.pages.board.controls import LONG_LIST, has_few_steps, is_typed
from configurator.pages.board.price_tags import PriceTags
from engine.answer import Answer
from engine.cells import Interval, Member
from engine.domains import Domain


class Offer(NamedTuple):
    member: Member
    state: str
    changes: int | None
    price: str


def offers(own: CharacteristicDef, answer: Answer, tags: PriceTags) -> list[Offer]:
    if own.numeric:
        return _numbers(own, answer, tags)
    states = answer.values(own.name)
    pairs = zip(states, tags.of(own, states, [True] * len(states), joined=True), strict=True)
    return [Offer(member, state, changes, price) for (member, state, changes), price in pairs if member is not None]


def _numbers(own: CharacteristicDef, answer: Answer, tags: PriceTags) -> list[Offer]:
    domain = answer.model.space[own.name]
    few = has_few_steps(domain)
    states = answer.values(own.name, joined=not few)
    is_field = is_typed(own, domain)
    points = _points(own) if is_field else set()
    wanted = [
        member is not None and (not is_field or isinstance(member, str) or member in points or state == "implied")
        for member, state, _ in states
    ]
    prices = tags.of(own, states, wanted, joined=not few)
    listed = [
        (Offer(member, state, changes, price), is_wanted)
        for (member, state, changes), price, is_wanted in zip(states, prices, wanted, strict=True)
        if member is not None
    ]
    if is_field:
        return list(_beside_a_field(listed))
    found = [offer for offer, _ in listed]
    if few:
        return [single for offer in found for single in _each_number(offer, domain)]
    return found


def _points(own: CharacteristicDef) -> set[Member]:
    """The single numbers that are on sale beside the ranges, if they are few."""
    points: set[Member] = {member for member in own.members if isinstance(member, Interval) and member.is_point}
    return points if len(points) <= LONG_LIST else set()


def _each_number(offer: Offer, domain: Domain) -> list[Offer]:
    if isinstance(offer.member, str):
        return [offer]
    return [offer._replace(member=Interval(number, number)) for number in domain.numbers_in(offer.member)]


def _beside_a_field(listed: Sequence[tuple[Offer, bool]]) -> Iterator[Offer]:
    """The wanted offers, and one for each run of ranges that are ruled out."""
    for (is_wanted, state), own in groupby(listed, lambda pair: (pair[1], pair[0].state)):
        run = [offer for offer, _ in own]
        first, last = run[0].member, run[-1].member
        if is_wanted:
            yield from run
        elif state == "excluded" and isinstance(first, Interval) and isinstance(last, Interval):
            yield run[0]._replace(member=Interval.between(first.start, last.end))
