"""What the layouts with labels down the side and across the top share."""

import re
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from catalog.formats.sheets.table_sheets import is_crossed
from catalog.formats.survey.blocks import CHOICE, PRICE, Block, Column, filled_down
from catalog.formats.survey.context import LEAVE_OUT, READ, Survey, examples
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.known import Known
from catalog.formats.survey.evidence.words import without_brackets, words
from catalog.formats.survey.finding.headers import Head
from catalog.formats.survey.finding.odd_rows import without_repeats
from catalog.formats.survey.regions import Region, Use
from catalog.syntax.cells import read_name
from catalog.syntax.raw import Raw
from catalog.syntax.text import fold

_SAMPLED_ROWS = 200
_BETWEEN_AXES = re.compile(r"\\|/|\||×| [xX] | vs\.? |\n|(?<=[↓▼→►])")
_BARE = "nothing in the grid"
_ARROWS = "↓▼→► "


class Fit(NamedTuple):
    """A way to read a region. `because` says why it is likely, and `is_native` that the file says so itself."""

    label: str
    read: Callable[[str], list[Block]]
    because: str = ""
    is_native: bool = False


class Grid(NamedTuple):
    region: Region
    head: Head
    sides: list[int]
    across: list[int]
    label: str = ""  # one that stands beside the side's labels

    @property
    def corner(self) -> str:
        return self.head.names[self.sides[-1]]

    def is_native(self, known: Known) -> bool:
        return (
            self.sides == self.region.columns[:1]
            and is_crossed(self.corner or " ")
            and not known.characteristic(self.corner)
        )

    @property
    def sample(self) -> list[Raw]:
        rows = [row for row in self.head.body[:_SAMPLED_ROWS] if row not in self.region.spanning]
        return [self.region.sheet.get(row, column) for row in rows for column in self.across]

    def top(self, column: int) -> Raw:
        return self.region.sheet.get(self.head.rows[0], column) if len(self.head.rows) == 1 else self.head.names[column]

    def axis_names(self) -> tuple[str, str]:
        """Of the side and of the top, each blank if the file does not say."""
        written = self.region.sheet.get(self.head.rows[-1], self.sides[-1])
        corner = written if isinstance(written, str) and len(written) < 200 else self.corner
        parts = [
            part for part in (corner.split("\\") if "\\" in corner else _BETWEEN_AXES.split(corner)) if part.strip()
        ]
        if len(parts) == 2:
            if re.search("[→►]", parts[0]) or re.search("[↓▼]", parts[1]):
                parts.reverse()
            side, top = (looks.text_of(read_name(part.strip(_ARROWS))) for part in parts)
            return side, top
        above = self.head.rows[0] - 1
        labels = {looks.text_of(self.region.sheet.get(above, column)) for column in self.across} - {""}
        is_label = len(labels) == 1 and len(min(labels).split()) <= 3 and not words("price").occur_in(min(labels))
        side = self.corner or self.label or looks.text_of(self.region.sheet.get(above, self.sides[-1]))
        if is_label and side != min(labels):
            return side.strip(_ARROWS), min(labels).strip(_ARROWS)
        return (self.corner or self.label).strip(_ARROWS), ""

    def shows_axes(self, known: Known) -> bool:
        """Whether the corner or the top row shows that the columns are values, and not characteristics."""
        tops = [self.head.names[column] for column in self.across]
        if any(map(known.has, tops)):
            return False
        if not self.corner or (self.axis_names()[0] != self.corner and not known.has(self.corner)):
            return True
        declared = (known.values(terms.characteristic.name) for terms in known.vocabulary)
        are_values = any(all(fold(top) in values for top in tops) for values in declared)
        return are_values or all(map(looks.is_size, tops)) or all(map(looks.is_colour, tops))

    def rows(self, survey: Survey, *, blanks_count: bool = False) -> list[int]:
        """Without titles, headings and footnotes, which have nothing in the grid itself."""
        region, sheet = self.region, self.region.sheet
        rows = without_repeats(region, self.head)
        merged = [row for row in rows if row in region.spanning and region.is_lone(row)]
        bare = [] if blanks_count else [row for row in rows if not any(sheet.get(row, c) for c in self.across)]
        region.left_out |= dict.fromkeys([*merged, *bare], _BARE)
        label = self.sides[0]
        totals = [row for row in rows if words("total").spell(looks.text_of(sheet.get(row, label)))]
        if totals and self._are_totals(survey, (totals[0], label)):
            region.left_out |= dict.fromkeys(totals, "a total")
        return [row for row in rows if row not in region.left_out]

    def _labels(self) -> list[Raw]:
        """Down the side, also of the rows without a mark, as far as these stand among the others."""
        rows = [row for row in self.head.body if row - 1 in self.region.sheet.rows and row not in self.region.spanning]
        bare = [row for row in rows if self.region.left_out.get(row, _BARE) == _BARE]
        return [raw for raw in self.region.column(self.sides[-1], bare) if "=" not in looks.text_of(raw)]

    def _are_totals(self, survey: Survey, place: tuple[int, int]) -> bool:
        question = f"{examples([looks.text_of(self.region.sheet.get(*place))])} looks like a total. Is that so?"
        options = {LEAVE_OUT: "Yes, leave totals out", READ: "No, read it like the others"}
        return survey.ask(self.region, "totals", place, question, options) == LEAVE_OUT

    def unfolded(self, name: str, survey: Survey, is_listed: Callable[[Raw], object], *, priced: bool) -> Block:
        """A block with an entry for each cell that lists its pair. A blank label is that of the row above."""
        region, sheet, rows = self.region, self.region.sheet, self.rows(survey, blanks_count=bool(is_listed("")))
        totals = [column for column in self.across if words("total").spell(self.head.names[column])]
        across = self.across
        if totals and self._are_totals(survey, (self.head.rows[-1], totals[0])):
            across = [column for column in across if column not in totals]
        pairs = [(row, column) for row in rows for column in across if is_listed(sheet.get(row, column))]
        side_name, top_name = self.axis_names()
        columns = []
        for side in self.sides:
            labels = dict(zip(rows, region.column(side, rows), strict=True))
            if side != self.sides[-1] and not looks.only_describes(self.head.names[side]):
                labels = dict(zip(rows, filled_down(list(labels.values())), strict=True))
            own = side_name if side == self.sides[-1] else self.head.names[side]
            role = CHOICE if len(self.sides) == 1 else ""
            columns.append(Column(side, own, [labels[row] for row, _ in pairs], role, fallback="Model"))
            region.uses[side] = Use(CHOICE)
        sources = [column for _, column in pairs]
        tops = {column: self.top(column) for column in across}
        columns.append(Column(self.across[0], top_name, [tops[c] for c in sources], CHOICE, sources, "Option"))
        if priced:
            columns.append(Column(self.across[0], "", [sheet.get(*pair) for pair in pairs], PRICE, sources))
        region.uses |= dict.fromkeys(across, Use(PRICE if priced else CHOICE))
        columns[len(self.sides) - 1].labels = list(filter(None, self._labels()))
        columns[len(self.sides)].labels = list(tops.values())
        is_native = self.is_native(survey.known)
        for axis in columns[: len(self.sides) + 1] if not is_native else ():
            axis.replace({text: looks.text_of(text) for text in axis.texts})  # a label may be broken over lines
        return Block(
            region, name, [row for row, _ in pairs], columns, is_grid=True, is_foreign=priced and not is_native
        )


