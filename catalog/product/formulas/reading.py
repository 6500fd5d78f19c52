"""Reading any rule, formula or template of a product."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Generic, NamedTuple, TypeVar

from catalog.product.formulas.comparisons import Source
from catalog.product.formulas.names import PRICING_NAMES, Context, Mention
from catalog.product.formulas.templates import Slot, read_template
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.tokens import Elsewhere
from engine.expressions import Expression
from engine.limits import FormulaError
from engine.rules import Compound, Formula

T = TypeVar("T")
_OR = " or "
_TERM = r'(\w[\w.#/-]*|"[^"]*")'
_TEST = re.compile(f"{_TERM} !?= {_TERM}")


class Reading(NamedTuple, Generic[T]):
    meaning: T
    mentions: list[Mention]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(mention.characteristic for mention in self.mentions))


class Formulas:
    """Where `lenient`, a blank attribute passes: a draft may have a new value whose attributes are still to come.
    A text that is `priced` stands on the Pricing sheet."""

    def __init__(self, vocabulary: Vocabulary, *, lenient: bool = False) -> None:
        self.vocabulary, self.lenient = vocabulary, lenient
        self._computed: dict[str, Reading[Expression]] = {}
        self._tests: dict[str, Reading[Formula]] = {}
        self._under_way: list[str] = []

    def rule(self, text: str, *, priced: bool = False) -> Reading[Formula]:
        return self._clause(text) or self._rule(text, priced)

    def _rule(self, text: str, priced: bool = False) -> Reading[Formula]:
        return self._read(text, priced, lambda source: source.rule(0, len(text)))

    def _clause(self, text: str) -> Reading[Formula] | None:
        """The short way for `A = x or B = y`. A large model has each such test in many rules, and reads it once."""
        if len(tests := text.split(_OR)) < 2:
            return None
        parts, mentions, at = [], [], 0
        for test in tests:
            if (reading := self._tests.get(test) or self._new_test(test)) is None:
                return None
            parts.append(reading.meaning)
            mentions += [Mention(own.start + at, own.end + at, *own[2:]) for own in reading.mentions]
            at += len(test) + len(_OR)
        return Reading(Compound("or", tuple(parts)), mentions)

    def _new_test(self, text: str) -> Reading[Formula] | None:
        """A mistake is left to the long way, which tells its place in the whole rule."""
        if _TEST.fullmatch(text):
            with suppress(Unreadable):
                self._tests[text] = self._rule(text)
        return self._tests.get(text)

    def formula(self, text: str, *, priced: bool = False) -> Reading[Expression]:
        """It may start with =, as in a spreadsheet."""
        return self._read(text, priced, lambda source: source.formula(int(text.startswith("=")), len(text)))

    def template(self, text: str, *, priced: bool = False) -> Reading[list[str | Slot]]:
        return self._read(text, priced, read_template)

    def _read(self, text: str, priced: bool, read: Callable[[Source], T]) -> Reading[T]:
        source = Source(text, Context(self.vocabulary, self._used, PRICING_NAMES if priced else {}, self.lenient))
        try:
            return Reading(read(source), source.mentions)
        except FormulaError as error:
            raise Unreadable(str(error)) from None
        except RecursionError:
            raise Unreadable("the formulas that it uses nest too deep") from None

    def computed(self, name: str) -> Reading[Expression]:
        """The formula of a computed characteristic."""
        if name not in self._computed:
            self._under_way.append(name)
            try:
                self._computed[name] = self.formula(self.vocabulary[name].characteristic.formula)
            finally:
                self._under_way.pop()
        return self._computed[name]

    def _used(self, name: str) -> Expression:
        if name in self._under_way:
            circle = " → ".join([*self._under_way[self._under_way.index(name) :], name])
            raise Elsewhere(f"the formula is circular: {circle}")
        if len(self._under_way) >= limits.RULE_NESTING:
            raise Elsewhere(f"formulas use each other more than {limits.RULE_NESTING} deep")
        try:
            return self.computed(name).meaning
        except Unreadable as error:
            if isinstance(error.__cause__, Elsewhere):
                raise error.__cause__ from None
            raise Elsewhere(f"the formula of {name} has a mistake: {error}") from None

    def within(self, names: list[str]) -> list[str]:
        """These characteristics, and all that the formulas of the computed ones use."""
        found = list(names)
        for name in found:
            if self.vocabulary[name].characteristic.formula:
                found += [other for other in self.computed(name).names if other not in found]
        return found
