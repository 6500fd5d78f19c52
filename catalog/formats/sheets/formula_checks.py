"""Checks of a workbook's formulas that belong to no one sheet of rows."""

import re
from collections.abc import Mapping

from catalog.formats.sheets.declarations import ModelSheet
from catalog.product.formulas import places
from catalog.product.formulas.reading import Formulas
from catalog.syntax.problems import Log


def doubt_thousands(source: str, formulas: Formulas, log: Log) -> None:
    definition = formulas.vocabulary.definition
    for written in places.all_written(definition, formulas) if definition.settings.decimal_separator != "." else ():
        if number := re.search(r"[*/] *([1-9]\d{0,2})\.000\b", written.text):
            question = f"{number[1]}.000 is {number[1]} in a formula. Is {number[1]}000 meant?"
            log.doubt(definition.places.get(written.subject, source), question)


def check_model_formulas(model: ModelSheet, conditions: Mapping[str, int], formulas: Formulas, log: Log) -> None:
    """`conditions` has the row of each table's condition."""
    definition = formulas.vocabulary.definition
    for name, row in conditions.items():
        definition.places[places.table_of(name)] = model.place(row)
        with log.at(model.sheet.name, row, model.left + 1):
            formulas.rule(definition.conditions[name])
    if template := definition.settings.article_number:
        with log.at(model.sheet.name, model.rows["Article number"], model.left + 1):
            formulas.template(template)
