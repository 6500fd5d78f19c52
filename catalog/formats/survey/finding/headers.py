"""Which rows head a region, and what they call its columns."""

from collections import Counter
from typing import NamedTuple

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.header import table_header
from catalog.formats.sheets.table_sheets import is_crossed
from catalog.formats.survey.context import Survey, examples
from catalog.formats.survey.doubts import Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.known import Known
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.regions import Region, fingerprint
from catalog.syntax.problems import Log
from catalog.syntax.raw import Raw
from catalog.syntax.text import fold

SEARCHED_ROWS = 50
_NONE, _TWO_ROWS = "none", "rows"


class Head(NamedTuple):
    """`rows` is empty where a table has no header. `names` is by column, and blank where there is none."""

    rows: list[int]
    names: dict[int, str]
    body: list[int]


def named_share(region: Region, row: int, known: Known) -> float:
    names = [looks.name_in(raw) for raw in region.cells(row)]
    return sum(bool(known.vocabulary.find_column(name)) or looks.is_header(name) for name in names) / len(names)


def is_title(region: Region, row: int) -> bool:
    def announces(raw: Raw) -> bool:
        text = looks.text_of(raw)
        is_dated = words("title").occur_in(text) and not words("title").spell(text)
        return text.endswith(":") or is_dated or looks.is_prose(raw) or looks.is_date(raw) or looks.is_link(raw)

    return region.is_lone(row) or any(map(announces, region.cells(row)))


def stands_out(region: Region, row: int, following: list[int]) -> bool:
    """Whether it is bold, or has words where the rows below have numbers."""
    if not following or any(map(looks.is_number, region.cells(row))):
        return False
    if region.is_bold(row) and not all(map(region.is_bold, following[:3])):
        return True
    worded = (column for column in region.filled(row) if looks.text_of(region.sheet.get(row, column))[:1].isalpha())
    numeric = any(looks.share(region.column(column, following[:5]), looks.is_number) == 1 for column in worded)
    return numeric and not recurs(region, row, following)


def recurs(region: Region, row: int, others: list[int]) -> bool:
    """Whether one of its cells is a value in its own column."""
    sheet = region.sheet
    rows = [other for other in others[:500] if sheet.rows[other] != sheet.rows[row]]
    return any(sheet.get(row, column) in region.column(column, rows) for column in region.filled(row))


def _as_written(region: Region, known: Known) -> int | None:
    """The row that the strict reader would take."""
    rows = region.rows[: 20 * SEARCHED_ROWS]
    own, cut = set(region.columns), {row: region.sheet.rows[row] for row in rows}
    if not own.issuperset(range(max(map(len, cut.values())))):
        cut = {row: [raw if c in own else "" for c, raw in enumerate(cells)] for row, cells in cut.items()}
    return table_header(Sheet("", cut, region.sheet.merges), known.vocabulary.find_column, Log())


def _likeliest(region: Region, written: int | None, known: Known) -> int:
    rows = region.rows[:SEARCHED_ROWS]
    widest = max(map(region.breadth, rows))
    wide = [row for row in rows if region.breadth(row) >= max(min(widest, 2), widest / 2)]
    first = written if written in wide else wide[0]
    if is_crossed(region.texts(first)[0]):
        return first

    def score(row: int) -> float:
        standing = stands_out(region, row, rows[rows.index(row) + 1 :])
        return (3 * named_share(region, row, known) + standing) * region.breadth(row) / widest

    if named_share(region, first, known) > 0.5 and region.breadth(first) > 0.7 * widest:
        return first
    later = [row for row in wide if row > first and looks.share(region.cells(row), looks.is_number) < 0.2][:10]
    for row in sorted(later, key=score, reverse=True):
        is_apart = row - 1 not in region.sheet.rows or region.breadth(first) < 0.8 * region.breadth(row)
        is_named = named_share(region, row, known) >= 0.5 and not recurs(region, row, region.below(row))
        if score(row) >= score(first) + 0.9 and (is_apart or (is_named and is_title(region, first))):
            return row
    if later and is_title(region, first) and first + 1 not in region.sheet.rows and not is_title(region, later[0]):
        return later[0]
    return first


def _belong_together(region: Region, upper: int, known: Known) -> bool:
    """Whether this row and the next are two rows of one header."""
    sheet, lower = region.sheet, upper + 1
    if upper not in region.rows[:SEARCHED_ROWS] or lower not in region.rows[: SEARCHED_ROWS + 1]:
        return False
    above, under, following = region.filled(upper), region.filled(lower), region.below(lower)
    if region.is_lone(lower) or looks.share(region.cells(lower), looks.is_number) > 0.3:
        return False
    if any(merge.top <= upper < merge.bottom and merge.left in above for merge in sheet.merges[:10_000]):
        return not is_title(region, upper) or named_share(region, upper, known) > 0
    is_grouped = upper in region.spanning or any(c not in above for c in under if c > above[0])
    if not is_grouped or recurs(region, lower, following):
        return False
    has_gaps = any(column not in under for column in above)
    repeats = len(set(region.texts(lower))) < len(under)
    prices = any(words("price").name(text) for text in region.texts(upper))
    if region.is_lone(upper) and not has_gaps:
        return False
    looks_right = repeats or named_share(region, lower, known) >= 0.5 or stands_out(region, lower, following)
    return looks_right and (has_gaps or repeats or prices or named_share(region, upper, known) >= 0.5)


