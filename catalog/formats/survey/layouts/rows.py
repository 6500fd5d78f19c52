"""The plain layout: a header, and a combination in each row."""

from openpyxl.utils import get_column_letter

from catalog.formats.survey.blocks import CHOICE, Block, Column
from catalog.formats.survey.context import Survey
from catalog.formats.survey.finding.headers import Headers
from catalog.formats.survey.finding.odd_rows import body_of
from catalog.formats.survey.layouts.grids import Fit
from catalog.formats.survey.regions import Region
from catalog.syntax import limits


def fit(region: Region, headers: Headers, survey: Survey) -> Fit:
    def read(name: str) -> list[Block]:
        if len(region.columns) > limits.COLUMNS:
            place = min(headers.head.rows, default=region.rows[0]), region.columns[-1]
            survey.log.problem(region.sheet.name, f"a table has at most {limits.COLUMNS} columns", *place)
            return []
        head = headers.ask(may_be_missing=True)
        body = body_of(region, head, survey)
        columns = [
            Column(index, own, region.column(index, body.rows), fallback=f"Column {get_column_letter(index + 1)}")
            for index, own in head.names.items()
        ]
        for column in columns:
            if column.index in body.units:
                column.fields["Unit"] = body.units[column.index]
        if body.sections and not any(columns[0].cells):
            columns[0].cells = list(body.sections)
        elif body.sections:
            columns.insert(0, Column(columns[0].index, "", list(body.sections), CHOICE, fallback="Group"))
        return [Block(region, name, body.rows, columns)]

    return Fit("A combination in each row", read)
