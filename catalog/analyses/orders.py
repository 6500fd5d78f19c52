"""Check a spreadsheet of orders: a header of characteristics, then one order a row."""

from collections import Counter

from catalog.analyses.results import MAX_ROWS, Result, Section
from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.header import table_header
from catalog.formats.sheets.workbook import table_sheets
from catalog.formats.unpacking import read_sheets
from catalog.product.asking.choices import erased_choice, read_choice
from catalog.product.compiling import Progress, quietly
from catalog.product.configurable import Configurable, Outcome
from catalog.product.terms import Terms
from catalog.syntax.cells import read_name
from catalog.syntax.problems import Log, Unreadable, refuse
from catalog.syntax.raw import Raw, shown, text_of
from catalog.syntax.spelling import ERASED
from catalog.syntax.text import fold, misspelling, printable, quote
from engine.cells import NO_VALUE, Cell
from engine.choices import Choice


def check_orders(product: Configurable, name: str, data: bytes, progress: Progress = quietly) -> Result:
    log = Log()
    sheets = table_sheets(read_sheets(name, data, log))
    if len(sheets) != 1 or len(sheets[0].rows) > MAX_ROWS:
        refuse(name, f"it must hold one sheet of at most {MAX_ROWS:,} orders")
    (sheet,) = sheets
    header = table_header(sheet, product.vocabulary.find, log)
    log.check()
    assert header is not None
    columns, others = _columns(product, sheet, header, log)
    rows = [["Row", *others.values(), "Result", "Details"]]
    for index, number in enumerate(sheet.below(header)):
        progress(f"Checking row {number}", index / len(sheet.rows))
        cells = [(terms, sheet.get(number, column)) for column, terms in columns.items()]
        own = [printable(shown(sheet.get(number, column))) for column in others]
        rows.append([str(number), *own, *map(printable, _verdict(product, cells))])
    tally = Counter(row[-2] for row in rows[1:])
    summary = ", ".join(f"{tally[word]:,} {word}" for word in ("valid", "incomplete", "invalid"))
    return Result("Orders", [f"Orders: {summary}.", *map(printable, log.notes)], [Section("Orders", rows, numeric=[0])])


def _columns(product: Configurable, sheet: Sheet, header: int, log: Log) -> tuple[dict[int, Terms], dict[int, str]]:
    """Columns that name no characteristic, such as an order number, are carried into the result."""
    columns: dict[int, Terms] = {}
    others: dict[int, str] = {}
    by_label = {fold(terms.characteristic.label): terms for terms in product.vocabulary}
    for column in sheet.filled(header):
        with log.at(sheet.name, header, column):
            name = read_name(text_of(sheet.get(header, column)))
            terms = product.vocabulary.find(name) or by_label.get(fold(name))
            if terms and terms.characteristic.formula:
                others[column] = quote(name)[1:-1]
                log.note(sheet.name, f"{quote(name)} is computed, so it is only carried along", header, column)
            elif terms:
                if terms in columns.values():
                    raise Unreadable(f"the column {quote(name)} is repeated")
                columns[column] = terms
            elif meant := misspelling(name, product.characteristics):
                raise Unreadable(f"there is no characteristic {quote(name)}; did you mean {quote(meant)}?")
            else:
                others[column] = quote(name)[1:-1]
                log.note(sheet.name, f"{quote(name)} is no characteristic, so it is only carried along", header, column)
    if not columns:
        log.problem(sheet.name, "the header names none of the product's characteristics", header, 0)
    log.check()
    return columns, others


def _choices(product: Configurable, terms: Terms, raw: Raw) -> list[Choice]:
    """An order lists all that it picks of a multiple characteristic. A blank is no value, where there can be none."""
    own = terms.characteristic
    if own.multiple:
        picked = Cell() if fold(shown(raw)) in ("", NO_VALUE) else terms.cell(raw)
        return [Choice(own.name, Cell.of(value), not picked.holds(value), own.priority) for value in own.members]
    if raw == "":
        return [Choice(own.name, Cell.of(NO_VALUE), priority=own.priority)] if own.optional else []
    if own.free and raw == ERASED:
        return [erased_choice(own)]
    if own.free:
        return [read_choice(product.vocabulary, own.name, text_of(raw))]
    return [Choice(own.name, terms.cell(raw), priority=own.priority)]


def _step(product: Configurable, outcome: Outcome) -> str:
    own = product.characteristics[outcome.choice.characteristic]
    values = product.describe(own.name, outcome.choice.cell)
    if own.multiple:
        return f"add {values} to {own.title}" if outcome.choice.exclude else f"take {values} out of {own.title}"
    after = "another value" if outcome.to is None else product.label(own.name, outcome.to)
    return f"change {own.title} from {values} to {after}"


def _verdict(product: Configurable, cells: list[tuple[Terms, Raw]]) -> tuple[str, str]:
    choices: list[Choice] = []
    unreadable = []
    for terms, raw in cells:
        try:
            choices += _choices(product, terms, raw)
        except Unreadable as error:
            unreadable.append(f"{terms.characteristic.title}: {error}")
    if not product.model.answer(choices).consistent:
        repairs = product.model.repairs(choices, limit=1)
        steps = [_step(product, outcome) for outcome in product.outcomes(repairs[0])] if repairs else []
        unreadable.append(f"Best repair: {'; '.join(steps)}." if steps else "The product has no variant.")
    if unreadable:
        return "invalid", " ".join(unreadable)
    if missing := product.unsettled(choices):
        return "incomplete", f"Still open: {', '.join(characteristic.title for characteristic in missing[:50])}."
    return "valid", ""
