"""A feature model as its file states it, whatever the format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, line, quote
from engine.cells import NO_VALUE

Operator = Literal["not", "and", "or", "implies", "iff", "at most one"]
GroupKind = Literal["mandatory", "optional", "alternative", "counted"]


class Operation(NamedTuple):
    operator: Operator
    operands: tuple["Proposition", ...]


# A text is the name of a feature, as it was written.
Proposition = str | Operation


def operands_of(operation: Operation) -> Iterator[Proposition]:
    """A chain of one associative operator is flat, however it was bracketed."""
    is_associative = operation.operator in ("and", "or", "iff")
    waiting = list(reversed(operation.operands))
    while waiting:
        operand = waiting.pop()
        if is_associative and isinstance(operand, Operation) and operand.operator == operation.operator:
            waiting += reversed(operand.operands)
        else:
            yield operand


class Constraint(NamedTuple):
    proposition: Proposition
    line: int
    description: str = ""


class Attribute(NamedTuple):
    """A `value` of `None` is one that no cell can hold, such as a list."""

    name: str
    value: Decimal | str | None
    unit: str = ""


@dataclass(eq=False)
class Feature:
    name: str
    line: int
    depth: int
    groups: list["Group"] = field(default_factory=list)
    attributes: list[Attribute] = field(default_factory=list)
    description: str = ""
    abstract: bool = False
    hidden: bool = False

    @property
    def children(self) -> list["Feature"]:
        return [child for group in self.groups for child in group.features]


@dataclass
class Group:
    """Where the parent is present, a counted group has from `least` to `most` of its features."""

    kind: GroupKind
    least: int = 1
    most: int | None = None
    features: list[Feature] = field(default_factory=list)

    @property
    def is_choice(self) -> bool:
        return self.kind in ("alternative", "counted")


@dataclass
class FeatureModel:
    """`features` has them by name, in the file's order: the root first, and each parent before its children."""

    features: dict[str, Feature] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)

    @property
    def root(self) -> Feature:
        return next(iter(self.features.values()))

    def declare(self, written: str, number: int, parent: Feature | None) -> Feature:
        """A new feature on this line, which the caller puts into one of its parent's groups."""
        if not (name := line(written)):
            raise Unreadable("a feature has no name")
        if fold(name) == NO_VALUE:
            raise Unreadable(f"a feature cannot be named {NO_VALUE}, which stands for no value")
        if name in self.features:
            raise Unreadable(f"the feature {quote(name)} is declared twice, first on line {self.features[name].line}")
        if parent is None and self.features:
            raise Unreadable(f"{quote(name)} is a second root beside {quote(self.root.name)}; a model has one")
        if len(self.features) >= limits.FEATURES:
            raise Unreadable(f"a model has at most {limits.FEATURES:,} features")
        if parent and parent.depth >= limits.FEATURE_DEPTH:
            raise Unreadable(f"the features nest more than {limits.FEATURE_DEPTH} deep")
        feature = self.features[name] = Feature(name, number, parent.depth + 1 if parent else 1)
        feature.hidden = parent is not None and parent.hidden
        return feature

    def constrain(self, constraint: Constraint) -> None:
        if len(self.constraints) >= limits.RULES:
            raise Unreadable(f"a model has at most {limits.RULES:,} constraints")
        self.constraints.append(constraint)
