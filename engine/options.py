"""What a model may hold beyond characteristics of one value, tables and rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from engine.expressions import Expression
from engine.rules import Formula
from engine.tables import Table


@dataclass(frozen=True)
class Multiple:
    """A characteristic whose value is a set of from `least` to `most` of these values or, if `optional`, of none."""

    name: str
    values: Sequence[str]
    least: int = 0
    most: int | None = None
    optional: bool = False


@dataclass(frozen=True)
class Computed:
    """A name under which tables can have an expression as a column. It is never chosen, and adds no variants."""

    name: str
    expression: Expression


@dataclass(frozen=True)
class AppliesWhen:
    """Where the condition fails the characteristic has no value. Where it holds it has one, unless it is optional."""

    characteristic: str
    condition: Formula
    name: str = ""


@dataclass(frozen=True)
class PriceTable:
    """A positive table whose matching row adds its amount to the price, once for each picked value."""

    table: Table
    amounts: Sequence[Decimal]

    @property
    def name(self) -> str:
        return self.table.name


@dataclass(frozen=True)
class When:
    """A table that binds only where the condition holds."""

    condition: Formula
    table: Table | PriceTable

    @property
    def name(self) -> str:
        return self.table.name
