"""Tables that do not always bind, add to the price, or have multiple or computed columns."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np

from engine.arithmetic.nodes import ZERO, Constant, Node, call, has, negation
from engine.arithmetic.sorting import Sorting
from engine.arithmetic.splitting import Bands
from engine.cells import ANY, NO_VALUE, Cell, Cut
from engine.domains import Domain
from engine.expressions import Expression
from engine.limits import OverBudget
from engine.lowering.lowered import HelperRule, Lowered
from engine.lowering.shape import PICKED, pick_name
from engine.options import PriceTable, When
from engine.rules import Comparison, Compound, Formula, Is, Listed, Rule
from engine.tables import Table

MAX_PICKS = 10_000


def lower_table(
    lowered: Lowered,
    origin: int,
    source: Table | PriceTable | When,
    computed: Mapping[str, Expression],
    optional: set[str],
) -> None:
    """`optional` names the characteristics that can be without a value."""
    condition = source.condition if isinstance(source, When) else None
    inner = source.table if isinstance(source, When) else source
    table, amounts = (inner.table, inner.amounts) if isinstance(inner, PriceTable) else (inner, None)
    if amounts is not None and (table.negative or len(amounts) != len(table)):
        raise ValueError(f"the price table {table.name} must be positive, with an amount for each row")
    binding: list[Formula] = [
        Is(name, ~Cell.of(NO_VALUE))
        for name, cells in table.mentions()
        if name in optional and not any(NO_VALUE in cell.members for cell in cells)
    ]
    if condition is not None:
        binding.append(lowered.shape.lowered_formula(condition))
    columns = [lowered.shape.lowered_node(computed[name].node) for name in table.columns if name in computed]
    binding = _without_arithmetic(lowered, table.name, binding, columns)
    table = _with_bands(lowered, table, computed)
    multiples = [name for name in table.columns if name in lowered.multiples]
    if not binding and not multiples and amounts is None:
        lowered.sources.append((origin, table))
        return
    if np.prod([len(lowered.multiples[name]) for name in multiples], dtype=float) > MAX_PICKS:
        raise OverBudget(f"its multiple columns have more than {MAX_PICKS:,} combinations")
    for values in product(*(lowered.multiples[name] for name in multiples)):
        picked = dict(zip(multiples, values, strict=True))
        binds = [*binding, *(Is(pick_name(name, value), PICKED) for name, value in picked.items())]
        lowered.sources.append((origin, _for_picks(lowered, origin, table, amounts, picked, binds)))


def _without_arithmetic(lowered: Lowered, name: str, binding: list[Formula], columns: list[Node]) -> list[Formula]:
    """A helper stands in for conditions that compute. Like a rule, the table lets a division by zero pass."""
    binds = Compound("and", tuple(binding)).as_node() if binding else Constant(Fraction(1))
    used = call("if", binds, call("sum", ZERO, *columns), ZERO)
    lowered.require_finite(used)
    if (reached := lowered.add_fault(name, used)) is not None:
        binds = call("all", negation(reached), binds)
    elif not any(isinstance(atom, Comparison) for formula in binding for atom in formula.atoms()):
        return binding
    return [Is(_sorted_into(lowered, name, binds, [(Decimal(1), 0)]), "1")]


def _sorted_into(lowered: Lowered, name: str, node: Node, cuts: list[Cut]) -> str:
    """A new helper whose value is the number of the band between these cuts that the formula's value is in."""
    if not node.names:
        node = call("product", node, has(next(iter(lowered.domains)), ANY))  # a diagram needs a column
    outcomes = range(len(cuts) + 1)
    helper = lowered.helper("band", None, [str(outcome) for outcome in outcomes])
    lowered.sources.append((None, HelperRule(name, Sorting(node, Bands(cuts, outcomes), helper))))
    return helper


def _with_bands(lowered: Lowered, table: Table, computed: Mapping[str, Expression]) -> Table:
    """Put a helper for each computed column, whose values are the bands that the column's cells tell apart."""
    if computed.keys().isdisjoint(table.columns):
        return table
    columns, cells = list(table.columns), list(table.cells)
    for j, name in enumerate(table.columns):
        if name in computed:
            line = Domain.decimal(name, ANY).refined(cells[j])
            cuts = [band.start for band in line.intervals[1:]]
            columns[j] = _sorted_into(lowered, table.name, lowered.shape.lowered_node(computed[name].node), cuts)
            cells[j] = [lowered.domains[columns[j]].cell(line.mask(cell)) for cell in cells[j]]
    return Table.coded(table.name, columns, cells, table.codes, negative=table.negative)


def _for_picks(
    lowered: Lowered,
    origin: int,
    table: Table,
    amounts: Sequence[Decimal] | None,
    picked: Mapping[str, str],
    binds: list[Formula],
) -> Table | Rule:
    """The table for one value of each multiple column. Such a column stays as its pick, and takes any value."""
    rows = np.ones(len(table), np.bool_)
    columns, cells = list(table.columns), list(table.cells)
    for j, name in enumerate(table.columns):
        if name in picked:
            Domain.text(name, lowered.multiples[name]).refined(cells[j])  # refuses an unknown value
            rows &= np.array([cell.holds(picked[name]) for cell in cells[j]], np.bool_)[table.codes[:, j]]
            columns[j], cells[j] = pick_name(name, picked[name]), [ANY] * len(cells[j])
    codes = table.codes[rows]
    otherwise: Formula | None = None
    if amounts is not None:
        own = [amount for amount, kept in zip(amounts, rows.tolist(), strict=True) if kept]
        numbers = {amount: index for index, amount in enumerate(sorted({Decimal(0), *own}))}
        helper = lowered.helper("price", origin, [str(amount) for amount in numbers])
        lowered.amounts[helper] = [(Cell.of(str(amount)), amount) for amount in numbers]
        columns.append(helper)
        cells.append([cell for cell, _ in lowered.amounts[helper]])
        codes = np.column_stack([codes, np.array([numbers[amount] for amount in own], np.int32)])
        otherwise = Is(helper, cells[-1][numbers[Decimal(0)]])
    part = Table.coded(table.name, columns, cells, codes, negative=table.negative)
    if not binds:
        return part
    condition = Compound("and", tuple(binds))
    holds = condition.implies(~Listed(part) if table.negative else Listed(part))
    return Rule(table.name, holds if otherwise is None else holds & (condition | otherwise))
