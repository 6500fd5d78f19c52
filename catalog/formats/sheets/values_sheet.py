"""The Values sheet, which describes values, and declares them where nothing else does."""

from functools import partial

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.declarations import (
    OWNER,
    VALUE_COLUMNS,
    read_fields,
)
from catalog.formats.sheets.header import HeadedSheet
from catalog.product import bands
from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.product.vocabulary import Terms, Vocabulary, member_key
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Raw, text_of
from catalog.syntax.text import line, misspelling, quote
from engine.cells import Interval, Member

_ENDLESS = "numbers on sale, without end; if it is only a surcharge, write yes under Price band"


class _ValuesSheet:
    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
        self.headed = HeadedSheet(sheet, [OWNER, "Value"], VALUE_COLUMNS, log)
        self.vocabulary = vocabulary
        self.declared = [characteristic.name for characteristic in vocabulary.definition.characteristics]
        self.described: set[tuple[str, Member]] = set()

    def read(self, row: int) -> None:
        headed = self.headed
        if (terms := headed.read(row, OWNER, self._characteristic, required=True)) is None:
            return
        details = ValueDef("")
        fields = [field for header, field in VALUE_COLUMNS.items() if header != "Value"]
        read_fields(headed, row, details, fields, self.vocabulary.definition.settings.scope(terms))
        for member in headed.read(row, "Value", partial(self._members, terms, details.band), required=True) or ():
            # Where the numbers on sale are declared elsewhere, any other range here can only be a band.
            band = details.band or (terms.characteristic.numeric and member not in terms.known)
            value = terms.known.get(member_key(member)) or terms.add(member, band=band)
            for field in fields:
                setattr(value, field.attribute, getattr(details, field.attribute))
            value.band = band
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
        if band and not terms.characteristic.numeric:
            raise Unreadable(f"only numbers have price bands, and {name} is text")
        cell = (terms.scratch() if band else terms).cell(raw)
        if cell.negated:
            raise Unreadable("name the values themselves here, not * or <>")
        if not self.described.isdisjoint(own := {(name, member) for member in cell.members}):
            raise Unreadable(f"{quote(text_of(raw))} of {name} is listed twice")
        self.described.update(own)
        return cell.members


def read_values(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    values = _ValuesSheet(sheet, vocabulary, log)
    values.headed.skip_others()
    for row in values.headed.rows():
        values.read(row)
    for terms in vocabulary:
        bands.mark_covered(terms.characteristic)
        terms.close()
