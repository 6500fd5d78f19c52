"""Carrying a link's choices from an old version over to the one on sale."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from django.urls import reverse

from catalog.models import Version
from catalog.product.asking.choices import renamed_choice
from catalog.product.configurable import Configurable
from catalog.product.lineage import follow, steps_between
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from configurator.language.locales import Locale
from configurator.language.wording import Wording
from configurator.pages import links
from configurator.pages.dialogs import ALTERNATIVES
from configurator.pages.paths import Goal, path_to, phrase, said
from configurator.pages.visit import Visit
from engine.cells import Value
from engine.choices import Choice

_BRIDGES_KEPT = 6
_CHOICES_KEPT = 2_000


class _Carried(NamedTuple):
    """`choice` is `None` if the new version has none like it. `before` and `after` say it in each version's words."""

    choice: Choice | None
    before: str
    after: str


class _Pair:
    """An old version and a new one."""

    def __init__(self, old: Configurable, new: Configurable, locale: Locale) -> None:
        self.old, self.new = Wording(old, locale), Wording(new, locale)
        self._steps = steps_between(old.definition.renames, new.definition.renames)

    def carried(self, choice: Choice) -> _Carried:
        same = self._same(choice)
        return _Carried(same, phrase(self.old, choice), "" if same is None else phrase(self.new, same))

    def _same(self, choice: Choice) -> Choice | None:
        """The same choice in the new version, if a customer can make it there."""
        new, values = self.new.product, list(map(spell, choice.cell.members))
        try:
            same = renamed_choice(new.public_vocabulary, self._steps, choice.characteristic, values)
        except Unreadable:
            return None
        cell = ~same.cell if choice.cell.negated else same.cell
        return None if new.is_hidden(same) else same._replace(cell=cell, exclude=choice.exclude, priority=1)

    def settled_label(self, name: str, member: Value) -> tuple[str, str]:
        """The characteristic and the value, in the names and words of the new version where it has them."""
        same = self._same(Choice.of(name, member))
        if same is None:
            new_name, _ = follow(self._steps, name, [], self.old.product.definition.settings.key)
            return new_name, self.old.label(name, member)
        if isinstance(member, tuple):
            members = self.new.product.characteristics[same.characteristic].members
            picks = tuple(str(value) for value in members if value in same.cell.members)
            return same.characteristic, self.new.label(same.characteristic, picks)
        return same.characteristic, said(self.new, same)


class _Bridge(NamedTuple):
    new: Wording
    carried: Callable[[Choice], _Carried]
    settled_label: Callable[[str, Value], tuple[str, str]]


@lru_cache(_BRIDGES_KEPT)
def _bridge(old: Configurable, new: Configurable, locale: Locale) -> _Bridge:
    """After a publish, each click of each customer crosses it, so it remembers its answers."""
    pair, remembering = _Pair(old, new, locale), lru_cache(_CHOICES_KEPT)
    return _Bridge(pair.new, remembering(pair.carried), remembering(pair.settled_label))


def move(visit: Visit, current: Version, kept: Mapping[str, str]) -> dict[str, Any]:
    """The ways to carry the choices over to the current version with the fewest changes. Links get `kept` too."""
    bridge = _bridge(visit.product, versions.load(current.pk), visit.locale)
    new, answer = bridge.new, visit.answer
    carried: list[Choice] = []
    gone: list[str] = []
    renamed: list[tuple[str, str]] = []
    for choice in visit.choices:
        same, before, after = bridge.carried(choice)
        if same is not None:
            carried.append(same)
            if before != after and (same.characteristic, same.cell) != (choice.characteristic, choice.cell):
                renamed.append((before, after))
        elif not choice.exclude:
            gone.append(before)

    def link(choices: Sequence[Choice]) -> str:
        query = links.parameters(new.product, current.key, choices, visit.quantity)
        return links.url(reverse("configure", args=[current.product.slug]), {**query, **kept})

    members = ((own.name, answer.settled(own.name)) for own in visit.product.visible)
    settled = dict(bridge.settled_label(name, member) for name, member in members if member is not None)
    paths = [
        path_to(visit, settled, new, goal, None, link(goal.answer.choices)) for goal in _goals(new.product, carried)
    ]
    is_unchanged = not gone and paths and not (paths[0].give_up or paths[0].consequences)
    return {"gone": gone, "renamed": renamed, "paths": paths, "unchanged": carried if is_unchanged else None}


def _goals(new: Configurable, carried: Sequence[Choice]) -> list[Goal]:
    """Mostly all choices fit, and the pass that tells it is one that the path needs anyway."""
    answer = new.model.answer(new.one_by_one(carried))
    if answer.status != "conflict":
        return [Goal((), answer)]
    return [Goal.of(new.model, repair) for repair in new.model.repairs(carried, limit=ALTERNATIVES - 1)]
