"""One characteristic on the page, and its row in the summary."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from catalog.product.definition import CharacteristicDef
from configurator.language.wording import Wording
from configurator.pages.board.controls import LONG_LIST, control_of, is_typed, says_yes
from configurator.pages.board.fields import entry
from configurator.pages.board.offers import offers
from configurator.pages.board.pieces import SLOT, Piece, fragment, piece
from configurator.pages.board.price_tags import PriceTags
from configurator.pages.board.values import Buttons
from configurator.pages.visit import declining
from engine.answer import Answer
from engine.cells import NO_VALUE, Member, Value

_GRAY = ("blocked", "impossible")


class Part(NamedTuple):
    control: Piece
    row: str
    is_decided: bool


class Question:
    def __init__(self, wording: Wording, own: CharacteristicDef, pictures: Mapping[Member, str]) -> None:
        self.wording, self.own = wording, own
        self.number = wording.product.positions[own.name][0]
        self.title = wording.title(own.name)
        self.control = control_of(own, pictures.values())
        self.is_typed = not own.multiple and is_typed(own, wording.product.model.space[own.name])
        # Then its part depends only on its own choices and its values' changes.
        self.is_plain = not (wording.product.model.prices or own.multiple or self.is_typed)
        self._lists_its_classes = self.is_plain and not own.numeric and self.control != "switch"
        self._refines = wording.product.sources.refines_a_value(own)
        self._buttons = Buttons(wording, own, pictures if self.control in ("cards", "ticks") else {})
        # Caches of its own methods would make a cycle, and keep an old version in memory until a full collection.
        self._rows: dict[tuple[Value | None, bool], str] = {}
        self._frames: dict[tuple[bool, bool, bool], tuple[str, ...]] = {}

    def part(self, answer: Answer, tags: PriceTags, mistake: str = "") -> Part:
        own, settled = self.own, answer.settled(self.own.name)
        states, buttons = self._values(answer, tags, settled is None)
        is_chosen = (
            "chosen" in states
            or (own.multiple is not None and "excluded" in states)
            or (self.is_typed and bool(answer.split(own.name).chosen))
        )
        before = [self._field(answer, mistake)] if self.is_typed else ()
        after = [self._decline(answer, set(states))] if own.multiple else ()
        is_folded = bool(own.applies_when) and settled in (NO_VALUE, ()) and not is_chosen
        is_long = len(buttons) > LONG_LIST
        values = [self._long_list(states, buttons)] if is_long else buttons
        control = Piece(f"c{self.number}", self._frame(is_folded, is_long, bool(mistake)), (before, values, after))
        return Part(control, self._row(None if is_folded else settled, is_chosen), settled is not None)

    def _values(self, answer: Answer, tags: PriceTags, is_open: bool) -> tuple[Sequence[str], list[Piece]]:
        """The state and the button of each value that is listed."""
        states, buttons = self._all_values(answer, tags, is_open)
        # In a list that refines a value of another, the last button, None, would only repeat that one's others.
        if self._refines and states[-1] in ("available", *_GRAY):
            return states[:-1], buttons[:-1]
        return states, buttons

    def _all_values(self, answer: Answer, tags: PriceTags, is_open: bool) -> tuple[Sequence[str], list[Piece]]:
        if self._lists_its_classes:
            return self._buttons.of_classes(answer, is_open)
        listed = offers(self.own, answer, tags)
        if self.control == "switch":
            listed.sort(key=lambda offer: says_yes(offer.member))
        states = [offer.state for offer in listed]
        has_declined = self.own.multiple is not None and "excluded" in states
        return states, [self._buttons.of(offer, is_open, has_declined) for offer in listed]

    def _frame(self, is_folded: bool, is_long: bool, has_mistake: bool) -> tuple[str, ...]:
        if (frame := self._frames.get(key := (is_folded, is_long, has_mistake))) is None:
            frame = self._frames[key] = self._new_frame(*key)
        return frame

    def _new_frame(self, is_folded: bool, is_long: bool, has_mistake: bool) -> tuple[str, ...]:
        html = fragment(
            "characteristic",
            {"number": self.number, "name": self.own.name, "title": self.title},
            description=self.wording.about(self.own),
            how_many=self.wording.how_many(self.own) if self.own.multiple else "",
            control=self.control,
            is_folded=is_folded,
            refines=self._refines,
            is_long=is_long,
            has_mistake=has_mistake,
        )
        return tuple(html.split(SLOT))

    def _long_list(self, states: Sequence[str], buttons: Sequence[Piece]) -> Piece:
        """What is possible comes first, and the gray values are folded away behind it."""
        first = [button for state, button in zip(states, buttons, strict=True) if state not in _GRAY]
        gray = [button for state, button in zip(states, buttons, strict=True) if state in _GRAY]
        html = fragment("long_list", {"number": self.number}, control=self.control, gray=len(gray))
        return piece(f"l{self.number}", html, first, gray)

    def _field(self, answer: Answer, mistake: str) -> Piece:
        html = fragment(
            "field",
            number=self.number,
            name=self.own.name,
            title=self.title,
            unit=self.wording.unit(self.own),
            entry=entry(self.wording, self.own, answer),
            separator=self.wording.locale.separator,
            mistake=mistake,
        )
        return piece(f"e{self.number}", html)

    def _decline(self, answer: Answer, states: set[str]) -> Piece:
        html = fragment(
            "decline",
            number=self.number,
            name=self.own.name,
            title=self.title,
            can_decline=bool(declining(self.wording.product, answer, self.own.name)),
            has_picks=not states.isdisjoint(["chosen", "implied"]),
        )
        return piece(f"d{self.number}", html)

    def _row(self, settled: Value | None, is_chosen: bool) -> str:
        if (row := self._rows.get(key := (settled, is_chosen))) is None:
            if len(self._rows) > 2 * len(self.own.values) + 8:
                self._rows.clear()
            row = self._rows[key] = self._new_row(*key)
        return row

    def _new_row(self, settled: Value | None, is_chosen: bool) -> str:
        if settled is None:
            return f'<li id="r{self.number}" hidden></li>'
        texts = {"number": self.number, "title": self.title, "label": self.wording.label(self.own.name, settled)}
        return fragment("row", texts, is_chosen=is_chosen)
