"""An order guide: options down, trims across. Standard is always there, optional is a choice, and a dash never."""

import re
from collections import Counter
from typing import NamedTuple

from catalog.formats.survey.blocks import CHOICE, PRICE, UNUSED, Block, Column, free_name
from catalog.formats.survey.context import STOPPING, Survey, examples
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.money import money_in
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.finding.headers import Headers
from catalog.formats.survey.finding.odd_rows import headings_over
from catalog.formats.survey.layouts.grids import Fit, Grid, grid_of
from catalog.formats.survey.regions import Region, Use
from catalog.syntax import limits
from catalog.syntax.cells import write_text
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold

_STANDARD, _OPTIONAL, _NEVER = "standard", "optional", "never"
_YES, _NO = "Yes", "No"
_FOOTNOTE = re.compile(r"(?<=[^\d\s$€£.,])\s?(\d{1,2}(, ?\d{1,2})*|[*†⁰¹²³⁴-⁹]+|\(\d\))$")
_NAME_LENGTH = 100
_LEAST_PRICE = 10


def _mark(raw: Raw) -> str | None:
    text = _FOOTNOTE.sub("", fold(shown(raw)[:40]))
    if text in ("○", "◯", "□", "◦") or words("optional").spell(text):
        return _OPTIONAL
    if words("standard").spell(text):
        return _STANDARD
    return {True: _STANDARD, False: _NEVER, None: None}[looks.mark_in(text)]


def fit(region: Region, headers: Headers, survey: Survey) -> Fit | None:
    grid = grid_of(region, headers.head, lambda raw: _mark(raw) or looks.is_number(raw), survey.known)
    if (
        grid is None
        or len(grid.head.body) > limits.SHEETS
        or not any(_mark(raw) in (_STANDARD, _OPTIONAL) for raw in grid.sample)
    ):
        return None

    def read(name: str) -> list[Block]:
        headers.ask(may_be_missing=False)
        return _Guide(grid, survey).blocks()

    because = "the marks here look like standard, optional and not available" if _is_likely(grid) else ""
    return Fit("An order guide: options down, trims across", read, because)


def _is_likely(grid: Grid) -> bool:
    texts = {_FOOTNOTE.sub("", fold(shown(raw))) for raw in grid.sample if not looks.is_number(raw)}
    standard = {text for text in texts if _mark(text) == _STANDARD} - {"x", "×"}
    optional = {text for text in texts if _mark(text) == _OPTIONAL}
    if looks.share(grid.sample, lambda raw: _mark(raw) or looks.is_number(raw)) < 0.8:
        return False
    tops = [grid.head.names[column] for column in grid.across]
    if any(words("choice").name(top) or words("price").occur_in(top) for top in tops):
        return False
    is_worded = any(words("standard").spell(text) for text in standard)
    has_dash = any(text and looks.is_dash(text) for text in texts)
    lists_options = any(words("owner").name(grid.head.names[side]) for side in grid.sides)
    if optional:
        return (bool(standard) and (has_dash or "" in texts or lists_options or optional != {"a"})) or (
            has_dash and lists_options
        )
    return is_worded and (has_dash or any(map(looks.has_currency, grid.sample)) or lists_options)


def _mixes_marks_and_numbers(cells: list[Raw]) -> bool:
    marked = [raw for raw in cells if not looks.is_number(raw)]
    return len(marked) < len(cells) and any(marked) and all(map(_mark, marked))


class _Entry(NamedTuple):
    column: int
    value: str
    price: Raw


