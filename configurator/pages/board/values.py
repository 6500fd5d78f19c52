"""One value's button.

A click can change hundreds of these, so only what a value always shows comes from a template.
"""

import zlib
from collections.abc import Mapping, Sequence
from functools import lru_cache
from html import escape
from itertools import count, repeat
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.product.definition import CharacteristicDef
from catalog.syntax.spelling import spell
from configurator.language.wording import Wording
from configurator.pages.board.offers import Offer
from configurator.pages.board.pieces import Piece, fragment
from configurator.pages.links import token
from engine.answer import Answer
from engine.cells import Member
from engine.solvers.backend import NONE


class Face(NamedTuple):
    """What is the same in every state, escaped."""

    id: str
    html: str
    label: str
    choice: str
    exclusion: str


class Buttons:
    """Those of one characteristic. `pictures` holds the address of each value's picture."""

    def __init__(self, wording: Wording, own: CharacteristicDef, pictures: Mapping[Member, str]) -> None:
        self.wording, self.own, self.pictures = wording, own, pictures
        self._faces = {value.member: self._face(value.member) for value in own.values}
        self._made: dict[tuple[Offer, bool, bool], Piece] = {}
        self._made_of_classes: dict[tuple[int, str, int, bool], Piece] = {}

    def _face(self, member: Member) -> Face:
        name, value = self.own.name, self.wording.value(self.own.name, member)
        number, positions = self.wording.product.positions[name]
        place = positions[member] if member in positions else f"x{zlib.crc32(spell(member).encode()):x}"
        label = self.wording.label(name, member)
        picture, about = self.pictures.get(member, ""), self.wording.about(value)
        if picture or about or value.swatch:
            html = fragment("face", {"label": label, "swatch": value.swatch, "picture": picture, "about": about})
        else:
            html = f"<b>{escape(label)}</b>"
        choice, exclusion = (escape(token(name, spell(member), exclude)) for exclude in (False, True))
        return Face(f"v{number}-{place}", html, escape(label), choice, exclusion)

    def of(self, offer: Offer, is_open: bool, has_declined: bool) -> Piece:
        """`has_declined` says that the customer wants no more of a multiple characteristic's values."""
        key = offer, is_open and offer.member == self.own.default, has_declined
        if (made := self._made.get(key)) is None:
            if len(self._made) > 16 * (len(self._faces) + 4):
                self._made.clear()
            made = self._made[key] = self._new(*key)
        return made

    def of_classes(self, answer: Answer, is_open: bool) -> tuple[Sequence[str], list[Piece]]:
        """The short way for texts without prices, where each of the engine's classes is one button."""
        space, made = answer.model.space, self._made_of_classes
        changes = answer.changes[space.slices[self.own.name]]
        states = answer.states(self.own.name, range(len(changes)))
        if len(made) > 32 * len(changes):
            made.clear()
        # Being open matters only to the default.
        keys = zip(count(), states, changes, repeat(is_open and self.own.default is not None))
        return states, [made.get(key) or self._of_class(*key) for key in keys]

    def _of_class(self, place: int, state: str, changes: int, is_open: bool) -> Piece:
        member = self.wording.product.model.space[self.own.name].classes[place]
        assert member is not None
        offer = Offer(member, state, None if changes == NONE else changes, "")
        is_suggested = is_open and member == self.own.default
        made = self._made_of_classes[place, state, changes, is_open] = _shared(self._new(offer, is_suggested, False))
        return made

    def _new(self, offer: Offer, is_suggested: bool, has_declined: bool) -> Piece:
        face = self._faces.get(offer.member) or self._face(offer.member)
        state = offer.state
        if self.own.multiple:
            is_ticked = "true" if state in ("chosen", "implied") else "false"
            role = f'role="checkbox" aria-checked="{is_ticked}"'
            if state == "excluded":
                state = {0: "declined", None: "impossible"}.get(offer.changes, "blocked")
        else:
            role = f'aria-pressed="{"true" if state == "chosen" else "false"}"'
        note = _note(self.wording.locale.language, state, offer.changes, is_suggested)
        price = f" <span>{escape(offer.price)}</span>" if offer.price and state != "excluded" else ""
        action = self._action(face, state, has_declined)
        button = f'<button name="do" value="{action}" {role}>{face.html}<small>{note}{price}</small></button>'
        return Piece(face.id, (f'<li id="{face.id}" class="{state}">{button}{self._side(face, state)}</li>',))

    def _action(self, face: Face, state: str, has_declined: bool) -> str:
        if state == "excluded":
            return f"allow {face.choice}"
        if state != "chosen":
            return f"choose {face.choice}"
        if not self.own.multiple:
            return f"release {escape(self.own.name)}"
        return f"choose {face.exclusion}" if has_declined else f"drop {face.choice}"

    def _side(self, face: Face, state: str) -> str:
        if state == "available":
            name = _("Rule out {value}").format(value=face.label)
            return f'<button class="out" name="do" value="choose {face.exclusion}" aria-label="{name}">×</button>'
        if state == "implied":
            subject, why = face.choice if self.own.multiple else escape(self.own.name), _("Why?")
            return f'<button class="why" name="do" value="why {subject}" aria-label="{why} {face.label}">?</button>'
        return ""


@lru_cache(10_000)
def _shared(button: Piece) -> Piece:
    """One copy of it for all versions, which mostly have the same buttons."""
    return button


@lru_cache(1_000)
def _note(language: str, state: str, changes: int | None, is_suggested: bool) -> str:
    """`language` is the active one."""
    match state:
        case "blocked":
            return ngettext("{count} change", "{count} changes", changes or 0).format(count=changes)
        case "impossible":
            return _("Never possible")
        case "excluded":
            return _("Ruled out")
        case "implied":
            return _("Implied")
    return _("Suggested") if is_suggested and state == "available" else ""
