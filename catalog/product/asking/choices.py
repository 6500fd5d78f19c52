"""Choices as customers, links and programs write them."""

from collections.abc import Sequence

from catalog.product.definition import CharacteristicDef
from catalog.product.lineage import Rename, follow
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import patterns
from catalog.syntax.numbers import read_interval
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import ERASED
from catalog.syntax.text import fold, line, quote
from engine.cells import ANY, NO_VALUE, Cell, Interval, Member
from engine.choices import Choice


def read_choice(vocabulary: Vocabulary, name: str, value: str, exclude: bool = False) -> Choice:
    """It never changes the vocabulary, whatever a customer writes. A point is always the decimal point."""
    terms = vocabulary[name]
    own = terms.characteristic
    if own.formula:
        raise Unreadable(f"{own.name} is computed from others, so it cannot be chosen")
    if own.multiple and not exclude and fold(value) == NO_VALUE and terms.declared(value) is None:
        return Choice(own.name, Cell.of(*own.members), exclude=True, priority=own.priority)
    if (declared := terms.declared(value)) is not None:
        cell = Cell.of(declared)
    elif own.free or own.numeric:
        try:
            cell = Cell.of(_text(own, value)) if own.free else _numbers(terms, value)
        except Unreadable as error:
            raise Unreadable(f"{own.name}: {error}") from None
    elif value.strip():
        cell = terms.cell(value)
    else:
        raise Unreadable(f"{own.name} has no value {quote(value)}")
    if own.numeric and not cell.negated and not terms.admits(cell):
        whole = "whole numbers: " if own.kind == "integer" and not own.step else ""
        raise Unreadable(
            f"{own.name} has no value {quote(value)}; it takes {whole}{terms.ranges()}{_nearest(terms, cell)}"
        )
    return Choice(own.name, cell, exclude, own.priority)


def renamed_choice(vocabulary: Vocabulary, steps: Sequence[Rename], name: str, values: Sequence[str]) -> Choice:
    """Read a choice of any of these values, written before `steps`.

    An upload may have brought an old name back, so where the new one is unknown the old one is tried.
    """
    new_name, new_values = follow(steps, name, values, vocabulary.definition.settings.key)
    own = (vocabulary.find(new_name) or vocabulary.find(name) or vocabulary[new_name]).characteristic
    members: list[Member] = []
    for old, new in zip(values, new_values, strict=True):
        try:
            members += read_choice(vocabulary, own.name, new).cell.members
        except Unreadable:
            members += read_choice(vocabulary, own.name, old).cell.members
    return Choice(own.name, Cell.of(*members), priority=own.priority)


def erased_choice(own: CharacteristicDef) -> Choice:
    """For free text that is gone. It counts as any text that the model does not name, of the right length and form."""
    return Choice(own.name, Cell.of(ERASED), priority=own.priority)


def _nearest(terms: Terms, cell: Cell) -> str:
    """The steps on either side of a number that falls between two."""
    domain = terms.characteristic.own_domain()
    if not domain.step or not isinstance(typed := cell.single, Interval):
        return ""
    intervals = domain.refined([cell]).intervals
    below, above = [i.high for i in intervals if i.high < typed.low], [i.low for i in intervals if i.low > typed.low]
    steps = [terms.shown(Interval(number, number)) for number in (*below[-1:], *above[:1])]
    return f", such as {' or '.join(steps)}"


def _text(own: CharacteristicDef, value: str) -> str:
    if not (text := line(value)):
        raise Unreadable("the text is empty")
    if own.max_length and len(text) > own.max_length:
        raise Unreadable(f"{quote(text)} has {len(text)} characters, and at most {own.max_length} fit")
    if own.pattern and not patterns.matches(own.pattern, text):
        raise Unreadable(f"{quote(text)} is not of the form that is asked for ({own.description or own.pattern})")
    return text


def _numbers(terms: Terms, value: str) -> Cell:
    if value.strip() == "*":
        return ANY

    def member(text: str) -> Member:
        separator = terms.separator if "," in text.replace(", ", "") else "."
        return terms.declared(text) or read_interval(text, separator, terms.characteristic.unit, exact=True)

    negated, items = terms.split(value)
    return Cell(Cell.of(*(member(item.text) for item in items)).members, negated)
