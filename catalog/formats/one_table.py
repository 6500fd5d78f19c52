"""Read one table from a file, in the terms of a model that already exists."""

from collections.abc import Callable
from dataclasses import replace

from catalog.formats.doubting import read_with_doubts
from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.cross_tables import axes_of
from catalog.formats.sheets.declarations import TABLE_NAME, ModelSheet
from catalog.formats.sheets.table_sheets import TableReader
from catalog.formats.sheets.workbook import table_sheets
from catalog.formats.survey.doubts import Interview
from catalog.formats.survey.evidence.known import Known
from catalog.formats.unpacking import read_sheets
from catalog.product.definition import Definition
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log, refuse
from catalog.syntax.text import fold, line
from engine.tables import Table

# Takes the model, whether new values and characteristics may be added to it, the name of the table to be replaced,
# which picks its sheet if there are several, and the answers to the file's doubts.
Finish = Callable[[Definition, bool, str | None, Interview], Table]


def read_table(name: str, data: bytes, log: Log) -> Finish:
    """Do the slow part now, and return a function for the rest, which needs the model."""
    sheets = read_sheets(name, data, log)
    settings = [sheet for sheet in sheets if fold(sheet.name) == "model" and len(sheets) > 1]
    model = ModelSheet(settings[0] if settings else Sheet("Model"), log)
    log.check()

    def name_of(sheet: Sheet) -> str:
        return model.per_table[TABLE_NAME].get(fold(sheet.name), (line(sheet.name), 0))[0]

    def finish(definition: Definition, adds: bool, replacing: str | None, interview: Interview | None = None) -> Table:
        def only(candidates: list[Sheet]) -> Sheet:
            fitting = [own for own in candidates if len(candidates) == 1 or fold(name_of(own)) == fold(replacing or "")]
            if len(fitting) != 1:
                refuse(name, "it must hold one table" + (f", or one on a sheet named {replacing}" if replacing else ""))
            return fitting[0]

        def read(clean: list[Sheet], own: Log) -> Table:
            vocabulary, sheet = Vocabulary(definition), only(table_sheets(clean))
            for terms in vocabulary:
                terms.separator = model.settings.decimal_separator or terms.separator
                if adds:
                    terms.let_grow()
            table = TableReader(vocabulary, own, adds=adds).read(sheet)
            own.check()
            assert table is not None
            table.name = replacing or name_of(sheet)
            definition.crossed.discard(table.name)
            if sheet.came_crossed and axes_of(table, vocabulary):
                definition.crossed.add(table.name)
            return table

        chosen = only(table_sheets(sheets))
        for skipped in (sheet for sheet in sheets if sheet is not chosen):
            log.note(skipped.name, "skipped, since only one table is read")
        separator = model.settings.decimal_separator or definition.settings.decimal_separator
        stated = replace(definition, settings=replace(definition.settings, decimal_separator=separator))
        return read_with_doubts(
            name, [chosen], read, interview or Interview(), log, Known(Vocabulary(stated), is_fixed=True)
        )

    return finish
