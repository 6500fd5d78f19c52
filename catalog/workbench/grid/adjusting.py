"""Raising or lowering amounts, exactly."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from catalog.product.definition import Settings
from catalog.product.fields.kinds import amount
from catalog.syntax.numbers import unambiguous, within_limits
from catalog.syntax.problems import Unreadable, titled
from engine.support.steps import as_decimal


def adjusted(texts: list[str], by: str, multiple: str, settings: Settings) -> list[str | None]:
    """`by` is an amount or a percentage. Halves round away from zero, as in a spreadsheet. What is no amount gives
    `None`."""

    def read(text: str) -> Fraction:
        return Fraction(amount(text, settings.decimal_separator, settings.currency))

    with titled("Change by"):
        change = read(by.strip().removesuffix("%"))
    factor, added = (1 + change / 100, Fraction(0)) if by.strip().endswith("%") else (Fraction(1), change)
    with titled("Round to"):
        if (step := Fraction(amount(multiple, "."))) <= 0:
            raise Unreadable("it must be more than zero")
    results: list[str | None] = [None] * len(texts)
    for index, text in enumerate(texts):
        with suppress(Unreadable):
            results[index] = unambiguous(within_limits(_rounded(read(text) * factor + added, step)))
    return results


def _rounded(number: Fraction, step: Fraction) -> Decimal:
    size = int(abs(number) / step + Fraction(1, 2)) * step
    return as_decimal(-size if number < 0 else size)
