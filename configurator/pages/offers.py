"""Which of a characteristic's values and ranges get a button of their own."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from catalog.product.definition import CharacteristicDef
from engine.answer import Answer
from engine.cells import Interval, Member
from engine.domains import Domain

LONG_LIST = 16


class Offer(NamedTuple):
    """`price` is the lowest that it leads to, where the offers of its characteristic differ in that."""

    member: Member
    state: str
    changes: int | None
    price: Decimal | None


def has_few_steps(domain: Domain) -> bool:
    """Then each number has a button. Without a Step or formula, the modeler's own ranges decide."""
    return bool(domain.step or domain.seams) and domain.size(domain.full) <= LONG_LIST


def is_typed(own: CharacteristicDef, domain: Domain) -> bool:
    if not own.numeric or has_few_steps(domain):
        return own.free
    return bool(domain.seams) or any(size != 1 for size in domain.sizes) or _is_cut_fine(own, domain)


def _is_cut_fine(own: CharacteristicDef, domain: Domain) -> bool:
    """A range that tables or formulas cut into too many pieces for a button each."""
    return (own.numeric and len(domain) > max(4 * LONG_LIST, len(own.values))) or bool(domain.seams)


def offers(own: CharacteristicDef, answer: Answer, quoted: Answer | None) -> list[Offer]:
    """`quoted` gives the prices."""
    domain = None if own.multiple else answer.model.space[own.name]
    few = domain is not None and has_few_steps(domain)
    states = answer.values(own.name, joined=not few)
    prices = quoted.lowest_prices(own.name, joined=not few) if quoted else []
    if len(set(prices) - {None}) < 2:
        prices = [None] * len(states)
    found = [
        Offer(m, state, changes, p) for (m, state, changes), p in zip(states, prices, strict=True) if m is not None
    ]
    if domain is None or not (own.numeric or own.free):
        return found
    if few:
        return [single for offer in found for single in _each_number(offer, domain)]
    if _is_cut_fine(own, domain):
        return [offer for offer in _joined(found) if offer.state != "available" or isinstance(offer.member, str)]
    return list(_by_class(found, answer.split(own.name).parents, domain))


def _each_number(offer: Offer, domain: Domain) -> list[Offer]:
    if isinstance(offer.member, str):
        return [offer]
    return [offer._replace(member=Interval(number, number)) for number in domain.numbers_in(offer.member)]


def _joined(found: Sequence[Offer]) -> list[Offer]:
    joined: list[Offer] = []
    for offer in found:
        last = joined[-1] if joined else None
        alike = last and (last.state, last.changes) == (offer.state, offer.changes)
        if last and alike and isinstance(last.member, Interval) and isinstance(offer.member, Interval):
            prices = [price for price in (last.price, offer.price) if price is not None]
            member = Interval.between(last.member.start, offer.member.end)
            joined[-1] = offer._replace(member=member, price=min(prices, default=None))
        else:
            joined.append(offer)
    return joined


def _by_class(found: Sequence[Offer], parents: Sequence[int], domain: Domain) -> Iterator[Offer]:
    lowest = min((offer.price for offer in found if offer.price is not None and offer.changes == 0), default=None)
    shown = set()
    for offer, parent in zip(found, parents, strict=False):
        # What was typed is shown apart; the rest of its range is one option.
        member = offer.member if offer.state in ("chosen", "excluded", "implied") else domain.classes[parent]
        # The typed field's hint covers the ranges that are simply there for the taking.
        is_range = isinstance(member, Interval) and not member.is_point
        if (
            member is None
            or member in shown
            or (is_range and offer.state == "available" and offer.price in (None, lowest))
        ):
            continue
        shown.add(member)
        yield offer._replace(member=member)
