"""The kinds of field for steps, multiple choices, limits on text, formulas and attributes."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from catalog.product.fields.kinds import Line, Scope, Tick, amount, formula_text
from catalog.syntax import limits
from catalog.syntax.numbers import as_typed, read_interval, unambiguous
from catalog.syntax.patterns import compiled
from catalog.syntax.problems import Unreadable
from catalog.syntax.raw import Raw, text_of
from catalog.syntax.text import fold, line, prose, quote
from engine.cells import Cell, Interval
from engine.domains import Domain


class Step(Line):
    def read(self, raw: Raw, scope: Scope) -> Decimal:
        if (step := amount(raw, scope.separator)) <= 0:
            raise Unreadable("a step is more than zero")
        return step

    def write(self, value: Decimal, scope: Scope) -> str:
        return unambiguous(value)

    def show(self, value: Decimal, scope: Scope) -> str:
        return as_typed(value, scope.separator)


class Length(Line):
    def read(self, raw: Raw, scope: Scope) -> int:
        if (length := amount(raw, "")) not in range(1, limits.NAME_LENGTH + 1):
            raise Unreadable(f"a length is a whole number from 1 to {limits.NAME_LENGTH}")
        return int(length)


class Layer(Line):
    """A place among the layers of the product's picture, from 1. No place at all is 0, written “no”."""

    def read(self, raw: Raw, scope: Scope) -> int:
        if fold(text := text_of(raw)) in ("no", "0"):
            return 0
        if not re.fullmatch("[1-9][0-9]{0,3}", fold(text)):
            raise Unreadable(f"{quote(text)} is no layer; write a whole number from 1 to 9999, or no")
        return int(text)

    def write(self, value: int, scope: Scope) -> str:
        return str(value or "no")

    def show(self, value: int, scope: Scope) -> str:
        return self.write(value, scope)


class Pattern(Line):
    def read(self, raw: Raw, scope: Scope) -> str:
        compiled(pattern := prose(text_of(raw)))
        return pattern


class Code(Line):
    """A rule, formula or template. What it means is checked once all names are known."""

    def read(self, raw: Raw, scope: Scope) -> str:
        return " ".join(formula_text(raw).splitlines())


class HowMany(NamedTuple):
    least: int = 0
    most: int | None = None


class Picks(Line):
    """yes, or how many. So 1 is exactly one here, and no tick."""

    def read(self, raw: Raw, scope: Scope) -> HowMany | None:
        text = fold(text_of(raw))
        if text != "1" and text in Tick().words:
            return HowMany() if Tick().words[text] else None
        counts = Domain.integer("", Interval(0, None)).refined([cell := Cell.of(read_interval(text))])
        if not (mask := counts.mask(cell)):
            raise Unreadable(f"{quote(text)} is no number of values; write yes, or a range such as 1 - 3")
        (own,) = counts.cell(mask).members
        assert isinstance(own, Interval)
        return HowMany(int(own.low), int(own.high) if own.is_bounded else None)

    def write(self, value: HowMany, scope: Scope) -> str:
        return "yes" if value == HowMany() else f">= {value.least}" if value.most is None else "{} - {}".format(*value)

    def show(self, value: HowMany, scope: Scope) -> str:
        return self.write(value, scope)


class Attributes(Line):
    """In a form, a line such as `Weight = 420` for each. In a sheet each has a column of its own."""

    control = "lines"

    def read(self, raw: Raw, scope: Scope) -> dict[str, str]:
        attributes: dict[str, str] = {}
        for text in filter(str.strip, prose(text_of(raw)).splitlines()):
            name, sign, value = text.partition("=")
            if not sign or not line(name) or (value.strip() and fold(name) in map(fold, attributes)):
                raise Unreadable(f"write each attribute once, like Weight = 420, not {quote(text)}")
            if value.strip():
                attributes[line(name)] = " ".join(value.split())
        return attributes

    def show(self, value: Mapping[str, str], scope: Scope) -> str:
        return "\n".join(f"{name} = {text}".rstrip() for name, text in sorted(value.items()))
