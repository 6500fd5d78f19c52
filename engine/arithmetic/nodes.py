"""A formula as a tree. A condition inside one is a formula too, whose value is 1 where it holds and else 0."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from engine.cells import Cell, Interval
from engine.limits import FormulaError

MAX_SIZE, MAX_DEPTH = 50_000, 150

Operation = Literal[
    "sum", "product", "quotient", "min", "max", "abs", "floor", "round", "if", "all", "any", "positive", "zero"
]
# Those whose parts may be regrouped at will.
ASSOCIATIVE = ("sum", "product", "min", "max", "all", "any")


class Node:
    """Nodes never change, and are told apart by identity. `names` are the characteristics that it depends on."""

    names: frozenset[str] = frozenset()
    parts: tuple["Node", ...] = ()
    size = depth = 1

    def leaves(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            node = stack.pop()
            stack += reversed(node.parts)
            if not node.parts:
                yield node


@dataclass(eq=False)
class Constant(Node):
    value: Fraction


class Variable(Node):
    """A numeric characteristic's value, and 0 where it has none."""

    def __init__(self, name: str) -> None:
        self.name, self.names = name, frozenset([name])


class Lookup(Node):
    """The amount of the first cell that holds a characteristic's value, else 0. For a multiple characteristic it is
    the sum over the picked values or, if `is_test`, whether one of them is picked."""

    def __init__(self, name: str, amounts: Iterable[tuple[Cell, Fraction]], *, is_test: bool = False) -> None:
        self.name, self.names, self.amounts, self.is_test = name, frozenset([name]), tuple(amounts), is_test


class Call(Node):
    """The operations "floor" and "round" give whole numbers; "positive" and "zero" test their part. A quotient by
    zero is 0 here, and `fault` says where one is reached."""

    def __init__(self, operation: Operation, parts: Iterable[Node]) -> None:
        self.operation, self.parts = operation, tuple(parts)
        self.names = frozenset().union(*(part.names for part in self.parts))
        self.size = 1 + sum(part.size for part in self.parts)
        self.depth = 1 + max(part.depth for part in self.parts)
        if self.size > MAX_SIZE or self.depth > MAX_DEPTH:
            raise FormulaError(f"written out, the formula has more than {MAX_SIZE:,} parts or {MAX_DEPTH} levels")


ZERO, ONE, MINUS_ONE = (Constant(Fraction(number)) for number in (0, 1, -1))


def call(operation: Operation, *parts: Node) -> Node:
    """Nested sums become one, with constant factors multiplied out, so that a long sum can go term by term."""
    if operation in ASSOCIATIVE:
        parts = tuple(inner for part in parts for inner in (part.parts if _is(part, operation) else [part]))
        if len(parts) == 1:
            return parts[0]
    if operation == "quotient" and isinstance(parts[1], Constant) and parts[1].value:
        return call("product", parts[0], Constant(1 / parts[1].value))
    if operation == "product" and len(parts) == 2:
        for factor, other in (parts, parts[::-1]):
            if isinstance(factor, Constant) and isinstance(other, Constant):
                return Constant(factor.value * other.value)
            if isinstance(factor, Constant) and _is(other, "sum"):
                return call("sum", *(call("product", term, factor) for term in other.parts))
    return Call(operation, parts)


def _is(node: Node, operation: Operation) -> bool:
    return isinstance(node, Call) and node.operation == operation


def minus(a: Node, b: Node) -> Node:
    return call("sum", a, call("product", b, MINUS_ONE))


def negation(condition: Node) -> Node:
    return call("zero", condition)


def has(name: str, cell: Cell) -> Node:
    return Lookup(name, [(cell, Fraction(1))], is_test=True)


def substituted(node: Node, replace: Callable[[Node], Node]) -> Node:
    """The same formula with each leaf replaced."""
    if isinstance(node, Call):
        return call(node.operation, *(substituted(part, replace) for part in node.parts))
    return replace(node)


def fault(node: Node) -> Node | None:
    """The condition under which a division by zero is reached, if there is a division. Conditions are read from the
    left, and stop as soon as they are decided."""
    if not isinstance(node, Call):
        return None
    faults = [fault(part) for part in node.parts]
    found = []
    for index, own in enumerate(faults):
        if own is not None:
            found.append(call("all", *_reaching(node, index), own))
    if node.operation == "quotient":
        found.append(_is_zero(node.parts[1]))
    return call("any", *found) if found else None


def _reaching(node: Call, index: int) -> list[Node]:
    earlier = list(node.parts[:index])
    if node.operation == "if" and index:
        return [node.parts[0] if index == 1 else negation(node.parts[0])]
    if node.operation == "any":
        return [negation(part) for part in earlier]
    return earlier if node.operation == "all" else []


def _is_zero(node: Node) -> Node:
    """Where it can, it names values rather than compute, which also works for a number that has no steps."""
    if isinstance(node, Variable):
        return negation(has(node.name, Cell.of(Interval(None, 0, high_open=True), Interval(0, None, low_open=True))))
    if _is(node, "product"):
        return call("any", *map(_is_zero, node.parts))
    return _is_zero(node.parts[0]) if _is(node, "quotient") else call("zero", node)
