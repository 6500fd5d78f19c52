"""The Characteristics sheet."""

import re
from collections.abc import Collection

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.declarations import CHARACTERISTIC_COLUMNS, fitting_fields, newer, read_fields
from catalog.formats.sheets.header import HeadedSheet
from catalog.product.declarations import clashes
from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.product.fields.declaring import translatable
from catalog.product.formulas import places
from catalog.product.formulas.reading import Formulas
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import shown
from catalog.syntax.text import fold, misspelling, quote
from engine.cells import Member


class CharacteristicsSheet:
    """It declares the characteristics at once. `finish` reads what names others or their values."""

    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
        self.headed = headed = HeadedSheet(
            sheet, ["Name"], CHARACTERISTIC_COLUMNS, log, translatable(CharacteristicDef)
        )
        self.name, self.vocabulary, self.log = sheet.name, vocabulary, log
        headed.skip_others(newer(CHARACTERISTIC_COLUMNS))
        names = {row: shown(headed.raw(row, "Name")) for row in headed.rows()}
        rows = {row: self._at_a_glance(row, names.values()) for row in names}
        self.fields = fitting_fields(headed, CHARACTERISTIC_COLUMNS, rows)
        self.declared: dict[int, Terms] = {}
        self.orders: dict[int, Terms] = {}
        self._reported: set[tuple[int, str]] = set()
        for row in rows:
            self._declare(row)

    def _at_a_glance(self, row: int, names: Collection[str]) -> CharacteristicDef:
        """Just enough to tell whether the row's other cells fit it."""
        numeric = fold(shown(self.headed.raw(row, "Type"))) in ("integer", "decimal")
        listed = shown(self.headed.raw(row, "Values"))
        if not listed and not numeric and (formula := shown(self.headed.raw(row, "Formula"))):
            numeric = _names_one_of(formula, names)
        own = CharacteristicDef("", kind="decimal" if numeric else "text", values=[ValueDef(listed)] if listed else [])
        own.free = not numeric and "*" in listed
        return own

    def _declare(self, row: int) -> None:
        own, scope = CharacteristicDef(""), self.vocabulary.definition.settings.scope()
        early = [f for f in self.fields if not f.type.needs_values and f.header not in ("Values", "Formula")]
        read_fields(self.headed, row, own, early, scope)
        own.translations = self.headed.translations(row)
        if not own.name:
            return
        with self.log.at(self.name, row, self.headed.columns["Name"]):
            self.declared[row] = terms = self.vocabulary.add(own)
            listing = self.orders.setdefault(row, terms.scratch()) if own.inferred else terms
            self.headed.read(row, "Values", listing.declare)
            own.free |= listing.characteristic.free
            read_fields(self.headed, row, own, (f for f in self.fields if f.header == "Formula"), scope)
            if own.formula:
                own.kind, own.inferred = "decimal", False
            terms.close()
            self._report_clashes(row, own)

    def _report_clashes(self, row: int, own: CharacteristicDef) -> None:
        for header, cause in list(clashes(own)):
            if (row, header) not in self._reported:
                self._reported.add((row, header))
                self.log.problem(self.name, cause, row, self.headed.columns.get(header, self.headed.columns["Name"]))
            if header == "Step":
                own.step = None  # or every cell in its columns would repeat this

    def finish(self) -> None:
        headed, settings = self.headed, self.vocabulary.definition.settings
        for row, terms in self.declared.items():
            own = terms.characteristic
            for member in _put_in_order(terms, self.orders[row]) if row in self.orders else ():
                cause = f"{quote(terms.shown(member))} is left out, since no table mentions it and From tables is yes"
                self.log.note(self.name, cause, row, headed.columns["Values"])
            if not (own.members or own.free or own.formula):
                message = f"{own.name} has no values: none is listed here, and no table mentions one"
                self.log.problem(self.name, message, row, headed.columns.get("Values", headed.columns["Name"]))
            read_fields(headed, row, own, (f for f in self.fields if f.type.needs_values), settings.scope(terms))
            self._report_clashes(row, own)

    def check_formulas(self, formulas: Formulas) -> None:
        known = self.vocabulary.definition.places
        for row, terms in self.declared.items():
            own = terms.characteristic
            if own.formula:
                known[places.formula_of(own.name)] = self.headed.place(row, "Formula")
                try:
                    formulas.computed(own.name)
                except Unreadable as error:
                    self.log.problem(self.name, str(error), row, self.headed.columns["Formula"])
                    own.formula = "0"  # the file is refused anyway, and no use of it should repeat this
            if own.applies_when:
                known[places.applying_of(own.name)] = self.headed.place(row, "Applies when")
                with self.log.at(self.name, row, self.headed.columns["Applies when"]):
                    formulas.rule(own.applies_when)


def _names_one_of(formula: str, names: Collection[str]) -> bool:
    """Or comes close to it."""
    parts = re.split(r"[-+*/×÷(),;]", folded := fold(formula))
    named = any(
        re.search(rf"(?<!\w){re.escape(fold(name))}(?!\w)", folded) for name in names if name and fold(name) in folded
    )
    return named or any(misspelling(part.strip(), names) for part in parts[:20])


def _put_in_order(terms: Terms, listed: Terms) -> list[Member]:
    """Sort the values as listed, with new ones last. Returns those that were listed in vain."""
    ranks = {key: rank for rank, key in enumerate(listed.known)}
    terms.characteristic.values.sort(key=lambda value: ranks.get(terms.key(value.member), len(ranks)))
    return [value.member for key, value in listed.known.items() if key not in terms.known]
