"""The same table in other rows: compressed, plain or negative."""

import math
from typing import Literal, get_args

from catalog.product.definition import CharacteristicDef
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import refuse
from engine.cells import ANY, Cell
from engine.diagrams.constraints import Constraint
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
    """A table with prices, codes, notes or a column that is not plain stays as written: other rows could mean
    something else there."""
    if not vocabulary.is_plain(table):
        return table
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
