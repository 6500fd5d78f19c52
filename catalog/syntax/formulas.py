"""The syntax of formulas, such as `max(Width * Height / 1000000, 1) * Fabric.Rate`."""

import operator
import re
from collections.abc import Callable
from itertools import pairwise
from typing import Protocol

from catalog.syntax import limits
from catalog.syntax.cells import in_quotes
from catalog.syntax.numbers import FRACTION_SIGNS, read_number
from catalog.syntax.problems import Unreadable
from catalog.syntax.rules import write_term
from catalog.syntax.text import hint, quote
from catalog.syntax.tokens import Token, pointing_at, syntax_error, tokens_of
from engine.arithmetic.nodes import Constant
from engine.expressions import Expression, constant, either, maximum, minimum, total
from engine.rules import Formula

_SPACE = re.compile(r"\s*")
_NUMBER = re.compile(rf"\d+ \d+/\d+|\d* ?[{FRACTION_SIGNS}]|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{{1,3}})?", re.I)
_CALL = re.compile(r"([^\W\d]\w*)\s*\(")
_MINUS = "-−–"
_PRODUCTS = dict.fromkeys("*×·", operator.mul) | dict.fromkeys("/÷", operator.truediv)


class Names(Protocol):
    """What the names in a text stand for. Positions are in that text."""

    def name_end(self, start: int, end: int) -> int:
        """Where the longest name from `start` ends; `start` if there is none."""

    def named(self, start: int, end: int) -> tuple[Expression, int]:
        """The number that the name from `start` stands for, and where that ends."""

    def counted(self, start: int, end: int) -> Expression: ...

    def rule(self, start: int, end: int) -> Formula: ...


def _rounded(number: Expression, digits: Expression | None = None) -> Expression:
    if digits is None:
        return number.round()
    if not isinstance(digits.node, Constant) or digits.node.value not in range(-limits.DIGITS, limits.DIGITS + 1):
        raise Unreadable(f"round takes a fixed whole number of digits, up to {limits.DIGITS}")
    return number.round(int(digits.node.value))


# Each function's meaning, the fewest and most arguments that it takes, and how it is written.
_FUNCTIONS: dict[str, tuple[Callable[..., Expression], int, int, str]] = {
    "min": (minimum, 1, limits.CELL_LENGTH, "min(a, b)"),
    "max": (maximum, 1, limits.CELL_LENGTH, "max(a, b)"),
    "abs": (abs, 1, 1, "abs(x)"),
    "round": (_rounded, 1, 2, "round(x, digits)"),
    "ceiling": (Expression.ceiling, 1, 2, "ceiling(x, multiple)"),
    "floor": (Expression.floor, 1, 2, "floor(x, multiple)"),
    "if": (either, 3, 3, "if(rule, a, b)"),
    "count": (lambda counted: counted, 1, 1, "count(Extras)"),
}
_IN_EXCEL = {"roundup": "ceiling(x, multiple)", "sum": "a + b", "product": "a * b", "power": "x * x"}
_IN_EXCEL |= dict.fromkeys(["rounddown", "int", "trunc"], "floor(x, multiple)")


def function_forms() -> dict[str, str]:
    return {name: form for name, (*_, form) in _FUNCTIONS.items()}


def write_name(name: str) -> str:
    """In quotes, unless it is one word."""
    return name if re.fullmatch(r"[^\W\d]\w*", name) and write_term(name) == name else in_quotes(name)


def parse_formula(text: str, start: int, end: int, names: Names) -> Expression:
    tokens_of(text, start, end)  # refuses brackets and quotes that are left open
    return _Parser(text, start, end, names).whole()


class _Parser:
    def __init__(self, text: str, start: int, end: int, names: Names) -> None:
        self.text, self.at, self.end, self.names = text, start, end, names

    def whole(self) -> Expression:
        expression = self._sum()
        if self._next():
            advice = "; in a formula, write 2.5 and 6000" if self._next() == "," else ""
            raise syntax_error(self.text, self.at, f"expected +, -, * or /{advice}")
        return expression

    def _next(self) -> str:
        """Go to the next character that is no space, and return it."""
        spaces = _SPACE.match(self.text, self.at, self.end)
        self.at = spaces.end() if spaces else self.at
        return self.text[self.at] if self.at < self.end else ""

    def _take(self, signs: str) -> str:
        if (sign := self._next()) and sign in signs:
            self.at += 1
            return sign
        return ""

    def _sum(self) -> Expression:
        terms = [self._product()]
        while sign := self._take("+" + _MINUS):
            terms.append(self._product() if sign == "+" else -self._product())
        return total(terms) if len(terms) > 1 else terms[0]

    def _product(self) -> Expression:
        product = self._factor()
        while sign := self._take("".join(_PRODUCTS)):
            product = _PRODUCTS[sign](product, self._factor())
        return product

    def _factor(self) -> Expression:
        negative = False
        while sign := self._take("+" + _MINUS):
            negative ^= sign != "+"
        with pointing_at(self.text, self.at):
            factor = self._operand()
        if self._take("%"):
            factor /= 100
        return -factor if negative else factor

    def _operand(self) -> Expression:
        start = self.at
        name_end = self.names.name_end(start, self.end)
        if (number := _NUMBER.match(self.text, start, self.end)) and number.end() >= name_end:
            self.at = number.end()
            return constant(read_number(number[0], ".", exact=True))
        if (call := _CALL.match(self.text, start, self.end)) and call.end() > name_end:
            self.at = call.end() - 1
            return self._call(call[1])
        if name_end == start and self._next() == "(":
            brackets = self._brackets()
            return self._part(brackets.start + 1, brackets.end - 1)
        if name_end == start and not re.match(r'[\w"“]', self._next()):
            raise syntax_error(self.text, start, "expected a number, a name or (")
        expression, self.at = self.names.named(start, self.end)
        return expression

    def _part(self, start: int, end: int) -> Expression:
        return _Parser(self.text, start, end, self.names).whole()

    def _brackets(self) -> Token:
        (brackets,) = tokens_of(self.text, self.at, self.end, first_only=True)
        self.at = brackets.end
        return brackets

    def _call(self, written: str) -> Expression:
        if (name := written.lower()) not in _FUNCTIONS:
            advice = f"; write {_IN_EXCEL[name]}" if name in _IN_EXCEL else hint(written, _FUNCTIONS)
            advice = advice or f"; the functions are {', '.join(_FUNCTIONS)}"
            raise Unreadable(f"there is no function {quote(written)}{advice}")
        meaning, fewest, most, usage = _FUNCTIONS[name]
        brackets = self._brackets()
        marks = [brackets.start, *(token.start for token in brackets.inside if token.kind == "comma"), brackets.end - 1]
        (start, end), *others = ((mark + 1, following) for mark, following in pairwise(marks))
        if not fewest <= 1 + len(others) <= most:
            raise Unreadable(f"{name} is written {usage}")
        readers: dict[str, Callable[[int, int], object]] = {"if": self.names.rule, "count": self.names.counted}
        return meaning(readers.get(name, self._part)(start, end), *(self._part(*span) for span in others))
