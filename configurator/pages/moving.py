"""Carrying a link's choices from an old version over to the one on sale."""

from collections.abc import Sequence
from typing import Any

from catalog.product.asking.choices import renamed_choice
from catalog.product.configurable import Configurable
from catalog.product.lineage import Rename, follow, steps_between
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from configurator.pages import links
from configurator.pages.dialogs import ALTERNATIVES
from configurator.pages.paths import path_to, phrase, said
from configurator.pages.visit import Visit
from engine.answer import Answer
from engine.choices import Choice


def move(visit: Visit, answer: Answer, current: Configurable, path: str, version: str) -> dict[str, Any]:
    """The ways to carry the choices over to the current version with the fewest changes."""
    carried: list[Choice] = []
    gone: list[str] = []
    renamed: list[tuple[str, str]] = []
    steps = steps_between(visit.product.definition.renames, current.definition.renames)
    for choice in visit.choices:
        same = _carried(choice, current, steps)
        if same is not None:
            carried.append(same._replace(priority=1))
            before, after = phrase(visit.product, choice), phrase(current, same)
            if (same.characteristic, same.cell) != (choice.characteristic, choice.cell) and before != after:
                renamed.append((before, after))
        elif not choice.exclude:
            gone.append(phrase(visit.product, choice))

    def link(choices: Sequence[Choice]) -> str:
        return links.url(path, links.parameters(current, version, choices, visit.quantity))

    repairs = current.model.repairs(carried, limit=ALTERNATIVES - 1)
    settled = _settled_labels(visit.product, answer, current, steps)
    paths = [
        path_to(visit.product, answer, settled, current, r, None, link(r.choices), visit.quantity) for r in repairs
    ]
    return {"gone": gone, "renamed": renamed, "paths": paths}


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


def _settled_labels(old: Configurable, answer: Answer, new: Configurable, steps: Sequence[Rename]) -> dict[str, str]:
    """The values that are settled in `answer`, in the names and words of the new version where it has them."""
    labels = {}
    for own in old.visible:
        if (member := answer.settled(own.name)) is not None:
            same = _carried(Choice.of(own.name, member), new, steps)
            if same is None:
                labels[follow(steps, own.name, [])[0]] = old.label(own.name, member)
            else:
                labels[same.characteristic] = said(new, same) or old.label(own.name, member)
    return labels
