"""The kinds of field: how each is read from a cell and written to one, and shown in a form and taken from it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, Protocol, TypeVar

from PIL import ImageColor

from catalog.syntax.numbers import as_typed, read_number, unambiguous, within_limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.raw import Number, Raw, text_of
from catalog.syntax.spelling import spell_for_field
from catalog.syntax.text import fold, line, prose, quote
from engine.cells import Cell, Interval, Member
from engine.choices import MAX_PRIORITY

T = TypeVar("T")


class KnownValues(Protocol):
    """One characteristic's values, as `vocabulary.Terms` has them."""

    def cell(self, raw: Raw) -> Cell: ...

    def member(self, text: str) -> Member: ...

    def new_member(self, text: str) -> Member: ...

    def write(self, cell: Cell) -> str: ...


@dataclass(frozen=True)
class Scope:
    """What a field's meaning depends on: the product's settings, and its characteristic's values."""

    separator: str = ""
    currency: str = ""
    values: KnownValues | None = None

    @property
    def terms(self) -> KnownValues:
        assert self.values is not None
        return self.values


class Line:
    """One line of text, and the base of all kinds. A blank never reaches `read` or `take`, nor `None` the others."""

    control: Literal["line", "lines", "number", "tick", "select"] = "line"
    # Such a field is read only once its characteristic's values are known.
    needs_values = False

    def read(self, raw: Raw, scope: Scope) -> Any:
        return line(text_of(raw))

    def write(self, value: Any, scope: Scope) -> str:
        return str(value)

    def take(self, typed: Any, scope: Scope) -> Any:
        return self.read(str(typed), scope)

    def show(self, value: Any, scope: Scope) -> Any:
        return value


class Prose(Line):
    control = "lines"

    def read(self, raw: Raw, scope: Scope) -> str:
        return prose(text_of(raw))


class OneOf(Line):
    """`words` gives the meaning of each word that a cell may hold, and `labels` what a form offers."""

    control = "select"

    def __init__(self, words: Mapping[str, str], labels: Mapping[str, str] | None = None) -> None:
        self.words, self.labels = words, labels or words

    def read(self, raw: Raw, scope: Scope) -> str:
        return one_of(self.words, raw)


class Tick(Line):
    """The first of the words for yes is the one written."""

    control = "tick"

    def __init__(self, yes: str = "yes true x 1 y ✓", no: str = "no false 0 n -") -> None:
        self.yes = yes.split()[0]
        self.words = dict.fromkeys(yes.split(), True) | dict.fromkeys(no.split(), False)

    def read(self, raw: Raw, scope: Scope) -> bool:
        return one_of(self.words, raw)

    def write(self, value: bool, scope: Scope) -> str:
        return self.yes if value else ""

    def take(self, typed: bool, scope: Scope) -> bool:
        return typed


class Amount(Line):
    def read(self, raw: Raw, scope: Scope) -> Decimal:
        return amount(raw, scope.separator, scope.currency)

    def write(self, value: Decimal, scope: Scope) -> str:
        return unambiguous(value)

    def show(self, value: Decimal, scope: Scope) -> str:
        return as_typed(value, scope.separator)


class Priority(Line):
    control = "number"

    def read(self, raw: Raw, scope: Scope) -> int:
        number = amount(raw, "")
        if number != int(number) or not 0 <= number <= MAX_PRIORITY:
            raise Unreadable(f"a priority is a whole number from 0 to {MAX_PRIORITY:,}")
        return int(number)


class Swatch(Line):
    def read(self, raw: Raw, scope: Scope) -> str:
        text = line(text_of(raw)).lower()
        if re.fullmatch("[0-9a-f]{6}", text):
            return "#" + text
        if not re.fullmatch("#[0-9a-f]{3}|#[0-9a-f]{6}", text) and text not in ImageColor.colormap:
            raise Unreadable(f"{quote(text)} is not a colour such as #b91c1c or navy")
        return text


class KnownValue(Line):
    """A single one of its characteristic's values. A cell holds it in the cell syntax, and a form as it is."""

    needs_values = True

    def read(self, raw: Raw, scope: Scope) -> Member:
        if (member := scope.terms.cell(raw).single) is None:
            raise Unreadable(f"{quote(text_of(raw))} is not a single value")
        return member

    def write(self, value: Member, scope: Scope) -> str:
        return scope.terms.write(Cell.of(value))

    def take(self, typed: str, scope: Scope) -> Member:
        member = scope.terms.member(typed)
        if isinstance(member, Interval) and not member.is_point:
            raise Unreadable(f"{quote(typed)} is not a single value")
        return member

    def show(self, value: Member, scope: Scope) -> str:
        return spell_for_field(value, scope.separator)


class NewValue(KnownValue):
    """The value or range that a row describes, which its characteristic may not have yet."""

    def take(self, typed: str, scope: Scope) -> Member:
        return scope.terms.new_member(typed)


def one_of(options: Mapping[str, T], raw: Raw) -> T:
    key = fold(text_of(raw))
    if key not in options:
        raise Unreadable(f"{quote(text_of(raw))} is not one of {', '.join(map(quote, options))}")
    return options[key]


def formula_text(raw: Raw) -> str:
    """A number in a cell counts by its value, however it is shown."""
    return unambiguous(within_limits(raw.value)) if isinstance(raw, Number) else prose(text_of(raw))


def amount(raw: Raw, separator: str, currency: str = "") -> Decimal:
    if isinstance(raw, Number):
        return within_limits(raw.value)
    sign = f"[$€£¥]|{re.escape(currency)}" if currency else "[$€£¥]"
    text = re.sub(rf"^([-+]?)\s*(?:{sign})\s*|\s*(?:{sign})$", r"\1", line(text_of(raw)))
    return read_number(re.sub(r"(?<=\d[.,])[-–—]+$", "00", text), separator)  # 1.299,- has no cents
