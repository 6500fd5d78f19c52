"""What a product's characteristics and values were called before, so that old links and quotes can follow."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Rename(NamedTuple):
    """`of` names the characteristic whose value was renamed, and is empty where a characteristic itself was.
    `ticket` tells it from every other renaming in its product."""

    ticket: int
    of: str
    old: str
    new: str


def steps_between(old: Sequence[Rename], new: Sequence[Rename]) -> list[Rename]:
    """From one version's names to another's: undo what only the first has, then do what only the second has."""
    shared = {rename.ticket for rename in old} & {rename.ticket for rename in new}
    undone = [
        rename._replace(old=rename.new, new=rename.old) for rename in reversed(old) if rename.ticket not in shared
    ]
    return undone + [rename for rename in new if rename.ticket not in shared]


def follow(
    steps: Sequence[Rename], name: str, values: Sequence[str], key: Callable[[str], str]
) -> tuple[str, list[str]]:
    """`key` says which names are the same."""
    for step in steps:
        if not step.of and key(step.old) == key(name):
            name = step.new
        elif key(step.of) == key(name):
            values = [step.new if key(value) == key(step.old) else value for value in values]
    return name, list(values)