def _names(region: Region, rows: list[int]) -> dict[int, str]:
    """Of a header with several rows, the upper ones count only where the lowest does not say enough."""
    parts: dict[int, list[str]] = {column: [] for column in region.columns}
    for row in rows:
        group = ""
        for column in region.columns:
            text = looks.name_in(region.sheet.get(row, column))
            group = text or (group if row != rows[-1] and region.sheet.get(rows[-1], column) != "" else "")
            if group and group not in parts[column]:
                parts[column].append(group)
    lowest = Counter(fold(own[-1]) for own in parts.values() if own)

    def name(own: list[str]) -> str:
        is_enough = len(own) < 2 or (lowest[fold(own[-1])] == 1 and not words("price").occur_in(own[-2]))
        return "".join(own[-1:]) if is_enough else " ".join(own)

    return {column: name(own) for column, own in parts.items()}


def head_at(region: Region, rows: list[int]) -> Head:
    body = region.below(rows[-1]) if rows else [row for row in region.rows if not region.is_lone(row)]
    return Head(rows, _names(region, rows), body)


class Headers:
    """The likeliest header of a region. Nothing is asked until a layout needs it."""

    def __init__(self, region: Region, survey: Survey) -> None:
        self.region, self.survey, known = region, survey, survey.known
        self.written = _as_written(region, known)
        self.rows = [_likeliest(region, self.written, known)]
        while len(self.rows) < 3 and _belong_together(region, self.rows[-1], known):
            self.rows.append(self.rows[-1] + 1)
        while len(self.rows) < 3 and _belong_together(region, self.rows[0] - 1, known):
            self.rows.insert(0, self.rows[0] - 1)
        self._options = {fingerprint(region.sheet, row): [row] for row in reversed(region.rows[:SEARCHED_ROWS])}
        self._options |= {_NONE: []} | ({_TWO_ROWS: self.rows} if len(self.rows) > 1 else {})
        given = survey.interview.given.get(region.key_for("header"), "")
        self.head = head_at(region, self._options.get(given, self.rows))

    def ask(self, *, may_be_missing: bool) -> Head:
        region, row = self.region, self.rows[0]
        recommended = _TWO_ROWS if len(self.rows) > 1 else fingerprint(region.sheet, row)
        question, weight = f"row {row} is taken as the header.", Weight.QUIET
        if len(self.rows) > 1:
            question, weight = f"rows {row} to {self.rows[-1]} look like one header.", Weight.DOUBTFUL
        elif may_be_missing and self._is_data(row):
            question, weight = f"{examples(region.texts(row))} look like data, not like a header.", Weight.DOUBTFUL
            recommended = _NONE
        elif self.written not in (row, None):
            question, weight = f"row {row} looks like the header.", Weight.DOUBTFUL
        options = {key: self._describe(rows) for key, rows in sorted(self._options.items(), key=lambda pair: pair[1])}
        place = row, region.filled(row)[0]
        answer = self.survey.ask(
            region, "header", place, f"{question} Which row names the columns?", options, recommended, weight
        )
        head = self.head if self._options[answer] == self.head.rows else head_at(region, self._options[answer])
        region.header = head.rows
        return head

    def _describe(self, rows: list[int]) -> str:
        if len(rows) == 1:
            return f"Row {rows[0]}: {looks.shortened(', '.join(self.region.texts(rows[0])), 40)}"
        return f"Rows {rows[0]} to {rows[-1]} together" if rows else "None: the table has no header"

    def _is_data(self, row: int) -> bool:
        region, known = self.region, self.survey.known
        cells, below = region.cells(row), region.below(row)
        if not below or named_share(region, row, known) > 0 or any(map(known.has, region.texts(row))):
            return False
        if region.is_bold(row) and not region.is_bold(below[0]):
            return False

        def is_like_below(column: int) -> bool:
            raw, others = region.sheet.get(row, column), region.column(column, below[:50])
            kinds = looks.is_number, looks.is_size, looks.is_colour
            return any(
                kind(raw)
                and len(looks.text_of(raw)) + (kind is looks.is_number) > 1
                and looks.share(others, kind) > 0.5
                for kind in kinds
            )

        is_value = any(
            fold(text) in known.values(own.characteristic.name)
            for own in known.vocabulary
            for text in region.texts(row)
        )
        alike = sum(map(is_like_below, region.filled(row)))
        return (alike > 0 or is_value or (len(cells) > 1 and recurs(region, row, below))) and not stands_out(
            region, row, below
        )
