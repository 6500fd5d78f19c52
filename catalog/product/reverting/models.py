"""One edit taken out of a whole model.

The models before and after the edit first get today's names. A renaming is then no difference between them, and one
that the edit itself made is taken back last, which carries it through whatever was added since.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from catalog.product.declarations import clashes
from catalog.product.definition import Definition
from catalog.product.lineage import Rename, follow, steps_between
from catalog.product.renaming import follow_renames
from catalog.product.reverting.parts import Parts, definition_of, parts_of
from catalog.product.reverting.trees import Conflict, reverted
from catalog.product.uses import broken_uses
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable, titled
from catalog.syntax.text import fold
from engine.cells import NO_VALUE


class State(NamedTuple):
    """`table_ids` and `negative` name every table. Those that the edit did not touch need not be in `definition`."""

    definition: Definition
    table_ids: Mapping[str, int]
    negative: Mapping[str, bool]


class Reverted(NamedTuple):
    """`table_names` has the name that each current table now gets."""

    definition: Definition
    table_names: dict[str, str]


def without_edit(before: State, after: State, current: State, ticket: int) -> Reverted:
    """Raises `Conflict` or `Unreadable`. The states are used up, and `ticket` goes to the renamings that this makes."""
    renames = current.definition.renames
    later = steps_between(after.definition.renames, renames)
    steps = steps_between(after.definition.renames, before.definition.renames)
    back = [_in_todays_names(step, later, current.definition.settings.key)._replace(ticket=ticket) for step in steps]
    for state in (before, after):
        follow_renames(state.definition, steps_between(state.definition.renames, renames))
    keys = _table_keys(before, after, current)

    def tree(state: State) -> Parts:
        own = {name: keys[pk] for name, pk in state.table_ids.items()}
        return parts_of(state.definition, own, state.negative)

    parts = reverted(tree(before), tree(after), tree(current), "the product")
    names = {name: parts["the tables"].get(f"the table {name}", {"name": name})["name"] for name in current.table_ids}
    definition = definition_of(parts)
    _check_whole(definition)
    definition.renames = renames + [step for step in back if _renamed_back(definition, step)]
    return Reverted(definition, names)


def _in_todays_names(step: Rename, later: Sequence[Rename], key: Callable[[str], str]) -> Rename:
    name, (value,) = follow(later, step.of or step.old, [step.old], key)
    if (value if step.of else name) != step.old:
        raise Conflict(f"the name {step.old}")
    return step._replace(of=name) if step.of else step


def _renamed_back(definition: Definition, step: Rename) -> bool:
    vocabulary = Vocabulary(definition)
    owner = vocabulary.find(step.of) if step.of else None
    is_taken = owner.key(step.new) in owner.known if owner else vocabulary.is_taken(step.new)
    if is_taken and definition.settings.key(step.new) != definition.settings.key(step.old):
        raise Unreadable(f"something else is now named {step.new}")
    return bool(follow_renames(definition, [step]))


def _table_keys(before: State, after: State, current: State) -> dict[int, str]:
    """By id, a table's current name. One that is gone is taken for a later one of its name, such as itself brought
    back."""
    earlier = {pk: name for state in (before, after) for name, pk in state.table_ids.items()}
    keys = {pk: f"{name} (deleted)" if current.table_ids.get(name) in earlier else name for pk, name in earlier.items()}
    return keys | {pk: name for name, pk in current.table_ids.items()}


def _check_whole(definition: Definition) -> None:
    _check_distinct("characteristics", [own.name for own in definition.characteristics], definition.settings.key)
    _check_distinct("tables", definition.table_names, fold)
    vocabulary = Vocabulary(definition)
    for own in definition.characteristics:
        if any(isinstance(v.member, str) == own.numeric and v.member != NO_VALUE for v in own.values):
            raise Unreadable(f"the values of {own.name} would not fit its type")
        if len({vocabulary[own.name].key(value.member) for value in own.values}) < len(own.values):
            raise Unreadable(f"{own.name} would have a value twice")
        for _, cause in clashes(own):
            raise Unreadable(cause)
    if places := broken_uses(definition):
        more = f" and {len(places) - 10} more places" if len(places) > 10 else ""
        raise Unreadable(f"{', '.join(places[:10])}{more} would use something that the product does not have")
    for table in definition.tables:
        with titled(table.name):
            vocabulary.check_columns(table.columns, table.negative)


def _check_distinct(things: str, names: Sequence[str], key: Callable[[str], str]) -> None:
    seen: set[str] = set()
    for name in names:
        if key(name) in seen:
            raise Unreadable(f"two {things} would be named {name}")
        seen.add(key(name))
