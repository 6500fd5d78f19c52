"""A column for each characteristic that lists its values. The rows mean nothing."""

from catalog.formats.survey.blocks import CHOICE, Block, Column
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.finding.headers import Headers
from catalog.formats.survey.layouts.grids import Fit
from catalog.formats.survey.regions import Region, Use

_MOST_ROWS = 500


def fit(region: Region, headers: Headers, survey: Survey) -> Fit | None:
    head = headers.head
    if not 1 < len(head.body) <= _MOST_ROWS or len(head.names) < 2 or not all(head.names.values()):
        return None
    filled = {column: [row for row in head.body if region.sheet.get(row, column)] for column in head.names}
    if any(not rows or len(set(region.column(column, rows))) < len(rows) for column, rows in filled.items()):
        return None

    def read(name: str) -> list[Block]:
        headers.ask(may_be_missing=False)
        region.uses = dict.fromkeys(filled, Use(CHOICE))
        columns = [Column(c, head.names[c], region.column(c, rows), CHOICE) for c, rows in filled.items()]
        return [Block(region, own.name, filled[own.index], [own], is_settled=True, is_part=True) for own in columns]

    # It sells far more than the rows do, so it takes columns that could be no outline and no optional parts.
    lengths = [len(rows) for rows in filled.values()]
    is_ragged = all(rows == head.body[: len(rows)] for rows in filled.values()) and len(set(lengths)) > 2
    is_likely = is_ragged and lengths not in (sorted(lengths), sorted(lengths, reverse=True))
    is_likely &= not any(map(looks.only_describes, head.names.values()))
    because = "each column seems to list the values of one choice" if is_likely else ""
    return Fit("A list of values in each column: every combination is sold", read, because)
