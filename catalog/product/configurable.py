"""A compiled product in its modeler's words. Pages, API and commands all ask this one object."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple

from catalog.product.asking.choices import read_choice
from catalog.product.asking.sources import Source, Sources
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.formulas.meanings import Meanings
from catalog.product.imagery import Imagery
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import range_in_words, spell, spell_amount
from engine.analyses.completion import completed
from engine.answer import Answer
from engine.cells import NO_VALUE, Cell, Member, Value
from engine.choices import MAX_CHOICES, Choice
from engine.compiled import CompiledModel
from engine.compilers.join import DEFAULT_BUDGET
from engine.limits import OverBudget
from engine.prices import PriceRange
from engine.repairs import Repair
from engine.support.lazy import lazy


class Outcome(NamedTuple):
    """What becomes of the characteristic of a choice that was given up; `to` is `None` if it stays open.

    For a multiple one it is the value that is no longer declined, or `None` for one that is no longer picked.
    """

    choice: Choice
    to: Value | None


def _follows(choice: Choice, answer: Answer) -> bool:
    """For a choice of one value, or against one value of a multiple characteristic."""
    if isinstance(settled := answer.settled(choice.characteristic), tuple):
        return (choice.cell.single in settled) != choice.exclude
    return settled is not None and settled == choice.cell.single


class Configurable:
    """Threads may share it. `model` holds the tables' diagrams, so `definition` may name its tables without rows."""

    def __init__(self, definition: Definition, model: CompiledModel, budget: int = DEFAULT_BUDGET) -> None:
        self.definition, self.model, self._budget = definition, model, budget
        self.vocabulary = Vocabulary(definition)
        self.meanings = Meanings(definition, self.vocabulary)
        self.computed = self.meanings.computed
        self.sources = Sources(self.meanings, model)
        self.imagery = Imagery(definition)
        self.characteristics = {characteristic.name: characteristic for characteristic in definition.characteristics}
        # Those that a variant gives a value, those of them that the API shows, and those that pages show.
        self.choosable = [own for own in definition.characteristics if not own.formula]
        self.public = [own for own in self.choosable if not own.private]
        self.visible = [own for own in self.public if not own.hidden]
        told = [own for own in definition.characteristics if not own.private]
        self.public_vocabulary = (
            self.vocabulary
            if len(told) == len(self.characteristics)
            else Vocabulary(replace(definition, characteristics=told))
        )
        # Every click brings all earlier choices again.
        self._read_choice = lru_cache(1_000)(partial(read_choice, self.public_vocabulary))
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
        hidden = [own.name for own in self.choosable if own.unseen]
        in_lines = {name for line in self.meanings.lines for name in line.added.node.names}
        try:
            return completed(self.model, hidden, self.defaults, self._budget, in_lines)
        except OverBudget:
            return None

    @lazy
    def unveiled(self) -> "Configurable":
        """The same product for a program that may see and choose private characteristics."""
        other = copy(self)
        other.public, other.public_vocabulary = self.choosable, self.vocabulary
        other._read_choice = lru_cache(1_000)(partial(read_choice, self.vocabulary))
        return other

    def quoted_prices(self, choices: Sequence[Choice], quantity: int = 1) -> PriceRange | None:
        """The lowest and highest price that a quote with these choices of a customer's can have, where known."""
        if self.model.prices is None:
            return None
        lines = self.meanings.lines
        if (lines or self.as_quoted is None) and not self.unsettled(choices):
            variant = self.model.answer(choices).finish(self.defaults)
            return None if variant is None else self.answer_for(variant).price_with(lines, quantity)
        return None if self.as_quoted is None else self.as_quoted.answer(choices).price_with(lines, quantity)

    def answer_for(self, variant: Mapping[str, Value]) -> Answer:
        return self.model.answer(self.choices_for(variant))

    def choices_for(self, variant: Mapping[str, Value]) -> list[Choice]:
        """The choices that leave just these values, and fewer if a question could not hold them all."""
        choices = self.model.shape.choices_of(variant)
        return choices if len(choices) < MAX_CHOICES else self.without_implied([], choices, self.is_likely_implied)

    def is_likely_implied(self, choice: Choice) -> bool:
        """Whether it declines something, or takes the first value. In a large model, most such follow from others."""
        first = self.characteristics[choice.characteristic].members[:1]
        return choice.exclude or choice.cell.single in (NO_VALUE, *first)

    def without_implied(
        self, kept: list[Choice], added: list[Choice], may_follow: Callable[[Choice], bool]
    ) -> list[Choice]:
        """`added`, less those that `may_follow` and that the rest does settle. Raises `Unreadable` if too many stay."""
        needed = [choice for choice in added if not may_follow(choice)]
        if len(needed) < len(added) and len(kept) + len(needed) < MAX_CHOICES:
            answer = self.model.answer(kept + needed)
            added = [c for c in added if not may_follow(c) or not _follows(c, answer)]
        if len(kept) + len(added) >= MAX_CHOICES:
            raise Unreadable(f"a whole variant of this product takes more than {MAX_CHOICES - 1:,} choices")
        return added

    def is_hidden(self, choice: Choice) -> bool:
        return self.characteristics[choice.characteristic].unseen

    def choice(self, name: str, value: str, exclude: bool = False) -> Choice:
        """Read a customer's or a program's choice. To them a private characteristic does not exist."""
        return self._read_choice(name, value, exclude)

    def one_by_one(self, choices: Iterable[Choice]) -> list[Choice]:
        """Without repeats, and with a choice of its own for each value of a multiple characteristic."""
        shape = self.model.shape
        return list(dict.fromkeys(shape.lifted_choices(shape.lowered_choices(choices))))

    def spell_choice(self, choice: Choice) -> str:
        """The text that `choice` reads back."""
        if len(choice.cell.members) == 1 and not choice.cell.negated:
            return spell(choice.cell.members[0])
        return self.vocabulary[choice.characteristic].write(choice.cell)

    def label(self, name: str, member: Value | None) -> str:
        """A value as a person reads it."""
        if member is None:
            return "Any other text"
        if isinstance(member, tuple):
            return ", ".join(self.label(name, own) for own in member) or "None"
        terms = self.vocabulary[name]
        value = terms.known.get(terms.key(member))
        if value is not None and value.label:
            return value.label
        if member == NO_VALUE and terms.characteristic.can_be_none:
            return "None"
        text = member if isinstance(member, str) else range_in_words(member, terms.separator)
        return f"{text} {terms.characteristic.unit}".rstrip()

    def describe(self, name: str, cell: Cell) -> str:
        labels = ", ".join(self.label(name, member) for member in cell.members)
        return (f"anything but {labels}" if labels else "anything") if cell.negated else labels

    def describe_variant(self, variant: Mapping[str, Value], names: Iterable[str] | None = None) -> str:
        return "; ".join(f"{self.characteristics[n].title}: {self.label(n, variant[n])}" for n in names or variant)

    def money(self, amount: Decimal) -> str:
        currency = self.definition.settings.currency
        sign = "−" if amount < 0 else ""
        digits = spell_amount(amount.copy_abs(), ",")
        symbol = {"EUR": "€", "USD": "$", "GBP": "£"}.get(currency.upper())
        return f"{sign}{symbol}{digits}" if symbol else f"{sign}{digits} {currency}".rstrip()

    def because_of(self, repairs: Sequence[Repair], asked: Sequence[Choice]) -> list[Source]:
        """As the API tells it."""
        return list(dict.fromkeys(map(self.sources.for_customers, self.responsible_for(repairs, asked))))

    def responsible_for(self, repairs: Sequence[Repair], asked: Sequence[Choice]) -> list[int]:
        """Why each choice that the best repair gives up cannot stay; without a repair, why `asked` is impossible."""
        conflicts = [[*repairs[0].choices, choice] for choice in repairs[0].give_up[:10]] if repairs else [list(asked)]
        return list(dict.fromkeys(origin for conflict in conflicts for origin in self.model.responsible(conflict)))

    def outcomes(self, repair: Repair) -> list[Outcome]:
        answer = self.model.answer(repair.choices)
        return [Outcome(choice, self._after(choice, answer)) for choice in repair.give_up]

    def _after(self, given_up: Choice, answer: Answer) -> Value | None:
        if self.characteristics[given_up.characteristic].multiple:
            return given_up.cell.single if given_up.exclude else None
        return answer.settled(given_up.characteristic)

    def unsettled(self, choices: Sequence[Choice]) -> list[CharacteristicDef]:
        """The characteristics that the customer can see and has yet to decide."""
        answer = self.model.answer(choices)
        return [c for c in self.visible if answer.settled(c.name) is None]