class _Guide:
    def __init__(self, grid: Grid, survey: Survey) -> None:
        self.grid, self.region, self.survey = grid, grid.region, survey
        self.rows = grid.rows(survey)
        names = grid.head.names
        self.prices = next((column for column, name in names.items() if words("price").occur_in(name)), None)
        sides = [side for side in grid.sides if side != self.prices] or grid.sides
        self.label = max(sides, key=lambda side: sum(map(len, set(map(shown, self.region.column(side, self.rows))))))
        rows = ([self.region.sheet.get(row, column) for column in grid.across] for row in self.rows)
        self.has_bare_prices = any(map(_mixes_marks_and_numbers, rows))
        self.trim = grid.axis_names()[1] or "Trim"

    def blocks(self) -> list[Block]:
        region, grid = self.region, self.grid
        region.uses = dict.fromkeys(region.columns, Use(UNUSED)) | dict.fromkeys(
            [self.label, *grid.across], Use(CHOICE)
        )
        if self.prices is not None:
            region.uses[self.prices] = Use(PRICE)
        self._doubt_footnotes()
        headings = {
            row: region.texts(row)[0] for row in grid.head.body if row in region.left_out and region.is_lone(row)
        }
        groups = (looks.shortened(heading, _NAME_LENGTH) for heading in headings_over(self.rows, headings))
        seen: Counter[str] = Counter()
        return [self._block(row, self._name(row, seen), group) for row, group in zip(self.rows, groups, strict=True)]

    def _name(self, row: int, seen: Counter[str]) -> str:
        """The first line of its label. An option that is on several sheets, with the same label, has one name."""
        label = shown(self.region.sheet.get(row, self.label)).strip() or self.region.texts(row)[0]
        seen[fold(label)] += 1
        names, key = self.survey.option_names, (fold(label), seen[fold(label)])
        if key not in names:
            taken = {fold(self.trim), *map(fold, names.values())}
            names[key] = free_name(looks.shortened(looks.text_of(label.splitlines()[0]), _NAME_LENGTH), taken)
        return names[key]

    def _doubt_footnotes(self) -> None:
        sheet = self.region.sheet
        cells = {sheet.get(r, c): (r, c) for r in reversed(self.rows) for c in reversed(self.grid.across)}
        if noted := [raw for raw in cells if _mark(raw) and _FOOTNOTE.search(shown(raw)[:40])]:
            marks = examples(sorted(map(shown, noted)))
            question = f"marks such as {marks} point to footnotes, whose conditions cannot be read. What is to be done?"
            options = {"marks": "Read just the marks; I will add rules for the conditions", **STOPPING}
            self.survey.ask(self.region, "footnoted-marks", min(cells[raw] for raw in noted), question, options)

    def _block(self, row: int, name: str, group: str) -> Block:
        cells = {column: self.region.sheet.get(row, column) for column in self.grid.across}
        is_base_price = words("price").occur_in(name) and looks.share(cells.values(), looks.is_number) > 0.5
        if is_base_price:
            entries = [_Entry(column, "", raw) for column, raw in cells.items()]
        elif all(_mark(raw) or looks.has_currency(raw) for raw in cells.values()) or self._is_priced_option(cells):
            entries = [entry for column, raw in cells.items() for entry in self._entries(row, column, raw)]
        else:  # what each trim has, such as its engine
            texts = {column: _NO if _mark(raw) == _NEVER else looks.text_of(raw) for column, raw in cells.items()}
            entries = [_Entry(column, write_text(looks.shortened(text)), "0") for column, text in texts.items()]
        sources = [entry.column for entry in entries]
        trims: list[Raw] = [write_text(self.grid.head.names[column]) for column in sources]
        columns = [Column(self.grid.across[0], self.trim, trims, CHOICE, sources)]
        if not is_base_price:
            values: list[Raw] = [entry.value for entry in entries]
            fields = {"Group": group} | (
                {"Values": f"{_NO}; {_YES}", "Default": _NO} if {*values} == {_NO, _YES} else {}
            )
            columns.append(Column(self.label, name, values, CHOICE, fields=fields))
        if any(entry.price != "0" for entry in entries):
            columns.append(Column(self.prices or sources[0], "", [entry.price for entry in entries], PRICE, sources))
        return Block(self.region, name, [row] * len(entries), columns, is_settled=True, is_part=True)

    def _is_priced_option(self, cells: dict[int, Raw]) -> bool:
        """A row of nothing but bare numbers gives a figure, such as the number of seats, unless others have prices."""
        if _mixes_marks_and_numbers(list(cells.values())):
            return True
        amounts = [money_in(raw) for raw in cells.values() if raw]
        return self.has_bare_prices and all(money and money.amount(".") >= _LEAST_PRICE for money in amounts)

    def _entries(self, row: int, column: int, raw: Raw) -> list[_Entry]:
        mark = _OPTIONAL if looks.is_number(raw) and shown(raw) not in ("0", "1") else _mark(raw)
        if mark != _OPTIONAL:
            return [_Entry(column, _YES if mark == _STANDARD else _NO, "0")]
        price = raw if looks.is_number(raw) else self.region.sheet.get(row, self.prices) or "0"
        return [_Entry(column, _NO, "0"), _Entry(column, _YES, price)]
