"""Carrying a link's choices from an old version over to the one on sale."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.urls import reverse

from catalog.models import Version
from catalog.product.asking.choices import renamed_choice
from catalog.product.configurable import Configurable
from catalog.product.lineage import Rename, follow, steps_between
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from configurator.language.wording import Wording
from configurator.pages import links
from configurator.pages.dialogs import ALTERNATIVES
from configurator.pages.paths import path_to, phrase, said
from configurator.pages.visit import Visit
from engine.choices import Choice


def move(visit: Visit, current: Version, kept: Mapping[str, str]) -> dict[str, Any]:
    """The ways to carry the choices over to the current version with the fewest changes. Links get `kept` too."""
    new = Wording(versions.load(current.pk), visit.locale)
    carried: list[Choice] = []
    gone: list[str] = []
    renamed: list[tuple[str, str]] = []
    steps = steps_between(visit.product.definition.renames, new.product.definition.renames)
    for choice in visit.choices:
        same = _carried(choice, new.product, steps)
        if same is not None:
            carried.append(same._replace(priority=1))
            before, after = phrase(visit.wording, choice), phrase(new, same)
            if (same.characteristic, same.cell) != (choice.characteristic, choice.cell) and before != after:
                renamed.append((before, after))
        elif not choice.exclude:
            gone.append(phrase(visit.wording, choice))

    def link(choices: Sequence[Choice]) -> str:
        query = links.parameters(new.product, current.key, choices, visit.quantity)
        return links.url(reverse("configure", args=[current.product.slug]), {**query, **kept})

    repairs = new.product.model.repairs(carried, limit=ALTERNATIVES - 1)
    settled = _settled_labels(visit, new, steps)
    paths = [path_to(visit, settled, new, repair, None, link(repair.choices)) for repair in repairs]
    is_unchanged = not gone and paths and not (paths[0].give_up or paths[0].consequences)
    return {"gone": gone, "renamed": renamed, "paths": paths, "unchanged": carried if is_unchanged else None}


def _carried(choice: Choice, new: Configurable, steps: Sequence[Rename]) -> Choice | None:
    """The same choice in another version, if a customer can make it there."""
    try:
        same = renamed_choice(
            new.public_vocabulary, steps, choice.characteristic, list(map(spell, choice.cell.members))
        )
    except Unreadable:
        return None
    cell = ~same.cell if choice.cell.negated else same.cell
    return None if new.is_hidden(same) else same._replace(cell=cell, exclude=choice.exclude)


def _settled_labels(visit: Visit, new: Wording, steps: Sequence[Rename]) -> dict[str, str]:
    """The values that are settled, in the names and words of the new version where it has them."""
    labels, answer = {}, visit.answer
    for own in visit.product.visible:
        if (member := answer.settled(own.name)) is not None:
            same = _carried(Choice.of(own.name, member), new.product, steps)
            if same is None:
                labels[follow(steps, own.name, [], visit.product.definition.settings.key)[0]] = visit.wording.label(
                    own.name, member
                )
            elif isinstance(member, tuple):
                members = new.product.characteristics[same.characteristic].members
                picks = tuple(str(value) for value in members if value in same.cell.members)
                labels[same.characteristic] = new.label(same.characteristic, picks)
            else:
                labels[same.characteristic] = said(new, same)
    return labels
