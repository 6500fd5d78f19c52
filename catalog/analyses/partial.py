"""The valid partial configurations over some characteristics."""

import math
from collections.abc import Iterable

from catalog.analyses.results import MAX_ROWS, Result, known_names, table_section
from catalog.product.configurable import Configurable
from catalog.syntax.spelling import grouped, spell_count
from engine.limits import OverBudget
from engine.tables import Table


def partial_configurations(product: Configurable, names: Iterable[str]) -> Result:
    columns = known_names(product, names)
    vdd = product.model.project(columns)
    count = vdd.count()
    many = "infinitely many" if count == math.inf else grouped(spell_count(count))
    result = Result("Valid partial configurations", [f"Valid combinations of {', '.join(columns)}: {many}."])
    if count <= MAX_ROWS:
        table = Table("", vdd.columns, (list(row.values()) for row in vdd.rows()))
    elif vdd.size().c_tuples <= MAX_ROWS:
        table = vdd.table()
        result.summary.append("They are too many for one row each, so a cell may hold several values.")
    else:
        raise OverBudget(f"these characteristics have more than {MAX_ROWS:,} rows of combinations; choose fewer")
    result.sections.append(table_section("Combinations", product, table))
    return result
