"""The rows under a header that are no data: units, section headings, totals and footnotes."""

from collections import Counter
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from catalog.formats.survey.context import FOOTNOTE, HEADING, LEAVE_OUT, READ, TOTAL, UNITS, Survey, examples
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.money import money_in
from catalog.formats.survey.evidence.words import phrase, words
from catalog.formats.survey.finding.headers import Head
from catalog.formats.survey.regions import Region
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold, quote

_AS_CHOICE = "choice"
_KINDS = (looks.is_colour, looks.is_size, looks.is_number)


class Body(NamedTuple):
    """`sections` has the heading over each row, if those are to be a choice. `units` is by column."""

    rows: list[int]
    sections: list[str] | None
    units: dict[int, str]


def body_of(region: Region, head: Head, survey: Survey) -> Body:
    return _OddRows(region, head, survey).body()


def without_repeats(region: Region, head: Head) -> list[int]:
    """The rows under the header, less those that repeat it."""
    rows = region.sheet.rows
    headers = [rows[row] for row in head.rows if region.breadth(row) > 1]
    repeats = [row for row in head.body if rows[row] in headers]
    region.left_out |= dict.fromkeys(repeats, "the header again")
    return [row for row in head.body if row not in region.left_out] if repeats else head.body


def is_total(text: str) -> bool:
    parts = phrase(text).split()
    return 0 < len(parts) <= 4 and (
        words("total").spell(text) or not words("total").phrases.isdisjoint([parts[0], parts[-1]])
    )


def headings_over(rows: list[int], headings: dict[int, str]) -> list[str]:
    over, current = {}, ""
    for row in sorted([*rows, *headings]):
        current = over[row] = headings.get(row, current)
    return [over[row] for row in rows]


def _amount(raw: Raw) -> Decimal | None:
    money = money_in(raw)
    return money and money.amount("," if "," in str(money.digits) else ".")


