"""Read one table from a file, in the terms of a model that already exists."""

from collections.abc import Callable

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.declarations import TABLE_NAME, ModelSheet
from catalog.formats.sheets.table_sheets import TableReader
from catalog.formats.sheets.workbook import table_sheets
from catalog.formats.unpacking import read_sheets
from catalog.product.definition import Definition
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log, refuse
from catalog.syntax.text import fold, line
from engine.tables import Table


def read_table(name: str, data: bytes, log: Log) -> Callable[[Definition, bool, str | None], Table]:
    """Do the slow part now, and return a function for the rest, which needs the model.

    That function takes whether new values and characteristics may be added to the model, and the name of the table
    to be replaced, which picks its sheet if there are several.
    """
    sheets = read_sheets(name, data, log)
    candidates = table_sheets(sheets)
    settings = [sheet for sheet in sheets if fold(sheet.name) == "model" and len(sheets) > 1]
    model = ModelSheet(settings[0] if settings else Sheet("Model"), log)
    full_names = model.per_table[TABLE_NAME]

    def finish(definition: Definition, adds: bool, replacing: str | None) -> Table:
        names = [full_names.get(fold(sheet.name), (line(sheet.name), 0))[0] for sheet in candidates]
        fitting = [i for i, own in enumerate(names) if len(names) == 1 or fold(own) == fold(replacing or "")]
        if len(fitting) != 1:
            refuse(name, "it must hold one table" + (f", or one on a sheet named {replacing}" if replacing else ""))
        for skipped in (sheet for sheet in sheets if sheet is not candidates[fitting[0]]):
            log.note(skipped.name, "skipped, since only one table is read")
        vocabulary = Vocabulary(definition)
        for terms in vocabulary:
            terms.separator = model.settings.decimal_separator or terms.separator
            if adds:
                terms.let_grow()
        table = TableReader(vocabulary, log, adds=adds).read(candidates[fitting[0]])
        log.check()
        assert table is not None
        table.name = replacing or names[fitting[0]]
        return table

    return finish
