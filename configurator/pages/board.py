"""The configurator's characteristics and summary as HTML.

Rendering costs more than the engine does, so each small fragment is rendered once from its template and reused.
"""

import re
from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeVar, cast
from uuid import UUID

from django.conf import settings
from django.template.loader import get_template
from django.utils.safestring import SafeString, mark_safe

from catalog.product.asking.sources import how_many
from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.product.terms import member_key
from catalog.releases import versions
from catalog.syntax import limits
from catalog.syntax.spelling import spell
from catalog.syntax.text import fold
from configurator.pages.links import token
from configurator.pages.offers import LONG_LIST, Offer, is_typed, offers
from configurator.pages.visit import Visit, declining
from engine.answer import Answer
from engine.cells import NO_VALUE, Cell, Interval, Member, Value
from engine.support import bits

T = TypeVar("T")
_SLOT = "<!--values-->"


class Group(NamedTuple):
    name: str
    html: SafeString
    decided: int
    size: int


class Part(NamedTuple):
    """One characteristic, and its row in the summary if it is decided."""

    html: str
    summary: str


class Entry(NamedTuple):
    """The typed field of a numeric or free-text characteristic."""

    text: str
    hint: str
    error: str


class Showing(NamedTuple):
    """What one page is made from. `quoted` gives each value's price, where those are shown."""

    visit: Visit
    answer: Answer
    quoted: Answer | None
    pictures: dict[str, str]