class _OddRows:
    def __init__(self, region: Region, head: Head, survey: Survey) -> None:
        self.region, self.head, self.survey = region, head, survey
        self.rows = without_repeats(region, head)
        self.wanted = {row for row, answer in survey.row_answers(region).items() if answer == READ}
        self.named = [column for column, name in head.names.items() if name] or region.columns

    def body(self) -> Body:
        units = self._units()
        self._ask("totals", self._totals(), TOTAL)
        self._ask("footnotes", self._footnotes(), FOOTNOTE)
        return self._with_sections(units)

    def _ask(self, topic: str, found: list[int], what: str) -> bool:
        if not (found := [row for row in found if row not in self.wanted]):
            return False
        texts = list(dict.fromkeys(self.region.texts(row)[0] for row in found))
        question = f"{examples(texts)} {'each look' if len(texts) > 1 else 'looks'} like {what}. Is that so?"
        options = {
            LEAVE_OUT: "Yes, show it with the values" if what == UNITS else "Yes, leave such rows out",
            READ: "No, read them like the others",
        }
        if self.survey.ask(self.region, topic, self._place(found[0]), question, options) == READ:
            return False
        self._remove(found, what)
        return True

    def _place(self, row: int) -> tuple[int, int]:
        return row, self.region.filled(row)[0]

    def _remove(self, found: list[int], what: str) -> None:
        self.region.left_out |= dict.fromkeys(found, what)
        self.rows = [row for row in self.rows if row not in self.region.left_out]

    def _is_declared(self, row: int) -> bool:
        """Whether its first cell is cell syntax, or a value that the workbook lists."""
        text = self.region.texts(row)[0]
        name = self.head.names[self.region.filled(row)[0]]
        return text == "*" or self.survey.known.is_value(name, text)

    def _units(self) -> dict[int, str]:
        if len(self.rows) < 2 or not self.head.rows or self._is_declared(self.rows[0]):
            return {}
        region, row = self.region, self.rows[0]
        texts = {column: looks.text_of(region.sheet.get(row, column)) for column in region.filled(row)}
        units = {column: text for column, text in texts.items() if not looks.is_dash(text)}
        if not units and any(map(looks.is_dash, region.column(region.filled(row)[0], self.rows[1:50]))):
            return {}
        if not all(map(looks.is_unit, units.values())):
            return {}
        if any(
            looks.share(region.column(c, self.rows[1:50]), lambda raw: looks.is_number(raw) or looks.measure_in(raw))
            < 0.6
            for c in units
        ):
            return {}
        if not self._ask("units", [row], UNITS):
            return {}
        return {column: text.strip("()[] ").removeprefix("in ") for column, text in units.items()}

    def _totals(self) -> list[int]:
        region = self.region
        candidates = sorted({*region.incomplete, *self.rows[-3:], *region.sheet.fonts.bold}.intersection(self.rows))
        first = region.column(region.columns[0], self.rows)
        labels = {raw for raw in set(first) if isinstance(raw, str) and raw[:1].isalpha() and words("total").spell(raw)}
        candidates += [row for row, raw in zip(self.rows, first, strict=True) if raw in labels][:200] if labels else []

        def sums_up(row: int) -> bool:
            cells = region.cells(row)
            texts = {looks.text_of(raw) for raw in cells if not looks.is_number(raw)}
            if not texts:
                return row == self.rows[-1] and len(cells) < len(self.named) and self._adds_up(row)
            if len(texts) != 1 or not is_total(texts.pop()) or self._is_declared(row):
                return False
            is_apart = row - 1 not in region.sheet.rows or region.is_bold(row) or len(cells) < len(self.named)
            return is_apart or self._adds_up(row)

        def is_beside_a_total(row: int) -> bool:
            """Where the table to the left has the word for both."""
            label = next(map(looks.text_of, filter(None, region.sheet.rows[row])))
            return row == self.rows[-1] and region.is_lone(row) and words("total").spell(label)

        return [row for row in dict.fromkeys(candidates) if sums_up(row) or is_beside_a_total(row)]

    def _adds_up(self, row: int) -> bool:
        """Whether it has the sum of the rows right above it, or at the end that of all rows, or their number."""
        region = self.region
        above = [number for number in self.rows if number < row]
        data = [
            n for n, raw in zip(above, region.column(region.columns[0], above), strict=True) if not is_total(shown(raw))
        ]
        shortest = 1 if phrase(region.texts(row)[0]).startswith(("sub", "sous", "zwischen")) else 2
        for column in region.filled(row):
            sums = list(accumulate(_amount(raw) or 0 for raw in region.column(column, data[::-1])))
            totals = [*sums[shortest - 1 :], *([len(data)] if row == self.rows[-1] else [])]
            if _amount(region.sheet.get(row, column)) in totals:
                return True
        return False

    def _footnotes(self) -> list[int]:
        """Short rows at the end: after a gap, merged across, or in sentences."""
        region, found = self.region, list[int]()
        tail = []
        for row in reversed(self.rows[1:][-100:]):
            cells = region.cells(row)
            is_remark = (
                any(map(looks.is_prose, cells))
                or region.texts(row)[0].endswith((":", ")"))
                or "=" in region.texts(row)[0][1:]
            )
            is_short = region.breadth(row) <= max(1, len(self.named) // 3)
            if self._is_declared(row) or not (is_short or (is_remark and region.breadth(row) == 2)):
                break
            tail.append(row)
        for row in reversed(tail):
            text, is_apart = region.texts(row)[0], row - 1 not in region.sheet.rows
            is_marked = text[:1] in "*†¹²³©" or text.endswith(".") or len(text.split()) >= 4
            if len(self.named) == 1:
                is_footnote = is_apart and is_marked
            elif region.breadth(row) > max(1, len(self.named) // 3):
                is_footnote = is_apart and (looks.is_prose(region.cells(row)[-1]) or len(self.named) > 2)
            else:
                is_footnote = is_apart or (region.is_lone(row) and (is_marked or row in region.spanning))
            if found or is_footnote:
                found.append(row)
        return found

    def _headings(self) -> list[int]:
        """A lone cell may also start a row whose other cells are blank, so it takes more to be a heading."""
        region, rows = self.region, set(self.rows)
        lone = [row for row in region.incomplete if row in rows and region.is_lone(row) and row not in self.wanted]
        if not lone or len(self.named) < 2:
            return []
        is_lone = set(lone)
        others = [row for row in self.rows if row not in is_lone]
        first = Counter(region.column(self.named[0], others))
        blanks = sum(not all(region.sheet.get(row, column) for column in self.named[1:]) for row in others[:200])

        kinds = [kind for kind in _KINDS if looks.share(first, kind) > 0.8]

        def heads(row: int) -> bool:
            raw, text = region.cells(row)[0], region.texts(row)[0]
            if self._is_declared(row) or (region.filled(row)[0] > self.named[0] and row not in region.spanning):
                return False
            if row in region.spanning or (region.is_bold(row) and not all(map(region.is_bold, others[:5]))):
                return True
            is_set_off = row - 1 not in region.sheet.rows or text.endswith(":") or looks.is_prose(raw)
            is_alone = len(self.named) > 2 and (not blanks or len(self.named) > 3)
            is_alone |= any(not kind(raw) for kind in kinds)
            return (
                raw not in first
                and row != self.rows[-1]
                and (is_set_off or is_alone or (len(first) == 1 and "" in first))
            )

        return list(filter(heads, lone)) if others else []

    def _with_sections(self, units: dict[int, str]) -> Body:
        region = self.region
        if not (found := self._headings()):
            return Body(self.rows, None, units)
        headings = {row: region.texts(row)[0].rstrip(":") for row in found}
        data = [row for row in self.rows if row not in headings]
        over = headings_over(data, headings)
        names = list(dict.fromkeys(headings.values()))
        seem = "look like headings" if len(names) > 1 else "looks like a heading"
        question = f"{examples(names)} {seem} for the rows below. What are such rows?"
        options = {
            LEAVE_OUT: "Only headings: leave them out",
            _AS_CHOICE: f"A choice of their own, such as {quote(names[0])}",
            READ: "Rows like the others",
        }
        recommended = _AS_CHOICE if self._need_headings(data, over) else LEAVE_OUT
        answer = self.survey.ask(region, "sections", self._place(found[0]), question, options, recommended)
        if answer == READ:
            return Body(self.rows, None, units)
        self._remove(found, HEADING)
        return Body(data, over if answer == _AS_CHOICE else None, units)

    def _need_headings(self, rows: list[int], over: list[str]) -> bool:
        """Whether they fill an empty column, or alone tell apart rows that have different prices."""
        if not any(self.region.column(self.named[0], rows)):
            return True
        names = self.head.names
        if not any(words("price").occur_in(name) for name in names.values()):
            return False
        choices = [c for c in self.named if words("choice").name(names[c]) or not looks.is_header(names[c])]
        choices = [column for column in choices if not words("price").occur_in(names[column])]
        keys = list(zip(*(self.region.column(column, rows) for column in choices), strict=True)) or [()] * len(rows)
        return len(set(zip(map(fold, over), keys, strict=True))) > len(set(keys)) and bool(choices)
