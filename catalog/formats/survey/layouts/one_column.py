"""One column whose cells list values, which a text file splits as if they were columns."""

from itertools import takewhile

from catalog.formats.survey.blocks import CHOICE, Block, Column
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.finding.headers import Headers, named_share, stands_out
from catalog.formats.survey.layouts.grids import Fit
from catalog.formats.survey.regions import Region, Use
from catalog.syntax.raw import Raw
from catalog.syntax.text import quote


def fit(region: Region, headers: Headers, survey: Survey) -> Fit | None:
    titles = list(takewhile(region.is_lone, region.rows))
    first, rows = max(titles, default=0), region.rows[len(titles) :]
    if not titles or rows[:1] != [first + 1] or first in region.spanning:
        return None
    title = region.texts(first)[0]

    def read(name: str) -> list[Block]:
        region.header, region.uses = [first], dict.fromkeys(region.columns, Use(CHOICE))
        cells: list[Raw] = ["; ".join(region.texts(row)) for row in rows]
        return [Block(region, name, rows, [Column(region.columns[0], title, cells, CHOICE)])]

    is_name = survey.known.has(title) or words("choice").name(title) or (region.sheet.spaced and len(title) < 25)
    has_header = named_share(region, rows[0], survey.known) > 0 or stands_out(region, rows[0], rows[1:])
    because = f"only {quote(title)} heads these cells" if is_name and not has_header else ""
    return Fit(f"Every cell is a value of {quote(title)}", read, because)
