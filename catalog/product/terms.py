"""One characteristic's values by any spelling: turns what was written into engine cells, and back."""

import re
from collections.abc import Sequence
from dataclasses import replace

from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.syntax import cells, limits
from catalog.syntax.names import Spellings
from catalog.syntax.numbers import as_typed, read_interval, within_limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.raw import DATE_CAUSE, UNCALCULATED, Number, Raw, text_of
from catalog.syntax.spelling import spell_for_field
from catalog.syntax.text import fold, hint, line, quote
from engine.cells import ANY, NO_VALUE, Cell, Interval, Member
from engine.domains import Domain
from engine.support.lazy import lazy

_WHOLE = re.compile("0|[1-9][0-9]{0,8}")


def beside(code: str, label: str) -> str:
    return f"{code} ({label})" if label and label != code else code


class Terms:
    """The values of one characteristic. If `learns`, a value not met before is added to it."""

    def __init__(
        self, characteristic: CharacteristicDef, separator: str, *, learns: bool = False, case_matters: bool = False
    ) -> None:
        self.characteristic, self.separator, self.case_matters = characteristic, separator, case_matters
        self.learns = learns or characteristic.free
        self.blank: Cell | None = None  # what a blank cell in its column means, whatever the model's setting
        self.known = {self.key(value.member): value for value in characteristic.values}
        self._declared = self._texts()
        self._domain: Domain | None = None
        self._grows = False

    def key(self, member: Member) -> Member:
        """Under which `known` has it."""
        return fold(member) if isinstance(member, str) and not self.case_matters else member

    def _texts(self) -> Spellings:
        return Spellings(value.member for value in self.known.values() if isinstance(value.member, str))

    def let_grow(self) -> None:
        """Add from now on what the characteristic lacks. A range that holds some of its numbers, or has no end,
        only picks among them, so it adds none."""
        self._grows = True
        self.learns |= not self.characteristic.numeric or not self.characteristic.members

    def close(self) -> None:
        """Take the values so far as the declared ones."""
        self._declared = self._texts()
        self.learns = self.characteristic.free or not self.characteristic.members

    def add(self, member: Member, *, band: bool = False) -> ValueDef:
        key = self.key(member)
        if key not in self.known:
            if len(self.known) >= limits.VALUES:
                raise Unreadable(f"{self.characteristic.name} has more than {limits.VALUES:,} values")
            self.known[key] = ValueDef(member, band=band)
            self.characteristic.values.append(self.known[key])
            self._domain = None
        elif self.known[key].band and not band:
            self.known[key].band, self._domain = False, None
        return self.known[key]

    def scratch(self) -> "Terms":
        """Reads cells as these terms do, but takes any value and adds none here."""
        return Terms(
            replace(self.characteristic, values=[]), self.separator, learns=True, case_matters=self.case_matters
        )

    def declare(self, raw: Raw) -> None:
        """Add the values that a Values cell lists."""
        self.learns = True
        if isinstance(raw, Number):
            self.cell(raw)
            return
        negated, items = self.split(text_of(raw))
        if negated:
            raise Unreadable("Values lists the values, so it cannot start with <>")
        listed = {self.key(member) for member in self.characteristic.members}
        for item in items:
            if item != ("*", False):
                key = self.key(member := self._listed(item))
                if member == NO_VALUE and not self.characteristic.numeric:
                    self.add(member)
                if key in listed:
                    alike = "spacing makes" if self.case_matters else "letter case and spacing make"
                    raise Unreadable(f"{quote(item.text)} is listed twice ({alike} no difference)")
                listed.add(key)
            elif self.characteristic.numeric:
                self.add(Interval(None, None))
            else:
                self.characteristic.free = True

    def _listed(self, item: cells.Item) -> Member:
        """Where letter case matters, another spelling of a value declares another value."""
        is_twin = self.case_matters and fold(item.text) in self._declared.folded
        return self.add(line(item.text)).member if is_twin else self.member(item.text, quoted=item.quoted)

    def declaration(self, members: Sequence[Member]) -> str:
        """The Values cell that lists these values."""
        parts = [cells.write_cell(Cell(tuple(members)))] if members else []
        if self.characteristic.free:
            parts.append("*")
        return "; ".join(parts)

    def declared(self, text: str) -> Member | None:
        if self.characteristic.can_be_none and fold(text) == NO_VALUE:
            return NO_VALUE
        return self._declared.meant(text)

    def cell(self, raw: Raw) -> Cell:
        if isinstance(raw, Number) and self.characteristic.numeric:
            percent = raw.is_percentage and self.characteristic.unit == "%"
            number = within_limits(raw.value * 100 if percent else raw.value)
            return Cell.of(self._numbers(Interval(number, number)))
        text = text_of(raw)
        if fold(text) == "*":
            return ANY
        if (declared := self.declared(text)) is not None:
            return Cell.of(declared)
        if text.lstrip().startswith("<>") and (declared := self.declared(text.lstrip()[2:])) is not None:
            return ~Cell.of(declared)
        negated, items = self.split(text)
        if any(item == ("*", False) for item in items):
            raise Unreadable('* stands alone in a cell; write "*" in quotes for the text itself')
        cell = Cell.of(*(self.member(item.text, quoted=item.quoted) for item in items))
        return ~cell if negated else cell

    def split(self, text: str) -> tuple[bool, list[cells.Item]]:
        return cells.split(text, numeric=self.characteristic.numeric, separator=self.separator)

    def member(self, text: str, *, quoted: bool = True) -> Member:
        if (declared := self.declared(text)) is not None:
            return declared
        self._declared.refuse_ambiguous(text)
        if not quoted:
            _refuse_damage(text)
        if self.characteristic.numeric and fold(text) == NO_VALUE:
            raise Unreadable(f"{self.characteristic.name} always has a number, since it is not Optional")
        if self.characteristic.numeric:
            return self._numbers(self.interval(text))
        if self.learns:
            return self.add(line(text)).member
        if fold(text) == NO_VALUE and self.characteristic.multiple:
            raise Unreadable(f"{self.characteristic.name} is Multiple, so it is never {NO_VALUE}; its count can be 0")
        known = (str(value.member) for value in self.characteristic.values)
        raise Unreadable(f"{self.characteristic.name} has no value {quote(text)}{hint(text, known)}")

    def new_member(self, text: str) -> Member:
        """Read a value that the characteristic need not have."""
        if not self.characteristic.numeric:
            return line(text)
        if fold(text) == NO_VALUE:
            raise Unreadable(f"tick Optional to let {self.characteristic.name} be {NO_VALUE}")
        interval = self.interval(text)
        self._refuse_fraction(interval)
        return interval

    def interval(self, text: str) -> Interval:
        return read_interval(text, self.separator, self.characteristic.unit)

    def _refuse_fraction(self, interval: Interval) -> None:
        name = self.characteristic.name
        if not Domain.numeric(name, self.characteristic.kind, Cell.of(interval)):
            raise Unreadable(f"{name} takes whole numbers, and {self.shown(interval)} is none")

    def label(self, member: Member) -> str:
        """What customers read, where that differs from the value."""
        value = self.known.get(self.key(member))
        return value.label if value and value.label != self.shown(member) else ""

    def labelled(self, member: Member) -> str:
        return beside(self.shown(member), self.label(member))

    def shown(self, member: Member) -> str:
        return spell_for_field(member, self.separator)

    def _numbers(self, interval: Interval) -> Interval:
        name, written = self.characteristic.name, self.shown(interval)
        self._refuse_fraction(interval)
        if self.characteristic.formula:
            return interval
        if self.learns:
            self.add(interval)
        elif not self.admits(Cell.of(interval)):
            if not (self._grows and interval.is_bounded) or self.characteristic.step:
                raise Unreadable(f"{written} is outside the values of {name}, which are {self.ranges()}")
            self.add(interval)
        return interval

    def admits(self, cell: Cell) -> bool:
        """Whether the cell holds at least one of the characteristic's values."""
        if all(member in self.known and not self.known[member].band for member in cell.members) and not cell.negated:
            return True
        self._domain = self._domain or self.characteristic.domain()
        return bool(self._domain.refined([cell]).mask(cell))

    def ranges(self) -> str:
        domain = self.characteristic.own_domain()
        members = domain.cell(domain.full).members
        listed = "; ".join(map(self.shown, members[:12]))
        steps = f" in steps of {as_typed(domain.step, self.separator or '.')}" if domain.step else ""
        return (f"{listed}; …" if len(members) > 12 else listed) + steps

    @lazy
    def holds_numbers(self) -> bool:
        """Texts count too if all are whole numbers that a spreadsheet shows just so, as sizes often are."""
        members = self.characteristic.members
        return self.characteristic.numeric or (bool(members) and all(_WHOLE.fullmatch(str(own)) for own in members))

    def write(self, cell: Cell) -> str:
        """Spell a cell so that `cell` reads it back, even where a declared value looks like its usual spelling."""
        text, padding = cells.write_cell(cell), ""
        while cell != ANY and self._misread(text, cell):
            words = ", ".join(map(cells.write_member, cell.members))
            braces = "{" + words + padding + "}"
            text = f"<> {braces}" if cell.negated else braces
            padding += ","
        return text

    def write_labelled(self, cell: Cell) -> str:
        """For reading only."""
        labels = [self.label(member) or self.shown(member) for member in cell.members]
        return beside(self.write(cell), "; ".join(labels) if any(map(self.label, cell.members)) else "")

    def _misread(self, text: str, cell: Cell) -> bool:
        if (declared := self.declared(text)) is not None:
            return cell != Cell.of(declared)
        declared = self.declared(text[2:]) if text.startswith("<>") else None
        return declared is not None and cell != ~Cell.of(declared)


def _refuse_damage(text: str) -> None:
    """In a text file, a damaged cell is just text that looks like one."""
    for pattern, cause in (
        (cells.ERROR, "a spreadsheet error"),
        (cells.DATE, DATE_CAUSE),
        (cells.FORMULA, UNCALCULATED.cause),
    ):
        if pattern.fullmatch(text):
            raise Unreadable(f"{quote(text)} looks like {cause} (or put it in double quotes if it is meant as text)")
