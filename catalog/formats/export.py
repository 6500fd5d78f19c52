"""A product model or one table, as sheets of text that read back to the same model."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import product
from typing import Literal, get_args

from catalog.definition import CharacteristicDef, Definition, ValueDef
from catalog.formats import limits
from catalog.formats.cells import write_cell, write_text
from catalog.formats.condition_sheets import CONDITION_SHEETS
from catalog.formats.declarations import CHARACTERISTIC_COLUMNS, SETTINGS, TABLE_MESSAGE, TABLE_NAME, VALUE_COLUMNS
from catalog.formats.numbers import unambiguous
from catalog.formats.problems import refuse
from catalog.formats.table_sheets import is_negative
from catalog.formats.text import fold
from catalog.formats.vocabulary import Terms, Vocabulary
from catalog.formats.workbook import is_table
from catalog.formats.writers import Page
from engine.cells import ANY, Cell
from engine.constraints import Constraint
from engine.domains import Domain
from engine.limits import OverBudget
from engine.tables import Table
from engine.vdd import Vdd

Layout = Literal["compressed", "rows", "written", "negative"]
LAYOUTS = get_args(Layout)


def compressed(table: Table, vocabulary: Vocabulary) -> Table:
    """Disjoint c-tuples. Values not yet declared are counted in, so `*` and `<>` keep their meaning as values grow."""
    terms = [vocabulary[name] for name in table.columns]
    vdd = Vdd.of(table, [_with_room_to_grow(own.characteristic) for own in terms])
    shortest = min(vdd, vdd.ordered("natural", table.columns), key=lambda v: v.constraint.listed.path_count)
    rows = ([_readable(*pair) for pair in zip(terms, row, strict=True)] for row in _as_table(shortest, table))
    return Table(table.name, table.columns, (row for row in rows if Cell() not in row), negative=table.negative)


def _with_room_to_grow(characteristic: CharacteristicDef) -> Domain:
    if characteristic.numeric:
        return Domain.numeric(characteristic.name, characteristic.kind, ANY)
    return Domain.text(characteristic.name, (str(value.member) for value in characteristic.values), free=True)


def _readable(terms: Terms, cell: Cell) -> Cell:
    """A cell may not name a range that holds none of the declared numbers. Use <> where that avoids one."""
    if not terms.characteristic.numeric:
        return cell
    line = _with_room_to_grow(terms.characteristic).refined([cell])
    rest = line.cell(line.mask(~cell))
    inside = Cell(tuple(member for member in cell.members if terms.admits(Cell.of(member))))
    if not rest.members or (inside != cell and all(terms.admits(Cell.of(member)) for member in rest.members)):
        return ~rest
    return inside


def _as_table(vdd: Vdd, original: Table) -> Table:
    if vdd.constraint.listed.path_count > limits.PLAIN_ROWS:
        raise OverBudget(f"it needs more than {limits.PLAIN_ROWS:,} disjoint c-tuples")
    return vdd.table(original.columns)


def laid_out(table: Table, vocabulary: Vocabulary, layout: Layout) -> Table:
    try:
        if layout in ("written", "compressed"):
            return table if layout == "written" else compressed(table, vocabulary)
        vdd = Vdd.of(table, [vocabulary[name].characteristic.domain() for name in table.columns])
        if layout == "negative":
            return _as_table(vdd if vdd.negative else vdd.negated(), table)
    except OverBudget as error:
        refuse(table.name, f"{error}; download it as written")
    if (count := vdd.size().rows) > limits.PLAIN_ROWS:
        many = "infinitely many" if count == math.inf else f"{count:,}"
        refuse(table.name, f"it has {many} plain rows, and the limit is {limits.PLAIN_ROWS:,}; download it compressed")
    rows = Vdd(Constraint(table.name, vdd.constraint.listed), vdd.space).rows()
    return Table(table.name, table.columns, ([row[n] for n in table.columns] for row in rows), negative=table.negative)


def table_rows(table: Table, vocabulary: Vocabulary) -> Iterator[Sequence[str]]:
    """The header and rows. A set too long for one cell is spread over several rows."""
    yield [write_text(name) for name in table.columns]
    spellings = [[_spellings(vocabulary[name], cell) for cell in cells] for name, cells in table.mentions()]
    for codes in table.codes.tolist():
        yield from product(*(column[code] for column, code in zip(spellings, codes, strict=True)))


def _spellings(terms: Terms, cell: Cell) -> list[str]:
    if len(text := terms.write(cell)) <= limits.CELL_LENGTH:
        return [text]
    if cell.negated:
        domain = terms.characteristic.domain().refined([cell])
        if domain.is_free:
            refuse(domain.name, "a cell leaves out more values than a spreadsheet cell can hold")
        return _spellings(terms, domain.cell(mask)) if (mask := domain.mask(cell)) else []
    half = len(cell.members) // 2
    return _spellings(terms, Cell(cell.members[:half])) + _spellings(terms, Cell(cell.members[half:]))


def sheet_name(table: Table, taken: set[str]) -> str:
    """A legal name of at most 31 characters that gives the table its sign, and is not in `taken`, folded."""
    name = re.sub(r"[\\/?*:\[\]]", " ", table.name).strip("' ")
    if table.negative and not is_negative(name):
        name = "NOT " + (name or "Table")
    elif not table.negative and (not name or not is_table(name) or re.match(r"not[-_: ]|history$", fold(name))):
        name = "Table " + name
    return _unique(name, taken)


def _unique(name: str, taken: set[str]) -> str:
    def cut(length: int) -> str:
        return " ".join(name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").split()).rstrip("' ")

    candidates = (cut(31) if n == 1 else f"{cut(25)} {n}" for n in range(1, len(taken) + 2))
    result = next(candidate for candidate in candidates if fold(candidate) not in taken)
    taken.add(fold(result))
    return result


def workbook_pages(definition: Definition, layout: Layout) -> list[Page]:
    vocabulary = Vocabulary(definition)
    taken: set[str] = set()
    tables = [laid_out(table, vocabulary, layout) for table in definition.tables]
    names = [sheet_name(table, taken) for table in tables]
    pages = [Page("Model", _settings(definition, tables, names), header=False), *_declarations(vocabulary)]
    pages += (Page(name, table_rows(table, vocabulary)) for name, table in zip(names, tables, strict=True))
    for name, kind in CONDITION_SHEETS.items():
        if len(rows := kind.write(vocabulary, ())) > 1:
            pages.append(Page(name, rows))
    for name, notes in definition.notes:
        pages.append(Page(_unique(re.sub(r"[\\/?*:\[\]]", " ", name), taken), notes, header=False))
    return pages


def table_pages(definition: Definition, table: Table, layout: Layout) -> list[Page]:
    """The table first, then just what it takes to read it on its own."""
    own = [c for c in definition.characteristics if c.name in table.columns]
    messages = {name: text for name, text in definition.messages.items() if name == table.name}
    *declarations, page = workbook_pages(Definition(characteristics=own, tables=[table], messages=messages), layout)
    return [page, *declarations]


def _settings(definition: Definition, tables: list[Table], sheets: list[str]) -> Iterator[list[str]]:
    for key, attribute in SETTINGS.items():
        value = getattr(definition.settings, attribute)
        if isinstance(value, Decimal):
            yield [key, unambiguous(value)]
        elif value or key == "Name":
            yield [key, "any" if value is True else value]
    for table, sheet in zip(tables, sheets, strict=True):
        if sheet != table.name:
            yield [f"{TABLE_NAME}: {sheet}", table.name]
        if message := definition.messages.get(table.name):
            yield [f"{TABLE_MESSAGE}: {sheet}", message]


def _declarations(vocabulary: Vocabulary) -> list[Page]:
    characteristics, values = [CHARACTERISTIC_COLUMNS], [VALUE_COLUMNS]
    for terms in vocabulary:
        c = terms.characteristic
        listed = _value_list(c, c.values)
        too_long = len(listed) > limits.CELL_LENGTH
        default = "" if c.default is None else terms.write(Cell.of(c.default))
        own = _value_list(c, []) if too_long else listed
        hidden = "yes" if c.hidden else ""
        characteristics.append(
            [c.name, c.label, c.group, c.kind, c.unit, own, default, str(c.priority), hidden, c.description]
        )
        for v in (value for value in c.values if too_long or value != ValueDef(value.member)):
            price = "" if v.price is None else unambiguous(v.price)
            values.append([c.name, terms.write(Cell.of(v.member)), v.label, price, v.swatch, v.image, v.description])
    return [Page("Characteristics", characteristics)] + [Page("Values", values)] * (len(values) > 1)


def _value_list(characteristic: CharacteristicDef, values: Iterable[ValueDef]) -> str:
    members = tuple(value.member for value in values)
    return "; ".join([write_cell(Cell(members))] * bool(members) + ["*"] * characteristic.free)
