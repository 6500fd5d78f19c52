"""The configurator's characteristics and summary as HTML.

Rendering costs more than the engine does, so each small fragment is rendered once from its template and reused.
"""

import re
from collections.abc import Callable, Hashable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeVar, cast
from uuid import UUID

from django.conf import settings
from django.template.loader import get_template
from django.utils.safestring import SafeString, mark_safe

from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.product.vocabulary import member_key
from catalog.releases import versions
from catalog.syntax.spelling import spell
from catalog.syntax.text import fold
from configurator.pages.links import token
from configurator.pages.visit import Visit
from engine.answer import Answer, ValueState
from engine.cells import Interval, Member
from engine.support import bits

T = TypeVar("T")
LONG_LIST = 16
_SLOT = "<!--values-->"


class Group(NamedTuple):
    name: str
    html: SafeString
    decided: int
    size: int


class Look(NamedTuple):
    """What may differ between two showings of one value."""

    state: str
    changes: int | None
    price: Decimal | None
    suggested: bool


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
            if c.free or any(size != 1 for size in product.model.space[c.name].sizes)
        ]
        self._typed_names = {name for _, name in self.typed}
        self.has_pictures = any(value.image for c in product.visible for value in c.values)
        self._made: dict[Hashable, object] = {}

    def render(self, visit: Visit, answer: Answer, pictures: dict[str, str]) -> tuple[list[Group], SafeString]:
        """Return the groups, and the rows of the summary."""
        model = self.product.as_quoted
        # On SAT each price would be a search of its own.
        priced = model is not None and model.price_list is not None and model.engine == "diagram"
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
        changes = answer.changes[model.space.slices[own.name]]
        if showing.pictures or model.price_list or own.name in self._typed_names or len(changes) > LONG_LIST:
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
        states, settled = answer.values(own.name), answer.settled(own.name)
        chosen = any(state.state == "chosen" for state in states)
        number, size = self.product.positions[own.name][0], self.product.model.space.widths[own.name]
        entry = self._entry(own, showing.visit, answer, states, settled if chosen else None)
        frame = _fragment(
            "characteristic",
            number=number,
            name=own.name,
            title=own.title,
            description=own.description,
            unit=own.unit,
            entry=entry,
            size=size,
            long=size > LONG_LIST,
        )
        html = frame.replace(_SLOT, "".join(self._values(own, showing, states, settled is None)))
        if settled is None:
            return Part(html, "")
        label = self.product.label(own.name, settled)
        return Part(html, _fragment("summary_row", number=number, title=own.title, label=label, chosen=chosen))

    def _values(
        self, own: CharacteristicDef, showing: Showing, states: list[ValueState], is_open: bool
    ) -> Iterator[str]:
        split, pictures = showing.answer.split(own.name), showing.pictures
        prices = showing.quoted.lowest_prices(own.name) if showing.quoted else [None] * len(states)
        distinct = {price for price in prices if price is not None}
        lowest = min((p for p, s in zip(prices, states, strict=True) if p is not None and s.changes == 0), default=None)
        if len(distinct) < 2:
            prices = [None] * len(states)
        shown = set()
        for (member, state, changes), parent, price in zip(states, split.parents, prices, strict=True):
            if state not in ("chosen", "excluded", "implied"):
                # What was typed is shown apart; the rest of its range is one option.
                member = split.domain.classes[parent]
            # The typed field's hint covers the ranges that are simply there for the taking.
            is_range = isinstance(member, Interval) and not member.is_point
            if member is None or member in shown or (is_range and state == "available" and price in (None, lowest)):
                continue
            shown.add(member)
            look = Look(state, changes, price, is_open and state == "available" and member == own.default)
            if pictures:
                yield self._value(own.name, member, look, pictures)
            else:
                yield self._remembered((own.name, member, look), self._value, own.name, member, look, pictures)

    def _value(self, name: str, member: Member, look: Look, pictures: dict[str, str]) -> str:
        value = self.product.vocabulary[name].known.get(member_key(member)) or ValueDef(member)
        choice = token(name, spell(member))
        actions = {"chosen": f"release {name}", "excluded": f"allow {choice}"}
        return _fragment(
            "value",
            name=name,
            action=actions.get(look.state, f"choose {choice}"),
            pressed="true" if look.state == "chosen" else "false",
            exclusion=token(name, spell(member), exclude=True),
            label=self.product.label(name, member),
            swatch=value.swatch,
            description=value.description,
            picture=pictures.get(fold(value.image), ""),
            state=look.state,
            changes=look.changes,
            price=None if look.price is None else self.product.money(look.price),
            suggested=look.suggested,
        )

    def _entry(
        self, own: CharacteristicDef, visit: Visit, answer: Answer, states: list[ValueState], chosen: Member | None
    ) -> Entry | None:
        if own.name not in self._typed_names:
            return None
        if own.free:
            other = states[-1]
            hint = {0: "Any text of up to 200 characters.", None: "No variant takes a text of your own."}.get(
                other.changes, "A text of your own would change other choices."
            )
        else:
            mask = bits.union(1 << i for i, s in enumerate(states) if s.changes == 0 and s.state != "excluded")
            ranges = self.product.describe(own.name, answer.split(own.name).pieces.cell(mask))
            hint = f"Possible now: {ranges}." if mask else "No value is possible now."
            if own.default is not None and chosen is None:
                hint += f" Suggested: {self.product.label(own.name, own.default)}."
        # Even after a mistake, the field shows only what the configuration holds. The error quotes what was typed.
        held = "" if chosen is None else self.product.vocabulary[own.name].shown(chosen)
        return Entry(held, hint, visit.mistake if visit.subject == own.name else "")


@lru_cache(8_000)
def _fragment(template: str, **context: Hashable) -> str:
    """Cached by what it shows, so that a newly published version starts warm. Indentation is not sent."""
    html = get_template(f"configurator/{template}.html").render(dict(context))
    return re.sub(r"\s*\n\s*", " ", html).strip()


@lru_cache(min(4, settings.CACHED_VERSIONS))
def board_for(version_id: UUID) -> Board:
    return Board(versions.load(version_id))
