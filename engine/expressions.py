"""Arithmetic over characteristics, on exact fractions. Comparing two expressions gives a formula for a rule."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Union

from engine.arithmetic.nodes import MINUS_ONE, ONE, ZERO, Constant, Lookup, Node, Variable, call, minus, negation
from engine.cells import ANY, CellLike, Interval, as_cell
from engine.rules import Comparison, Formula

Exact = int | Decimal | Fraction | str
Operand = Union["Expression", Exact]


class Expression:
    """Combine with `+ - * /` and `abs`, and compare with `< <= > >=` and `equals`."""

    def __init__(self, node: Node) -> None:
        self.node = node

    def __add__(self, other: Operand) -> "Expression":
        return Expression(call("sum", self.node, _node(other)))

    def __sub__(self, other: Operand) -> "Expression":
        return Expression(minus(self.node, _node(other)))

    def __mul__(self, other: Operand) -> "Expression":
        return Expression(call("product", self.node, _node(other)))

    def __truediv__(self, other: Operand) -> "Expression":
        return Expression(call("quotient", self.node, _node(other)))

    def __rsub__(self, other: Operand) -> "Expression":
        return constant(other) - self

    def __rtruediv__(self, other: Operand) -> "Expression":
        return constant(other) / self

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Expression":
        return Expression(call("product", self.node, MINUS_ONE))

    def __abs__(self) -> "Expression":
        return Expression(call("abs", self.node))

    def __gt__(self, other: Operand) -> Formula:
        return Comparison(call("positive", (self - other).node))

    def __lt__(self, other: Operand) -> Formula:
        return constant(other) > self

    def __le__(self, other: Operand) -> Formula:
        return Comparison(negation((self > other).as_node()))

    def __ge__(self, other: Operand) -> Formula:
        return constant(other) <= self

    def equals(self, other: Operand) -> Formula:
        return Comparison(call("zero", (self - other).node))

    def within(self, values: CellLike) -> Formula:
        cell = as_cell(values)
        inside = call("any", ZERO, *(self._within(member) for member in cell.members if isinstance(member, Interval)))
        return Comparison(negation(inside) if cell.negated else inside)

    def _within(self, interval: Interval) -> Node:
        tests = []
        if interval.low.is_finite():
            tests.append(self > interval.low if interval.low_open else self >= interval.low)
        if interval.high.is_finite():
            tests.append(self < interval.high if interval.high_open else self <= interval.high)
        return call("all", ONE, *(test.as_node() for test in tests))

    def round(self, digits: int = 0) -> "Expression":
        """Halves go away from zero."""
        unit = Fraction(10) ** -digits
        return Expression(call("round", (self / unit).node)) * unit

    def floor(self, multiple: Operand = 1) -> "Expression":
        return Expression(call("floor", (self / multiple).node)) * multiple

    def ceiling(self, multiple: Operand = 1) -> "Expression":
        return -(-self).floor(multiple)


def _node(operand: Operand) -> Node:
    if isinstance(operand, float):
        raise TypeError(f"{operand} is a float, which is not exact; write it as a Decimal or a string")
    return operand.node if isinstance(operand, Expression) else Constant(Fraction(operand))


def constant(number: Operand) -> Expression:
    return Expression(_node(number))


def number(name: str) -> Expression:
    """A numeric characteristic's value, and 0 where it has none."""
    return Expression(Variable(name))


def attribute(name: str, amounts: Mapping[str, Exact] | Iterable[tuple[CellLike, Exact]]) -> Expression:
    """The amount of a characteristic's value, else 0; for a multiple one, the sum over those picked."""
    pairs = amounts.items() if isinstance(amounts, Mapping) else amounts
    return Expression(Lookup(name, ((as_cell(values), Fraction(amount)) for values, amount in pairs)))


def count(name: str) -> Expression:
    """How many values of a multiple characteristic are picked."""
    return attribute(name, [(ANY, 1)])


def total(terms: Iterable[Operand]) -> Expression:
    return Expression(call("sum", ZERO, *map(_node, terms)))


def minimum(*operands: Operand) -> Expression:
    return Expression(call("min", *map(_node, operands)))


def maximum(*operands: Operand) -> Expression:
    return Expression(call("max", *map(_node, operands)))


def either(condition: Formula, then: Operand, otherwise: Operand) -> Expression:
    return Expression(call("if", condition.as_node(), _node(then), _node(otherwise)))
