"""Finding a sheet's header among titles, gaps and offsets."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import partial
from itertools import islice
from typing import TypeVar

from catalog.formats.files.sheet import Sheet
from catalog.product.fields.kinds import Scope
from catalog.product.fields.translations import Translations, key_of, kind_of
from catalog.syntax.cells import read_name
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Raw, shown, text_of
from catalog.syntax.text import fold, line, misspelling, prose, quote

T = TypeVar("T")
_SEARCHED_ROWS = 50


def names_in(sheet: Sheet, row: int) -> list[str]:
    return [read_name(shown(sheet.get(row, column))) for column in sheet.filled(row)]


def table_header(sheet: Sheet, is_characteristic: Callable[[str], object], log: Log) -> int | None:
    """Return the header's row. Rows above it are skipped with a note, unless one may be the header itself."""
    if sheet.is_plain:
        return next(iter(sheet.rows))
    first_rows = list(islice(sheet.rows, _SEARCHED_ROWS))
    usual = Counter(len(cells) - cells.count("") for cells in islice(sheet.rows.values(), 20 * _SEARCHED_ROWS))
    width = max(usual, key=lambda size: (size > 1 and usual[size] > 1, usual[size], size))
    spanning = {merge.top for merge in sheet.merges if merge.right > merge.left}

    def is_title(row: int) -> bool:
        names = names_in(sheet, row)
        if row in spanning or names[0].rstrip().endswith(":"):
            return True
        if names[0].startswith("# "):  # a comment, unless it heads a count such as “# of doors”
            below = shown(sheet.get(row + 1, sheet.filled(row)[0]))
            return len(names) < width or not (below[:1].isdigit() or fold(names[0]).startswith("# of "))
        return len(names) < width or (width == len(names) == 1 and row + 1 not in sheet.rows and row == first_rows[0])

    def is_certain(row: int) -> bool:
        names = names_in(sheet, row)
        crossed = " \\ " in names[0] and len(names) > 1
        return crossed or (len(names) >= min(width, 2) and row not in spanning and all(map(is_characteristic, names)))

    header = next((row for row in first_rows if is_certain(row) or not is_title(row)), first_rows[0])
    if not is_certain(header):
        # A row of known characteristics just below settles it, as under a title that is as wide as the table.
        header = next((row for row in first_rows if header < row <= header + 5 and is_certain(row)), header)
    above = header - 1
    if above in sheet.rows and above not in spanning and not is_certain(header):
        gaps = [column for column in sheet.filled(header) if sheet.get(above, column) == ""]
        names = names_in(sheet, above)
        recurs = any(sheet.get(r, c) == sheet.get(header, c) for r in sheet.below(header) for c in sheet.filled(header))
        if gaps and not names[0].rstrip().endswith(":") and (len(names) > 1 or is_characteristic(names[0]) or recurs):
            log.problem(
                sheet.name,
                "this column has no header; if the row is a title, put an empty row under it",
                above,
                gaps[0],
            )
            return None
    gap_below = any(row + 1 not in sheet.rows for row in first_rows[:-1] if header <= row < header + 3)
    if gap_below and width <= 2 and not is_certain(header):  # a block of keys and values looks just the same
        log.note(sheet.name, f"row {header} is taken as the header, and the rows after the gap below it as its data")
    _note_titles(sheet, header, log)
    return header


def _note_titles(sheet: Sheet, header: int, log: Log) -> None:
    for row in (row for row in islice(sheet.rows, _SEARCHED_ROWS) if row < header):
        log.note(sheet.name, f"skipped {quote(names_in(sheet, row)[0])} above the header", row, sheet.filled(row)[0])


