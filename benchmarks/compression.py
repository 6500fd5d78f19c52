"""Our VDDs in the terms of Tables 7, 9 and 10 of Haag 2016. These are sizes, so they do not vary between runs."""

from collections.abc import Iterator, Sequence
from functools import reduce

from benchmarks.common import definition_of
from catalog.formats.reading import load, read_model
from catalog.product.definition import Definition
from catalog.syntax.problems import Log
from catalog.worker.importing import EXAMPLES
from engine import Domain, Vdd
from engine.vdd import VddSize

_SHIRT_COLUMNS = ["Style", "Fabric", "Size", "Color", "Imprint", "ImprintColor", "Dye", "Price"]


def _vdds(definition: Definition, order: str = "preferred") -> list[Vdd]:
    """With the values sorted, as in the paper."""
    domains = [characteristic.domain() for characteristic in definition.characteristics]
    domains = [Domain.text(d.name, sorted(map(str, d.classes))) if d.kind == "text" else d for d in domains]
    return [Vdd.of(table, domains, order, seconds=10) for table in definition.tables]


def _line(name: str, size: Sequence[float]) -> str:
    return f"| {name} | " + " | ".join(f"{figure:,.0f}" for figure in size) + " |"


def compression() -> Iterator[str]:
    yield "\n| Table | " + " | ".join(VddSize._fields) + " |\n" + "|---" * 7 + "|"
    simple, extended = (_vdds(read_model(*load(EXAMPLES / name), Log())) for name in ("t-shirt", "t-shirt-extended"))
    yield from (_line(vdd.constraint.name, vdd.size()) for vdd in simple + extended)
    yield _line("Extended T-shirt, joined", reduce(Vdd.join, extended).ordered("preferred", _SHIRT_COLUMNS).size())
    for order in ("preferred", "natural", "best"):
        sizes = [vdd.size() for vdd in _vdds(definition_of("megane.xlsx"), order)]
        totals = [sum(column) for column in zip(*sizes, strict=True)]
        yield _line(f"Megane, {order}: total", totals)
        yield _line(f"Megane, {order}: average", [total / len(sizes) for total in totals])
        yield from (_line(f"Megane, {order}: table {number}", sizes[number - 1]) for number in (1, 105, 71))
