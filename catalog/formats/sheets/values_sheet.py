"""The Values sheet, which describes values, and declares them where nothing else does."""

from functools import partial

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.declarations import (
    OWNER,
    VALUE_COLUMNS,
    fitting_fields,
    newer,
    read_fields,
)
from catalog.formats.sheets.header import HeadedSheet
from catalog.product import bands
from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.product.fields.declaring import translatable
from catalog.product.formulas.attributes import can_name_attribute
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.numbers import unambiguous
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Damaged, Number, Raw, shown, text_of
from catalog.syntax.text import fold, line, misspelling, printable, prose, quote
from engine.cells import NO_VALUE, Interval, Member

_ENDLESS = "numbers on sale, without end; if it is only a surcharge, write yes under Price band"


class _ValuesSheet:
    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
        self.headed = HeadedSheet(sheet, [OWNER, "Value"], VALUE_COLUMNS, log, translatable(ValueDef))
        self.vocabulary = vocabulary
        self.declared = [characteristic.name for characteristic in vocabulary.definition.characteristics]
        self.rows = list(self.headed.rows())
        self.fields = fitting_fields(self.headed, VALUE_COLUMNS, dict.fromkeys(self.rows))
        self.attributes = self._attribute_columns()
        self.described: set[tuple[str, Member]] = set()

    def _attribute_columns(self) -> dict[int, str]:
        headed, columns = self.headed, dict[int, str]()
        for column in headed.unknown(newer(VALUE_COLUMNS)):
            name = headed.others[column]
            if not can_name_attribute(name) or fold(name) in map(fold, columns.values()):
                headed.log.note(headed.sheet.name, f"skipped the column {quote(name)}", headed.header, column)
            else:
                columns[column] = name
        return columns

    def _attributes(self, row: int) -> dict[str, str]:
        attributes, sheet = {}, self.headed.sheet
        for column, name in self.attributes.items():
            if isinstance(raw := sheet.get(row, column), Damaged):
                self.headed.log.note(sheet.name, f"{name} is taken as blank, since it holds {raw.cause}", row, column)
            elif text := _attribute_text(raw):
                attributes[name] = text
        return attributes

    def read(self, row: int) -> None:
        headed = self.headed
        if (terms := headed.read(row, OWNER, self._characteristic, required=True)) is None:
            return
        details = ValueDef("")
        fields = [field for field in self.fields if field.header != "Value"]
        read_fields(headed, row, details, fields, self.vocabulary.definition.settings.scope(terms))
        for member in headed.read(row, "Value", partial(self._members, terms, details.band), required=True) or ():
            # Where the numbers on sale are declared elsewhere, any other range here can only be a band.
            band = details.band or (terms.characteristic.numeric and member not in terms.known)
            value = terms.known.get(terms.key(member)) or terms.add(member, band=band)
            for field in fields:
                setattr(value, field.attribute, getattr(details, field.attribute))
            value.band, value.attributes = band, self._attributes(row)
            value.translations = headed.translations(row)
            if terms.learns and not band and value.price is not None and bands.is_endless(value):
                value.band = self._overhangs(terms.characteristic, value)
                reading = "a price band, so it puts no numbers on sale" if value.band else _ENDLESS
                note = f"{quote(terms.shown(member))} is read as {reading}"
                headed.log.note(headed.sheet.name, note, row, headed.columns["Value"])

    @staticmethod
    def _overhangs(characteristic: CharacteristicDef, value: ValueDef) -> bool:
        """A surcharge such as > 160 that starts inside a range such as 80 - 200, which has none."""
        assert isinstance(value.member, Interval)
        ends = [end for end in (value.member.low, value.member.high) if end.is_finite()]
        ranges = [v.member for v in characteristic.values if v.price is None and isinstance(v.member, Interval)]
        return any(r.low < end < r.high for r in ranges for end in ends)

    def _characteristic(self, raw: Raw) -> Terms:
        name = line(text_of(raw))
        if self.vocabulary.find(name) or misspelling(name, self.declared):
            return self.vocabulary[name]
        return self.vocabulary.add(CharacteristicDef(name))

    def _members(self, terms: Terms, band: bool, raw: Raw) -> tuple[Member, ...]:
        name = terms.characteristic.name
        if terms.characteristic.formula:
            raise Unreadable(f"{name} is computed, so it has no values; price it with a table's [Price] column")
        if band and not terms.characteristic.numeric:
            raise Unreadable(f"only numbers have price bands, and {name} is text")
        cell = (terms.scratch() if band else terms).cell(raw)
        if cell.negated:
            raise Unreadable("name the values themselves here, not * or <>")
        if terms.characteristic.numeric and NO_VALUE in cell.members:
            raise Unreadable(f"only the numbers of {name} can be described here")
        if not self.described.isdisjoint(own := {(name, member) for member in cell.members}):
            raise Unreadable(f"{quote(text_of(raw))} of {name} is listed twice")
        self.described.update(own)
        return cell.members


def _attribute_text(raw: Raw) -> str:
    """A number counts by its value, but a code such as 0042 keeps its zeros."""
    if isinstance(raw, Number) and not (raw.shown.isdecimal() and int(raw.shown) == raw.value):
        return unambiguous(raw.value)
    return " ".join(prose(printable(shown(raw))[: limits.CELL_LENGTH]).split())


def read_values(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    values = _ValuesSheet(sheet, vocabulary, log)
    for row in values.rows:
        values.read(row)
    for terms in vocabulary:
        bands.mark_covered(terms.characteristic)
        terms.close()
