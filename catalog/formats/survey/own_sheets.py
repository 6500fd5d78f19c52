"""Varitab's own sheets, such as Characteristics and Rules, with what the survey changes in them and adds."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.declarations import TABLE_CONDITION
from catalog.formats.sheets.header import names_in
from catalog.syntax.problems import Log, Problem
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold

# A header that each cannot do without.
REQUIRED = {
    "characteristics": "Name",
    "values": "Value",
    "rules": "Rule",
    "pricing": "Amount",
    "items": "Item",
    "references": "Expect",
}


def header_of(sheet: Sheet, required: str) -> int | None:
    return next((row for row in islice(sheet.rows, 50) if fold(required) in map(fold, names_in(sheet, row))), None)


def columns_of(sheet: Sheet, header: int) -> dict[str, int]:
    """By folded name."""
    return dict(reversed(list(zip(map(fold, names_in(sheet, header)), sheet.filled(header), strict=True))))


class OwnSheets:
    """`sheets` holds copies, by folded name."""

    def __init__(self, sheets: Mapping[str, Sheet], log: Log) -> None:
        self.sheets = {name: sheet.copy() for name, sheet in sheets.items()}
        self.log = log
        self._origins: dict[tuple[str, int], Problem] = {}
        self._declared: dict[str, int] | None = None

    def append(self, name: str, fields: Mapping[str, Raw], origin: Problem | None = None) -> int:
        """Add a row, and return its number. Its problems will be reported at `origin`."""
        sheet = self.sheets.setdefault(fold(name), Sheet(name, {1: [REQUIRED[fold(name)]]}))
        row = next(reversed(sheet.rows)) + 1
        self._fill(sheet, row, fields)
        if origin:
            self._origins[sheet.name, row] = origin
            self.log.origins[sheet.name] = self.located
        return row

    def located(self, problem: Problem) -> Problem:
        origin = self._origins.get((problem.source, problem.row or 0))
        return replace(origin, message=problem.message) if origin else problem

    def _fill(self, sheet: Sheet, row: int, fields: Mapping[str, Raw]) -> None:
        """Only blank cells, so that whatever the file says stands."""
        if (header := header_of(sheet, REQUIRED[fold(sheet.name)])) is None:
            return  # the strict reader will say so
        for name, raw in fields.items():
            if (column := columns_of(sheet, header).get(fold(name))) is None:
                sheet.put(header, column := max(map(len, sheet.rows.values())), name)
            if sheet.get(row, column) == "":
                sheet.put(row, column, raw)

    def declare(self, name: str, fields: Mapping[str, str], origin: Problem | None = None) -> None:
        """Give a characteristic these fields, on a new row if it has none."""
        if self._declared is None:
            self._declared, sheet = {}, self.sheets.get("characteristics", Sheet(""))
            if header := header_of(sheet, "Name"):
                column = columns_of(sheet, header)["name"]
                self._declared = {fold(shown(sheet.get(row, column))): row for row in sheet.below(header)}
        if fold(name) in self._declared:
            self._fill(self.sheets["characteristics"], self._declared[fold(name)], fields)
        else:
            self._declared[fold(name)] = self.append("Characteristics", {"Name": name, **fields}, origin)

    def settings(self) -> dict[str, tuple[int, int]]:
        """The place of each value on the Model sheet, by its folded key."""
        sheet = self.sheets.get("model", Sheet("Model"))
        left = min((sheet.filled(row)[0] for row in sheet.rows), default=0)
        return {fold(shown(sheet.get(row, left))): (row, left + 1) for row in sheet.rows}

    def has_condition(self, sheet: str) -> bool:
        return any(
            key.startswith(fold(TABLE_CONDITION)) and fold(key.partition(":")[2]) == fold(sheet)
            for key in self.settings()
        )

    def set(self, key: str, value: Raw) -> None:
        """Unless the Model sheet says otherwise."""
        places, sheet = self.settings(), self.sheets.setdefault("model", Sheet("Model"))
        row, column = places.get(fold(key)) or (max(sheet.rows, default=0) + 1, next(iter(places.values()), (0, 1))[1])
        if value != "" and sheet.get(row, column) == "":
            sheet.put(row, column - 1, key)
            sheet.put(row, column, value)
