"""All characteristics of one version, in one locale.

Rendering costs more than the engine does, so whatever was rendered once is reused. Threads may share a board.
"""

import zlib
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np
from django.conf import settings
from django.utils.safestring import SafeString, mark_safe

from catalog.models import Version
from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef
from catalog.releases import versions
from configurator.language.locales import Locale
from configurator.language.wording import Wording
from configurator.pages.board.pieces import differing, fragment
from configurator.pages.board.price_tags import PriceTags
from configurator.pages.board.question import Part, Question
from configurator.pages.board.recent import Recent
from configurator.pages.board.stage import has_stage, picture_urls
from engine.cells import Member
from engine.choices import Choice
from engine.support.arrays import Array

_LOCALES_KEPT = 12
# The browser lays out a block of this many characteristics only when it comes near.
_BLOCK = 12

State = tuple[tuple[Choice, ...], int]  # the choices and the quantity


class Group(NamedTuple):
    number: int
    name: str
    places: range  # of its questions


class _Known(NamedTuple):
    """One state's parts, and what those of plain questions were made from."""

    parts: list[Part]
    changes: Array
    choices: dict[str, tuple[Choice, ...]]


# Each customer of a process needs one state. Its size is its leaves, and this much for its choices.
_STATE_SIZE = 400
_states = Recent[_Known](room=600_000)
_parts = Recent[Part](room=6_000)


class Board:
    """`stamp` tells it from any board whose pieces would not fit a page made from this one."""

    def __init__(self, product: Configurable, locale: Locale, pictures: dict[str, str]) -> None:
        self.product, self.wording, self.pictures = product, Wording(product, locale), pictures
        self.questions: list[Question] = []
        self.groups: list[Group] = []
        for number, members in enumerate(product.groups.values(), 1):
            places = range(len(self.questions), len(self.questions) + len(members))
            self.groups.append(Group(number, self.wording.group(members[0]), places))
            self.questions += (Question(self.wording, own, self._cards(own)) for own in members)
        self.has_stage = has_stage(product, pictures)
        self.typed = tuple((q.number, q.own.name) for q in self.questions if q.is_typed)
        self.stamp = f"{zlib.crc32(repr((locale.tag, sorted(pictures.items()))).encode(), _design()):x}"
        self._key = object()  # of its entries in the shared caches, which must not keep it alive
        self._state_size = _STATE_SIZE + product.model.space.leaves
        _states.make_room_for(64 * self._state_size)
        _parts.make_room_for(8 * product.model.space.leaves)
        # For each leaf, the place of its question if that is plain, else -1.
        self._plain_places = np.full(product.model.space.leaves, -1)
        self._other_places = [place for place, question in enumerate(self.questions) if not question.is_plain]
        for place, question in enumerate(self.questions):
            if question.is_plain:
                self._plain_places[product.model.space.slices[question.own.name]] = place

    def _cards(self, own: CharacteristicDef) -> dict[Member, str]:
        keys = ((v.member, self.product.imagery.example(v.image, self.pictures)) for v in own.values if v.image)
        return {member: self.pictures[key] for member, key in keys if key}

    def parts(self, state: State, tags: PriceTags | None = None, earlier: State | None = None) -> list[Part]:
        """One for each question. The latest are kept, since a customer's next click starts from them."""
        if (known := _states.get((self._key, state))) is None:
            choices, quantity = state
            tags = tags or PriceTags(self.wording, self.product.model.answer(choices), quantity)
            known = self._work_out(tags, _states.get((self._key, earlier)))
            _states.put((self._key, state), known, self._state_size)
        return known.parts

    def _work_out(self, tags: PriceTags, earlier: _Known | None) -> _Known:
        """A plain question keeps its earlier part, unless its choices or its values' changes differ."""
        answer = tags.answer
        changes = np.array(answer.changes, np.int32)
        if earlier is None:
            parts = [self._part(question, tags) for question in self.questions]
        else:
            now, before, offsets = answer.grouped, earlier.choices, self.product.model.space.offsets
            leaves = np.flatnonzero(changes != earlier.changes).tolist()
            leaves += (offsets[name] for name in now | before if now.get(name) != before.get(name))
            parts = list(earlier.parts)
            for place in {*self._plain_places[leaves].tolist(), *self._other_places} - {-1}:
                parts[place] = self._part(self.questions[place], tags)
        return _Known(parts, changes, answer.grouped)

    def _part(self, question: Question, tags: PriceTags) -> Part:
        answer, name = tags.answer, question.own.name
        if not question.is_plain:
            return question.part(answer, tags)
        space = self.product.model.space
        key = self._key, name, answer.grouped.get(name), *answer.changes[space.slices[name]]
        if (part := _parts.get(key)) is None:
            part = question.part(answer, tags)
            _parts.put(key, part)
        return part

    def whole(self, parts: Sequence[Part]) -> dict[str, Any]:
        """What a page shows."""
        return {
            "groups": [(group, self._blocks(group, parts)) for group in self.groups],
            "group_links": mark_safe("".join(self._link(group, parts) for group in self.groups)),
            "rows": mark_safe("".join(part.row for part in parts)),
        }

    def changes(self, earlier: State, new: Sequence[Part]) -> str:
        """The elements that make the page of an earlier state into one with these parts."""
        if self.product.model.engine != "diagram" and _states.get((self._key, earlier)) is None:
            # On SAT, working out the earlier state again would double a click's time.
            links = (self._link(group, new) for group in self.groups)
            return "".join([*(part.control.html() + part.row for part in new), *links])
        old = self.parts(earlier)
        changed: list[str] = []
        for group in self.groups:
            places = [place for place in group.places if old[place] is not new[place]]
            for before, after in ((old[place], new[place]) for place in places):
                changed += (own.html() for own in differing(before.control, after.control))
                if before.row != after.row:
                    changed.append(after.row)
            if any(old[place].is_decided != new[place].is_decided for place in places):
                changed.append(self._link(group, new))
        return "".join(changed)

    @staticmethod
    def _blocks(group: Group, parts: Sequence[Part]) -> list[SafeString]:
        controls = [parts[place].control.html() for place in group.places]
        return [mark_safe("".join(controls[start : start + _BLOCK])) for start in range(0, len(controls), _BLOCK)]

    @staticmethod
    def _link(group: Group, parts: Sequence[Part]) -> str:
        decided = sum(parts[place].is_decided for place in group.places)
        texts = {"number": group.number, "name": group.name, "decided": decided, "size": len(group.places)}
        return fragment("group_link", texts, is_done=decided == len(group.places))


def board_for(version: Version, locale: Locale) -> Board:
    product, boards = versions.load(version.pk), _boards(version.pk)
    pictures = picture_urls(version, product)
    if (board := boards.get(locale)) is None or board.pictures != pictures:
        if len(boards) >= _LOCALES_KEPT:
            boards.clear()
        board = boards[locale] = Board(product, locale, pictures)
    return board


@lru_cache(settings.CACHED_VERSIONS)
def _boards(version_id: UUID) -> dict[Locale, Board]:
    return {}


@cache
def _design() -> int:
    """A checksum of the code and templates that pieces are made from."""
    folders = Path(__file__).parent, settings.ASSETS / "templates/configurator/board"
    files = sorted(file for folder in folders for file in folder.iterdir() if file.is_file())
    return zlib.crc32(b"".join(file.read_bytes() for file in files))
