"""A compiled product in its modeler's words. Pages, API and commands all ask this one object."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from catalog.product.definition import CharacteristicDef, Definition, ItemDef, RuleDef
from catalog.product.lineage import Rename, follow
from catalog.product.vocabulary import Terms, Vocabulary, member_key
from catalog.syntax.numbers import read_interval
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import range_in_words, spell, spell_amount
from catalog.syntax.text import line, quote
from engine.analyses.completion import completed
from engine.cells import ANY, Cell, Interval, Member
from engine.choices import Choice
from engine.compiled import CompiledModel
from engine.compilers.join import DEFAULT_BUDGET
from engine.diagrams.constraints import Constraint
from engine.limits import OverBudget
from engine.repairs import Repair
from engine.support.lazy import lazy
from engine.tables import Table


class Source(NamedTuple):
    """A table or rule."""

    name: str
    message: str


class Outcome(NamedTuple):
    """What becomes of the characteristic of a choice that was given up; `to` is `None` if it stays open."""

    choice: Choice
    to: Member | None


def contains(cell: Cell, value: Member) -> bool:
    if isinstance(value, str):
        return (value in cell.members) != cell.negated
    return any(isinstance(member, Interval) and member.holds(value.low) for member in cell.members) != cell.negated


class Configurable:
    """Threads may share it. `model` holds the tables' diagrams, so `definition` may name its tables without rows."""

    def __init__(self, definition: Definition, model: CompiledModel, budget: int = DEFAULT_BUDGET) -> None:
        self.definition, self.model, self._budget = definition, model, budget
        # What each of the model's constraints was made from: a table, by its name, or a rule.
        self.origins: list[str | RuleDef] = [*definition.table_names, *definition.rules]
        self.vocabulary = Vocabulary(definition)
        self.characteristics = {characteristic.name: characteristic for characteristic in definition.characteristics}
        self.visible = [characteristic for characteristic in definition.characteristics if not characteristic.hidden]
        self.groups: dict[str, list[CharacteristicDef]] = {}
        for characteristic in self.visible:
            self.groups.setdefault(characteristic.group or "Options", []).append(characteristic)
        # Where each characteristic, and each of its values, stands in the definition.
        self.positions: dict[str, tuple[int, dict[Member | None, int]]] = {
            c.name: (position, {value.member: index for index, value in enumerate(c.values)})
            for position, c in enumerate(definition.characteristics)
        }
        self.defaults = {
            c.name: Choice(c.name, Cell.of(c.default), priority=c.priority)
            for c in definition.characteristics
            if c.default is not None
        }

    @lazy
    def as_quoted(self) -> CompiledModel | None:
        """The model with hidden characteristics filled in as on a quote; `None` if that is past the budget."""
        hidden = [name for name, characteristic in self.characteristics.items() if characteristic.hidden]
        try:
            return completed(self.model, hidden, self.defaults, self._budget)
        except OverBudget:
            return None

    def quoted_prices(self, choices: Sequence[Choice]) -> tuple[Decimal, Decimal] | None:
        """The lowest and highest price that a quote with these choices of a customer's can have, where known."""
        if self.as_quoted is not None:
            return self.as_quoted.answer(choices).price
        variant = self.model.answer(choices).finish(self.defaults)
        if variant is None or self.unsettled(choices):
            return None
        return self.model.answer([Choice.of(name, member) for name, member in variant.items()]).price

    def is_hidden(self, choice: Choice) -> bool:
        return self.characteristics[choice.characteristic].hidden

    def choice(self, name: str, value: str, exclude: bool = False, *, typed: bool = False) -> Choice:
        """Read a choice. It never changes the vocabulary, whatever a customer types.

        In links and the API a point is always the decimal point. If a person `typed` it, 1.800 has two readings.
        """
        terms = self.vocabulary[name]
        characteristic = terms.characteristic
        if (declared := terms.declared(value)) is not None:
            cell = Cell.of(declared)
        elif characteristic.free or characteristic.numeric:
            try:
                cell = self._text(value) if characteristic.free else self._numbers(terms, value, typed)
            except Unreadable as error:
                raise Unreadable(f"{characteristic.name}: {error}") from None
        elif value.strip():
            cell = terms.cell(value)
        else:
            raise Unreadable(f"{characteristic.name} has no value {quote(value)}")
        if characteristic.numeric and not cell.negated and not terms.admits(cell):
            whole = "whole numbers: " if characteristic.kind == "integer" else ""
            raise Unreadable(f"{characteristic.name} has no value {quote(value)}; it takes {whole}{terms.ranges()}")
        return Choice(characteristic.name, cell, exclude, characteristic.priority)

    def renamed_choice(self, steps: Sequence[Rename], name: str, values: Sequence[str]) -> Choice:
        """Read a choice of any of these values, written before `steps`.

        An upload may have brought an old name back, so where the new one is unknown the old one is tried.
        """
        new_name, new_values = follow(steps, name, values)
        terms = self.vocabulary.find(new_name) or self.vocabulary.find(name) or self.vocabulary[new_name]
        own = terms.characteristic
        members: list[Member] = []
        for old, new in zip(values, new_values, strict=True):
            try:
                members += self.choice(own.name, new).cell.members
            except Unreadable:
                members += self.choice(own.name, old).cell.members
        return Choice(own.name, Cell.of(*members), priority=own.priority)

    @staticmethod
    def _text(value: str) -> Cell:
        if not (text := line(value)):
            raise Unreadable("the text is empty")
        return Cell.of(text)

    @staticmethod
    def _numbers(terms: Terms, value: str, typed: bool) -> Cell:
        if value.strip() == "*":
            return ANY
        negated, items = terms.split(value)
        members = [
            read_interval(
                text,
                terms.separator if typed or "," in text.replace(", ", "") else ".",
                terms.characteristic.unit,
                exact=True,
            )
            for text, _ in items
        ]
        return Cell(Cell.of(*members).members, negated)

    def spell_choice(self, choice: Choice) -> str:
        """The text that `choice` reads back."""
        if len(choice.cell.members) == 1 and not choice.cell.negated:
            return spell(choice.cell.members[0])
        return self.vocabulary[choice.characteristic].write(choice.cell)

    def label(self, name: str, member: Member | None) -> str:
        """A value as a person reads it."""
        if member is None:
            return "Any other text"
        terms = self.vocabulary[name]
        value = terms.known.get(member_key(member))
        if value is not None and value.label:
            return value.label
        text = member if isinstance(member, str) else range_in_words(member, terms.separator)
        return f"{text} {terms.characteristic.unit}".rstrip()

    def describe(self, name: str, cell: Cell) -> str:
        labels = ", ".join(self.label(name, member) for member in cell.members)
        return (f"anything but {labels}" if labels else "anything") if cell.negated else labels

    def describe_variant(self, variant: Mapping[str, Member], names: Iterable[str] | None = None) -> str:
        return "; ".join(f"{self.characteristics[n].title}: {self.label(n, variant[n])}" for n in names or variant)

    def money(self, amount: Decimal) -> str:
        currency = self.definition.settings.currency
        sign = "−" if amount < 0 else ""
        digits = spell_amount(amount.copy_abs(), ",")
        symbol = {"EUR": "€", "USD": "$", "GBP": "£"}.get(currency.upper())
        return f"{sign}{symbol}{digits}" if symbol else f"{sign}{digits} {currency}".rstrip()

    def compiled_tables(self) -> list[tuple[Table, Constraint]]:
        """Each table with its diagram. The definition must have its rows."""
        tables = {table.name: table for table in self.definition.tables}
        pairs = zip(self.origins, self.model.constraints, strict=True)
        return [(tables[origin], constraint) for origin, constraint in pairs if isinstance(origin, str)]

    def source(self, index: int) -> Source:
        constraint, origin = self.model.constraints[index], self.origins[index]
        if isinstance(origin, RuleDef):
            return Source(origin.name, origin.message or origin.text)
        titles = [c.title for c in self.definition.characteristics if c.name in constraint.columns]
        general = f"Limits the {'combinations' if len(titles) > 1 else 'values'} of {', '.join(titles)}."
        return Source(constraint.name, self.definition.messages.get(constraint.name) or general)

    def because(self, choices: Sequence[Choice]) -> list[Source]:
        return [self.source(index) for index in self.model.responsible(choices)]

    def because_of(self, repairs: Sequence[Repair], asked: Sequence[Choice]) -> list[Source]:
        """Why each choice that the best repair gives up cannot stay; without a repair, why `asked` is impossible."""
        conflicts = [[*repairs[0].choices, choice] for choice in repairs[0].give_up[:10]] if repairs else [list(asked)]
        return list(dict.fromkeys(source for conflict in conflicts for source in self.because(conflict)))

    def outcomes(self, repair: Repair) -> list[Outcome]:
        answer = self.model.answer(repair.choices)
        return [Outcome(choice, answer.settled(choice.characteristic)) for choice in repair.give_up]

    def unsettled(self, choices: Sequence[Choice]) -> list[CharacteristicDef]:
        """The characteristics that the customer can see and has yet to decide."""
        answer = self.model.answer(choices)
        return [c for c in self.visible if answer.settled(c.name) is None]

    def bill_of_materials(self, variant: Mapping[str, Member]) -> list[ItemDef]:
        return [
            item
            for item in self.definition.items
            if any(all(contains(cell, variant[name]) for name, cell in row.items()) for row in item.rows)
        ]