def grid_of(region: Region, head: Head, belongs: Callable[[Raw], object], known: Known) -> Grid | None:
    """The longest run of headed columns in which most cells belong, beside at least one of labels."""
    if not head.rows or not head.body or len(region.columns) < 2:
        return None
    native = Grid(region, head, region.columns[:1], [column for column in region.columns[1:] if head.names[column]])
    if native.is_native(known):
        return native if native.across and looks.share(native.sample, belongs) > 0 else None
    rows = [row for row in head.body[:_SAMPLED_ROWS] if row not in region.spanning]

    def fits(column: int) -> bool:
        name = head.names[column]
        if not name or known.characteristic(name) or _has_own_meaning(name):
            return False
        cells = region.column(column, rows)
        return not any(cells) or looks.share(cells, belongs) >= 0.5

    is_mirrored = (
        fits(region.columns[0])
        and bool(head.names[region.columns[-1]])
        and not fits(region.columns[-1])
        and _are_marks(region, rows)
    )
    runs = [
        list(run)
        for fitting, run in groupby(region.columns[:-1] if is_mirrored else region.columns[1:], fits)
        if fitting
    ]
    across = max(runs, key=len, default=[])
    if len(across) < 2 or not any(any(region.column(column, rows)) for column in across):
        return None
    sides = region.columns[-1:] if is_mirrored else [column for column in region.columns if column < across[0]]
    label = ""
    if len(sides) > 1 and not head.names[sides[0]] and len(texts := set(region.column(sides[0], rows)) - {""}) == 1:
        label, sides = looks.text_of(texts.pop()), sides[1:]
    return Grid(region, head, sides, across, label)


def _are_marks(region: Region, rows: list[int]) -> bool:
    """Whether the first column cannot hold the labels, so that they stand to the right."""
    first = region.column(region.columns[0], rows)
    return looks.share(first, lambda raw: looks.mark_in(raw) is not None and not looks.is_number(raw)) == 1


def _has_own_meaning(header: str) -> bool:
    meanings = "price", "cost", "stock", "code", "remark", "allowed"
    return any(words(meaning).name(header) for meaning in meanings) or header.startswith("[")


def unit_off(column: Column) -> None:
    """Move a unit from a name such as `Width (mm)` to its own field."""
    name, unit = without_brackets(column.name)
    if unit and looks.is_unit(unit):
        column.name, column.fields["Unit"] = name, unit