class Board:
    def __init__(self, product: Configurable) -> None:
        self.product = product
        self.typed = [
            (product.positions[c.name][0], c.name)
            for c in product.visible
            if not c.multiple and is_typed(c, product.model.space[c.name])
        ]
        self._typed_names = {name for _, name in self.typed}
        self.has_pictures = any(value.image for c in product.visible for value in c.values)
        self._made: dict[Hashable, object] = {}

    def render(self, visit: Visit, answer: Answer, pictures: dict[str, str]) -> tuple[list[Group], SafeString]:
        """Return the groups, and the rows of the summary."""
        model = self.product.as_quoted
        # On SAT each price would be a search of its own, and with price lines the lowest is not known.
        priced = model is not None and model.price_list is not None and model.engine == "diagram"
        priced &= not self.product.definition.pricing
        showing = Showing(visit, answer, model.answer(visit.choices) if model and priced else None, pictures)
        groups: list[Group] = []
        rows: list[str] = []
        for name, characteristics in self.product.groups.items():
            parts = [self._part(characteristic, showing) for characteristic in characteristics]
            rows += (part.summary for part in parts)
            html = mark_safe("".join(part.html for part in parts))
            groups.append(Group(name, html, sum(bool(part.summary) for part in parts), len(parts)))
        return groups, mark_safe("".join(rows))

    def _part(self, own: CharacteristicDef, showing: Showing) -> Part:
        """A short list without prices, pictures or a typed field depends only on its choices and its changes."""
        model, answer = self.product.model, showing.answer
        if showing.pictures or model.price_list or own.multiple or own.name in self._typed_names:
            return self._new_part(own, showing)
        if len(changes := answer.changes[model.space.slices[own.name]]) > LONG_LIST:
            return self._new_part(own, showing)
        key = own.name, answer.grouped.get(own.name), *changes
        return self._remembered(key, self._new_part, own, showing)

    def _remembered(self, key: Hashable, make: Callable[..., T], *arguments: object) -> T:
        if (made := self._made.get(key)) is None:
            if len(self._made) >= 8 * self.product.model.space.leaves:
                self._made.clear()
            made = self._made[key] = make(*arguments)
        return cast(T, made)

    def _new_part(self, own: CharacteristicDef, showing: Showing) -> Part:
        answer = showing.answer
        listed, settled = offers(own, answer, showing.quoted), answer.settled(own.name)
        states = {offer.state for offer in listed}
        chosen = "chosen" in states or (own.multiple is not None and "excluded" in states)
        number, is_typed_in = self.product.positions[own.name][0], own.name in self._typed_names
        frame = _fragment(
            "characteristic",
            number=number,
            name=own.name,
            title=own.title,
            description=own.description,
            unit=own.unit,
            entry=self._entry(own, showing, settled if chosen else None) if is_typed_in else None,
            size=len(listed),
            long=len(listed) > LONG_LIST,
            folded=bool(own.applies_when) and settled in (NO_VALUE, ()) and not chosen,
            how_many=own.multiple and how_many(own),
            can_decline=own.multiple and bool(declining(self.product, answer, own.name)),
            has_picks=own.multiple and not states.isdisjoint(["chosen", "implied"]),
        )
        html = frame.replace(_SLOT, "".join(self._values(own, showing.pictures, listed, settled is None)))
        if settled is None:
            return Part(html, "")
        label = self.product.label(own.name, settled)
        return Part(html, _fragment("summary_row", number=number, title=own.title, label=label, chosen=chosen))

    def _values(
        self, own: CharacteristicDef, pictures: dict[str, str], listed: list[Offer], is_open: bool
    ) -> Iterator[str]:
        suggested = own.default if is_open else None
        for offer in listed:
            if pictures:
                yield self._value(own.name, offer, suggested, pictures)
            else:
                yield self._remembered((own.name, offer, suggested), self._value, own.name, offer, suggested, pictures)

    def _value(self, name: str, offer: Offer, suggested: Member | None, pictures: dict[str, str]) -> str:
        member = offer.member
        value = self.product.vocabulary[name].known.get(member_key(member)) or ValueDef(member)
        choice, is_pick = token(name, spell(member)), self.product.characteristics[name].multiple
        actions = {"chosen": f"drop {choice}" if is_pick else f"release {name}", "excluded": f"allow {choice}"}
        surcharge = value.price if self.product.definition.pricing else None
        return _fragment(
            "value",
            why=choice if is_pick else name,
            action=actions.get(offer.state, f"choose {choice}"),
            pressed="true" if offer.state == "chosen" else "false",
            exclusion=token(name, spell(member), exclude=True),
            label=self.product.label(name, member),
            swatch=value.swatch,
            description=value.description,
            picture=pictures.get(fold(value.image), ""),
            state=offer.state,
            changes=offer.changes,
            price=None if offer.price is None else self.product.money(offer.price),
            surcharge=surcharge and ("+" if surcharge > 0 else "") + self.product.money(surcharge),
            suggested=offer.state == "available" and member == suggested,
        )

    def _entry(self, own: CharacteristicDef, showing: Showing, chosen: Value | None) -> Entry:
        visit = showing.visit
        hint = self._text_hint(own, showing.answer) if own.free else self._number_hint(own, showing.answer)
        if own.numeric and own.default is not None and chosen is None:
            hint += f" Suggested: {self.product.label(own.name, own.default)}."
        # Even after a mistake, the field shows only what the configuration holds. The error quotes what was typed.
        is_blank = not isinstance(chosen, str | Interval) or (chosen == NO_VALUE and own.can_be_none)
        held = "" if is_blank else self.product.vocabulary[own.name].shown(cast(Member, chosen))
        return Entry(held, hint, visit.mistake if visit.subject == own.name else "")

    @staticmethod
    def _text_hint(own: CharacteristicDef, answer: Answer) -> str:
        free = f"{'Text' if own.pattern else 'Any text'} of up to {own.max_length or limits.NAME_LENGTH} characters."
        return {0: free, None: "No variant takes a text of your own."}.get(
            answer.values(own.name)[-1].changes, "A text of your own would change other choices."
        )

    def _number_hint(self, own: CharacteristicDef, answer: Answer) -> str:
        split = answer.split(own.name)
        mask = answer.unblocked(own.name) & (~split.excluded | split.chosen) & bits.span(0, len(split.pieces.intervals))
        if not mask:
            return "No number is possible now." if own.can_be_none else "No value is possible now."
        members = split.pieces.cell(mask).members
        if len(members) > LONG_LIST:
            members = split.pieces.cell(mask, joined=True).members
        ranges = self.product.describe(own.name, Cell(members[:LONG_LIST])) + (", …" if members[LONG_LIST:] else "")
        steps = f", in steps of {self.product.label(own.name, Interval(own.step, own.step))}" if own.step else ""
        return f"Possible now: {ranges}{steps}."


@lru_cache(8_000)
def _fragment(template: str, **context: Hashable) -> str:
    """Cached by what it shows, so that a newly published version starts warm. Indentation is not sent."""
    html = get_template(f"configurator/{template}.html").render(dict(context))
    return re.sub(r"\s*\n\s*", " ", html).strip()


@lru_cache(min(4, settings.CACHED_VERSIONS))
def board_for(version_id: UUID) -> Board:
    return Board(versions.load(version_id))
