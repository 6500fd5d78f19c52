"""The names in one rule or formula: what each stands for, and where it stands."""

import re
from collections.abc import Callable, Container, Mapping
from itertools import takewhile
from typing import NamedTuple

from catalog.product.formulas.attributes import Attribute, attribute_names
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, hint, misspelling, quote
from catalog.syntax.tokens import QUOTED, pointing_at, unquoted
from engine.cells import Member
from engine.expressions import Expression, count, number
from engine.prices import QUANTITY, SUBTOTAL

PRICING_NAMES = {"Quantity": QUANTITY, "Subtotal": SUBTOTAL}
_PIECE = re.compile(r"\w+|\S")
_WORDS = re.compile(r"[^-−+*×/÷(),;.%^]*")


class Mention(NamedTuple):
    """Where a text names a characteristic or, with `value`, one of its values."""

    start: int
    end: int
    characteristic: str
    value: Member | None = None
    in_formula: bool = False


class Context(NamedTuple):
    """`computed` gives a characteristic's formula, and `more` holds names that are no characteristics. Where
    `lenient`, a blank attribute passes."""

    vocabulary: Vocabulary
    computed: Callable[[str], Expression]
    more: Mapping[str, Expression]
    lenient: bool


class Names:
    def __init__(self, text: str, context: Context) -> None:
        self.text, self.context, self.vocabulary = text, context, context.vocabulary
        self.mentions: list[Mention] = []
        self._more = {fold(name): expression for name, expression in context.more.items()}

    def _longest(self, start: int, end: int, *known: Container[str]) -> tuple[str, int]:
        """The name that starts here, and its end: one in quotes, or the longest that is known by its folded form."""
        if quoted := QUOTED.match(self.text, start, end):
            return unquoted(quoted[0]), quoted.end()
        pieces = _PIECE.finditer(self.text, start, end)
        stops = list(takewhile(lambda stop: stop - start <= limits.NAME_LENGTH, (piece.end() for piece in pieces)))
        for stop in reversed(stops):
            if any(fold(self.text[start:stop]) in names for names in known):
                return self.text[start:stop], stop
        return "", start

    def name_end(self, start: int, end: int) -> int:
        return self._longest(start, end, self.vocabulary.names, self._more)[1]

    def reference(self, start: int, end: int) -> tuple[Terms, Attribute | None, int]:
        """The characteristic that is named here, its attribute if one follows, and where they end."""
        name, stop = self._longest(start, end, self.vocabulary.names)
        written = name if QUOTED.match(self.text, start) else self._words(start, end)
        self.vocabulary.refuse_ambiguous(name)
        # A known name with more words after it is a slip only if they all come close to another name.
        if not self.vocabulary.find(name) or (len(written) > stop - start and misspelling(written, self._known())):
            raise self._unknown(written)
        terms = self.vocabulary[name]
        self.mentions.append(Mention(start, stop, terms.characteristic.name, in_formula=True))
        if not self.text.startswith(".", stop, end):
            return terms, None, stop
        name, after = self._longest(stop + 1, end, attribute_names(terms))
        with pointing_at(self.text, stop + 1):
            currency = self.vocabulary.definition.settings.currency
            own = Attribute(terms, name or self._words(stop + 1, end), currency, lenient=self.context.lenient)
        return terms, own, after

    def _words(self, start: int, end: int) -> str:
        words = _WORDS.match(self.text, start, end)
        return words[0].rstrip() if words else ""

    def _unknown(self, name: str) -> Unreadable:
        if fold(name) in map(fold, PRICING_NAMES):
            return Unreadable(f"{quote(name)} is known only on the Pricing sheet")
        return Unreadable(f"there is no characteristic {quote(name)}{hint(name, self._known())}")

    def _known(self) -> list[str]:
        return [*self.context.more, *(terms.characteristic.name for terms in self.vocabulary)]

    def named(self, start: int, end: int) -> tuple[Expression, int]:
        name, stop = self._longest(start, end, self.vocabulary.names, self._more)
        if fold(name) in self._more and not self.vocabulary.find(name):
            return self._more[fold(name)], stop
        terms, attribute, stop = self.reference(start, end)
        own = terms.characteristic
        if attribute is not None:
            return attribute.expression(), stop
        if own.formula:
            return self.context.computed(own.name), stop
        if not own.numeric:
            advice = f"count({own.name})" if own.multiple else "the Type integer or decimal"
            raise Unreadable(f"{own.name} is text, and a formula needs numbers; use {advice}, or one of its attributes")
        return number(own.name), stop

    def counted(self, start: int, end: int) -> Expression:
        start = end - len(self.text[start:end].lstrip())
        with pointing_at(self.text, start):
            terms, attribute, stop = self.reference(start, end)
            if attribute or self.text[stop:end].strip() or not terms.characteristic.multiple:
                raise Unreadable("count takes just the name of a Multiple characteristic")
        return count(terms.characteristic.name)
