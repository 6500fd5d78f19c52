"""What a comparison in a rule means. A right side that is a value of the left side's characteristic is that value."""

import operator
import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from catalog.product.formulas.names import Context, Mention, Names
from catalog.product.terms import Terms
from catalog.syntax.formulas import parse_formula
from catalog.syntax.names import Spellings
from catalog.syntax.numbers import read_interval
from catalog.syntax.problems import Unreadable
from catalog.syntax.rules import Comparison, RuleParser, Side
from catalog.syntax.text import fold, hint, quote
from catalog.syntax.tokens import pointing_at
from engine.cells import NO_VALUE, Cell, Interval, Member
from engine.expressions import Expression
from engine.rules import Compound, Formula, Is

_OPERATIONS: dict[str, Callable[[Expression, Expression], Formula]] = {
    "=": Expression.equals,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# A number or range, perhaps with its unit: one that cannot be read is a mistake, and no formula.
_JUST_NUMBERS = re.compile(r"[-+]?[\d.,](?!.*([*×/÷+(%]|[-−]\s*[^\d\s.,<])).*", re.S)


class Texts(NamedTuple):
    """Text that depends on one characteristic: its values, by the key of the text that they give."""

    characteristic: str
    members: dict[str, list[Member]]


class Source(Names):
    """One text, read as a rule or as a formula."""

    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, context)
        self._parser = RuleParser(text, self.vocabulary.find, self._comparison)

    def rule(self, start: int, end: int) -> Formula:
        return self._parser.rule(start, end)

    def formula(self, start: int, end: int) -> Expression:
        return parse_formula(self.text, start, end, self)

    def _comparison(self, comparison: Comparison) -> Formula:
        if comparison.operator == "!=":
            formula = self._comparison(comparison._replace(operator="="))
            return Is(formula.characteristic, ~formula.cell) if isinstance(formula, Is) else ~formula
        left = comparison.left
        if (terms := self.vocabulary.find(left.text)) is None:
            with pointing_at(self.text, left.start):
                self.vocabulary.refuse_ambiguous(left.text)
        if terms is None or terms.characteristic.formula:
            texts = self._texts(left) if terms is None and comparison.operator == "=" else None
            return self._of_texts(texts, comparison) if texts else self._of_numbers(comparison, terms)
        known = len(self.mentions)
        try:
            return self._of_values(terms, comparison)
        except Unreadable:
            del self.mentions[known:]
            if comparison.listed:
                raise
            (right,) = comparison.rights
            if (
                terms.characteristic.numeric
                and not _JUST_NUMBERS.fullmatch(right.text)
                and fold(right.text) != NO_VALUE
            ):
                return self._of_numbers(comparison, terms)
            if comparison.operator == "=" and (other := self._texts(right)) and (own := self._texts(left)):
                return _same_text(own, other)
            raise

    def _of_values(self, terms: Terms, comparison: Comparison) -> Formula:
        own, members = terms.characteristic, []
        self.mentions.append(Mention(comparison.left.start, comparison.left.end, own.name))
        for side in comparison.rights:
            with pointing_at(self.text, side.start):
                members.append(_member(terms, comparison.operator, side))
            if comparison.operator == "=":
                self.mentions.append(Mention(side.start, side.end, own.name, members[-1]))
        counts_as_zero = own.can_be_none and any(isinstance(m, Interval) and m.holds(Decimal(0)) for m in members)
        return Is(own.name, Cell.of(*members, *([NO_VALUE] if counts_as_zero else [])))

    def _of_numbers(self, comparison: Comparison, terms: Terms | None) -> Formula:
        side, sign = comparison.left, comparison.operator
        left = self.formula(side.start, side.end)
        if comparison.listed:
            return left.within([self._interval(right, "", terms) for right in comparison.rights])
        (right,) = comparison.rights
        if sign == "=" and (terms or fold(side.text) in self._more):
            with suppress(Unreadable):
                return left.within(self._interval(right, "", terms))
        try:
            return _OPERATIONS[sign](left, self.formula(right.start, right.end))
        except Unreadable:
            if not _JUST_NUMBERS.fullmatch(right.text):
                raise
        return left.within(self._interval(right, sign.strip("=") and sign, terms))

    def _interval(self, side: Side, sign: str, terms: Terms | None) -> Interval:
        """Beside a formula a point is always the decimal point."""
        separator = self.vocabulary.definition.settings.decimal_separator if "," in side.text else "."
        with pointing_at(self.text, side.start):
            return read_interval(sign + side.text, separator, terms.characteristic.unit if terms else "")

    def _texts(self, side: Side) -> Texts | None:
        """The side, if it is just a text characteristic or an attribute that holds text."""
        if terms := self.vocabulary.find(side.text):
            own = terms.characteristic
            if own.numeric or own.free or own.multiple:
                return None
            self.mentions.append(Mention(side.start, side.end, own.name))
            texts: dict[Member, str] = {member: str(member) for member in own.members}
        else:
            name_end, known = self.name_end(side.start, side.end), len(self.mentions)
            if name_end == side.start or not self.text.startswith(".", name_end):
                return None
            terms, attribute, stop = self.reference(side.start, side.end)
            if attribute is None or stop != side.end or not attribute.is_text:
                del self.mentions[known:]
                return None
            texts = attribute.texts
        members: dict[str, list[Member]] = defaultdict(list)
        if terms.characteristic.can_be_none:
            members[NO_VALUE].append(NO_VALUE)
        for member, text in texts.items():
            members[self.vocabulary.definition.settings.key(text)].append(member)
        return Texts(terms.characteristic.name, dict(members))

    def _of_texts(self, left: Texts, comparison: Comparison) -> Formula:
        members: list[Member] = []
        spellings = Spellings(left.members)
        for side in comparison.rights:
            if (text := spellings.meant(side.text)) is not None:
                members += left.members[text]
                continue
            if not comparison.listed and (other := self._texts(side)):
                return _same_text(left, other)
            with pointing_at(self.text, side.start):
                spellings.refuse_ambiguous(side.text)
                raise Unreadable(f"{comparison.left.text} is never {quote(side.text)}{hint(side.text, left.members)}")
        return Is(left.characteristic, members)


def _member(terms: Terms, sign: str, side: Side) -> Member:
    own = terms.characteristic
    if sign != "=":
        if not own.numeric:
            raise Unreadable(f"{sign} compares numbers, and {own.name} is not an integer or decimal")
        return terms.interval(sign + side.text)
    if own.free and not side.plain and terms.declared(side.text) is None:
        raise Unreadable(f"put {quote(side.text)} in double quotes if it is meant as text")
    if own.numeric and own.can_be_none and side.text == "0":
        return Interval(0, 0)
    return terms.member(side.text)


def _same_text(a: Texts, b: Texts) -> Formula:
    shared = (text for text in a.members if text in b.members)
    pairs = tuple(Is(a.characteristic, a.members[text]) & Is(b.characteristic, b.members[text]) for text in shared)
    return Compound("or", pairs) if pairs else Is(a.characteristic, Cell())
