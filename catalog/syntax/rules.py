"""The syntax of rules, such as `Imprint = MIB -> Color = Black`.

What stands on either side of a comparison is left to the caller: only the product's names say whether `A-B` is a
value or a difference. That is also why no parser generator reads rules.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from catalog.syntax.cells import in_quotes
from catalog.syntax.tokens import Token, syntax_error, tokens_of, unquoted
from engine.rules import Compound, Formula

_SPELLINGS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}
_KEYWORDS = ("and", "or", "not", "in", "if", "then")


class Side(NamedTuple):
    """`text` reads it as one name or value. It is `plain` if it is nothing but words, or one quoted text."""

    text: str
    start: int
    end: int
    plain: bool


class Comparison(NamedTuple):
    """`in` and `not in` are = and != with `listed` set, and may have several right sides."""

    left: Side
    operator: str
    rights: Sequence[Side]
    listed: bool = False


class _Stretch(NamedTuple):
    """Some tokens, and where what follows them starts."""

    tokens: Sequence[Token]
    end: int

    def before(self, index: int) -> "_Stretch":
        return _Stretch(self.tokens[:index], self.tokens[index].start)

    def after(self, index: int) -> "_Stretch":
        return _Stretch(self.tokens[index + 1 :], self.end)

    def split(self, kind: str) -> list["_Stretch"]:
        parts, start = [], 0
        for index, token in enumerate(self.tokens):
            if token.kind == kind:
                parts.append(_Stretch(self.tokens[start:index], token.start))
                start = index + 1
        return [*parts, _Stretch(self.tokens[start:], self.end)] if parts else [self]


class RuleParser:
    def __init__(self, text: str, is_name: Callable[[str], object], meaning: Callable[[Comparison], Formula]) -> None:
        self.text, self.is_name, self.meaning = text, is_name, meaning

    def rule(self, start: int, end: int) -> Formula:
        return self._conditional(_Stretch(tokens_of(self.text, start, end), end))

    def _conditional(self, stretch: _Stretch) -> Formula:
        conditions = []
        while (then := self._then(stretch.tokens)) is not None:
            conditions.append(self._iff(stretch.before(then).after(0)))
            stretch = stretch.after(then)
        return _implication([*conditions, self._iff(stretch)])

    def _then(self, tokens: Sequence[Token]) -> int | None:
        """Where `if … then` has its then. A characteristic whose name starts with “if” wins."""
        if not tokens or not self._is_word(tokens[0], "if"):
            return None
        name_end = next((token.start for token in tokens if token.kind != "word"), tokens[-1].end)
        name = self.text[tokens[0].start : name_end].rstrip()
        if self.is_name(name.removesuffix(" in")):
            return None
        thens = (index for index, token in enumerate(tokens) if self._is_word(token, "then"))
        return next((index for index in thens if tokens[index - 1].kind != "operator"), None)

    def _is_word(self, token: Token, word: str) -> bool:
        return token.kind == "word" and self.text[token.start : token.end].lower() == word

    def _iff(self, stretch: _Stretch) -> Formula:
        parts = [_implication([self._any(own) for own in part.split("implies")]) for part in stretch.split("iff")]
        if len(parts) == 1:
            return parts[0]
        return Compound("xor", tuple(parts)) if len(parts) % 2 else ~Compound("xor", tuple(parts))

    def _any(self, stretch: _Stretch) -> Formula:
        parts = tuple(map(self._all, stretch.split("or")))
        return Compound("or", parts) if len(parts) > 1 else parts[0]

    def _all(self, stretch: _Stretch) -> Formula:
        parts = tuple(map(self._negation, stretch.split("and")))
        return Compound("and", parts) if len(parts) > 1 else parts[0]

    def _negation(self, stretch: _Stretch) -> Formula:
        nots = next((index for index, token in enumerate(stretch.tokens) if token.kind != "not"), len(stretch.tokens))
        rest = stretch.after(nots - 1)
        if len(rest.tokens) == 1 and rest.tokens[0].kind == "(":
            formula = self._conditional(_inside(rest.tokens[0]))
        else:
            formula = self.meaning(self._comparison(rest))
        return ~formula if nots % 2 else formula

    def _comparison(self, stretch: _Stretch) -> Comparison:
        tokens = stretch.tokens
        operators = [index for index, token in enumerate(tokens) if token.kind == "operator"]
        if len(operators) > 1:
            raise syntax_error(self.text, tokens[operators[1]].start, "expected and, or, -> or <-> before this")
        if operators:
            (index,) = operators
            written = self.text[tokens[index].start : tokens[index].end]
            left, right = self._side(stretch.before(index)), self._side(stretch.after(index))
            return Comparison(left, _SPELLINGS.get(written, written), [right])
        if len(tokens) > 2 and tokens[-1].kind == "{" and self._is_word(tokens[-2], "in"):
            negated = tokens[-3].kind == "not"
            left = self._side(stretch.before(-3 if negated else -2))
            members = [self._side(part) for part in _inside(tokens[-1]).split("comma")]
            return Comparison(left, "!=" if negated else "=", members, listed=True)
        expected = "a comparison such as = or in {a, b}" if tokens else "a name or value"
        raise syntax_error(self.text, stretch.end, f"expected {expected}")

    def _side(self, stretch: _Stretch) -> Side:
        if not stretch.tokens:
            raise syntax_error(self.text, stretch.end, "expected a name or value")
        start, end = stretch.tokens[0].start, stretch.tokens[-1].end
        if len(stretch.tokens) == 1 and stretch.tokens[0].kind == "quoted":
            return Side(unquoted(self.text[start:end]), start, end, True)
        plain = all(token.kind == "word" or self._is_decimal_comma(token) for token in stretch.tokens)
        return Side(" ".join(self.text[start:end].split()), start, end, plain)

    def _is_decimal_comma(self, token: Token) -> bool:
        return bool(re.fullmatch(r"\d,\d", self.text[token.start - 1 : token.end + 1]))


def _inside(brackets: Token) -> _Stretch:
    return _Stretch(brackets.inside, brackets.end - 1)


def _implication(parts: Sequence[Formula]) -> Formula:
    return Compound("or", (*(~part for part in parts[:-1]), parts[-1])) if len(parts) > 1 else parts[0]


def write_term(text: str) -> str:
    bare = re.fullmatch(r"\w[\w.#/]*(-\w[\w.#/]*)*", text) and text.lower() not in _KEYWORDS
    return text if bare else in_quotes(text)