class HeadedSheet:
    """A sheet with columns of fixed meaning. `others` holds the remaining columns' names by position.

    The `translatable` columns may have translations beside them, which are among `columns` too.
    """

    def __init__(
        self,
        sheet: Sheet,
        required: Collection[str],
        optional: Collection[str],
        log: Log,
        translatable: Collection[str] = (),
    ) -> None:
        self.sheet, self.log = sheet, log
        self.columns: dict[str, int] = {}
        self.others: dict[int, str] = {}
        self._translated: list[str] = []
        self._fixed = {fold(name): name for name in (*required, *optional)}
        rows = islice(sheet.rows, _SEARCHED_ROWS)
        candidates = [row for row in rows if set(map(fold, required)) <= set(map(fold, names_in(sheet, row)))]
        self.header = candidates[0] if candidates else None
        if self.header is None:
            row = next(iter(sheet.rows))
            message = f"a sheet named {sheet.name} needs a header with {' and '.join(required)}"
            log.problem(sheet.name, f"{message}; rename the sheet if it is a table", row, sheet.filled(row)[0])
            return
        _note_titles(sheet, self.header, log)
        for column in sheet.filled(self.header):
            with log.at(sheet.name, self.header, column):
                name = line(read_name(text_of(sheet.get(self.header, column))))
                if fold(name) in self._fixed and self._fixed[fold(name)] not in self.columns:
                    self.columns[self._fixed[fold(name)]] = column
                elif key := key_of(name, translatable):
                    if self.columns.setdefault(key, column) != column:
                        raise Unreadable(f"the column {quote(name)} is repeated")
                    self._translated.append(key)
                else:
                    self.others[column] = name

    def skip_others(self, newer: Collection[str] = ()) -> None:
        for column in self.unknown(newer):
            self.log.note(self.sheet.name, f"skipped the column {quote(self.others[column])}", self.header, column)

    def unknown(self, newer: Collection[str] = ()) -> Iterator[int]:
        """Yield the other columns that are no slips. An older sheet may have had a header like one of the `newer`
        ones for a purpose of its own, so that is only a doubt."""
        for column, name in self.others.items():
            absent = (fixed for fixed in self._fixed.values() if fixed not in self.columns)
            meant = self._fixed.get(fold(name)) or misspelling(name, absent)
            if meant is None:
                yield column
            elif meant in newer:
                self.doubt(column, f"the column {quote(name)} is not read as {quote(meant)}; is it meant to be?")
                yield column
            elif meant in self.columns:
                self.log.problem(self.sheet.name, f"the column {quote(name)} is repeated", self.header, column)
            else:
                message = f"there is no column {quote(name)}; did you mean {quote(meant)}?"
                self.log.problem(self.sheet.name, message, self.header, column)

    def doubt(self, column: int, question: str, row: int | None = None) -> None:
        self.log.doubt(self.sheet.name, question, row or self.header, column)

    def place(self, row: int, name: str) -> str:
        return self.log.located(self.sheet.name, "", row, self.columns.get(name, 0)).place

    def rows(self) -> Iterator[int]:
        headed = {*self.columns.values(), *self.others}
        for row in self.sheet.below(self.header) if self.header else ():
            for column in set(self.sheet.filled(row)) - headed:
                self.log.problem(self.sheet.name, "this cell's column has no header", row, column)
            yield row

    def raw(self, row: int, name: str) -> Raw:
        return self.sheet.get(row, self.columns.get(name))

    def read(self, row: int, name: str, convert: Callable[[Raw], T], *, required: bool = False) -> T | None:
        """Convert one cell. Returns `None` for a blank, and after recording a problem."""
        with self.log.at(self.sheet.name, row, self.columns.get(name)):
            if (raw := self.raw(row, name)) != "":
                return convert(raw)
            if required:
                raise Unreadable(f"{name} is blank")
        return None

    def line(self, row: int, name: str, *, required: bool = False) -> str:
        return self.read(row, name, lambda raw: line(text_of(raw)), required=required) or ""

    def translations(self, row: int) -> Translations:
        texts = {key: self.read(row, key, partial(kind_of(key).read, scope=Scope())) for key in self._translated}
        return {key: text for key, text in texts.items() if text}

    def prose(self, row: int, name: str) -> str:
        return self.read(row, name, lambda raw: prose(text_of(raw))) or ""
