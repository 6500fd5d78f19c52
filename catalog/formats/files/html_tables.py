"""Read the tables of a web page, which many programs write and call .xls. Each table is a sheet."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from catalog.formats.files.sheet import Font, Merge, Run, Sheet
from catalog.syntax import limits
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Raw, text_cell

_MAX_SPAN = 1_000
_MAX_DEPTH = 100
_MAX_TAG = 1 << 20
_CHUNK = 1 << 16
_EFFECTS = dict.fromkeys(("s", "strike", "del"), "struck") | dict.fromkeys(("b", "strong", "th"), "bold")
_EFFECTS |= {"sup": "raised", "script": "unseen", "style": "unseen"}
_BREAKS = ("br", "p", "div", "li")


def is_html(text: str) -> bool:
    return text[:2_000].lstrip().startswith("<") and bool(re.search(r"<(html|table)[\s>]", text[:200_000], re.I))


@dataclass
class _Table:
    """`covered` has, for each column, the last row that a cell above reaches down to."""

    sheet: Sheet
    number: int = 0
    column: int = 0
    cells: list[Raw] = field(default_factory=list)
    covered: dict[int, int] = field(default_factory=dict)
    runs: list[Run] | None = None
    bold: bool = False
    spans: tuple[int, int] = (1, 1)


class _Page(HTMLParser):
    def __init__(self, log: Log) -> None:
        super().__init__()
        self.log = log
        self.sheets: list[Sheet] = []
        self.tables: list[_Table] = []
        self.effects: list[tuple[str, str]] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        if tag == "table":
            self.log.add_sheets("page", 1)
            self.tables.append(_Table(Sheet("")))
        elif self.tables and tag == "tr":
            self._end_row()
        elif self.tables and tag in ("td", "th"):
            self._start_cell(attributes)
        elif tag in _BREAKS:
            self._add("\n")
        effect = "struck" if "line-through" in attributes.get("style", "") else _EFFECTS.get(tag)
        if effect and len(self.effects) < _MAX_DEPTH:
            self.effects.append((tag, effect))

    def handle_endtag(self, tag: str) -> None:
        if self.tables and tag == "table":
            self.end_table()
        elif self.tables and tag in ("td", "th"):
            self._end_cell()
        self._end_effects(tag)

    def handle_data(self, data: str) -> None:
        self._add(re.sub(r"[ \t\r\n]+", " ", data))

    def _end_effects(self, *tags: str) -> None:
        self.effects = [(tag, effect) for tag, effect in self.effects if tag not in tags]

    def _add(self, text: str) -> None:
        effects = {effect for _, effect in self.effects}
        if self.tables and (table := self.tables[-1]).runs is not None and "unseen" not in effects:
            table.runs.append(Run(text, "struck" in effects, "raised" in effects))
            table.bold |= "bold" in effects
            if len(table.runs) > limits.CELL_LENGTH:
                raise Unreadable(f"a cell is longer than {limits.CELL_LENGTH:,} characters")

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self._end_cell()
        table = self.tables[-1]
        table.number = table.number or 1
        while table.covered.get(table.column, 0) >= table.number:
            table.column += 1
        down, across = (_span(attributes.get(name, "")) for name in ("rowspan", "colspan"))
        table.runs, table.bold, table.spans = [], False, (down, across)

    def _end_cell(self) -> None:
        table = self.tables[-1]
        if table.runs is None:
            return
        (down, across), column = table.spans, table.column
        self.log.add_cells("page", down * across - 1)
        self.log.expect_cells("page", column + across)
        lines = (line.strip() for line in "".join(run.text for run in table.runs).split("\n"))
        if text := text_cell("\n".join(filter(None, lines))):
            table.cells += [""] * (column - len(table.cells)) + [text]
            table.sheet.fonts.set(table.number, column, Font(table.bold), table.runs)
            if table.spans != (1, 1):
                table.sheet.merges.append(Merge(table.number, column, table.number + down - 1, column + across - 1))
        if down > 1:
            table.covered |= dict.fromkeys(range(column, column + across), table.number + down - 1)
        table.column, table.runs = column + across, None
        self._end_effects(*(tag for tag, _ in self.effects if tag not in ("table", "tr")))

    def _end_row(self) -> None:
        self._end_cell()
        self._end_effects("tr")
        table = self.tables[-1]
        table.sheet.add_row(table.number, table.cells, self.log)
        table.number, table.column, table.cells = table.number + 1, 0, []

    def end_table(self) -> None:
        self._end_row()
        if (sheet := self.tables.pop().sheet).rows:
            self.sheets.append(sheet.finish(self.log))


def _span(text: str) -> int:
    return min(max(int(text), 1), _MAX_SPAN) if re.fullmatch("[0-9]{1,9}", text) else 1


def read_html(name: str, text: str, log: Log) -> list[Sheet]:
    page = _Page(log)
    try:
        for start in range(0, len(text), _CHUNK):
            page.feed(text[start : start + _CHUNK])
            if len(page.rawdata) > _MAX_TAG:
                raise Unreadable("its HTML has a tag or comment that never ends")
    except AssertionError:  # how the parser reports a marked section that it does not know
        raise Unreadable("its HTML is damaged") from None
    if not page.rawdata.startswith("<"):
        page.handle_data(page.rawdata)
    while page.tables:
        page.end_table()
    if not page.sheets:
        raise Unreadable("it is a web page without a table; if Excel saved it, save it again as .xlsx")
    for number, sheet in enumerate(page.sheets, 1):
        sheet.name = name if len(page.sheets) == 1 else f"Table {number}"
    return page.sheets
