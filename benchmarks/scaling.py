"""How time and memory grow, and what the parts of a compile cost beside each other."""

import random
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import mean, median

from benchmarks.common import (
    MODELS,
    Row,
    at_most,
    clicks_on,
    compiled,
    definition_of,
    each_timed,
    median_time,
    megabytes,
)
from catalog.checks.report import report
from catalog.formats.files.writers import Page, write_csv, write_xlsx
from catalog.formats.reading import read_model
from catalog.product.compiling import compile_definition
from catalog.product.configurable import Configurable
from catalog.syntax.problems import Log
from engine import Domain, Model, Table, compile_model
from engine.diagrams.links import Links
from tests.live.site import ROOT

_LINK = "5"  # the country


def peak(work: Callable[[], object]) -> int:
    """The most that Python and NumPy hold at once for this work."""
    tracemalloc.start()
    work()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def fleet(cars: int) -> Model:
    """Meganes in a chain: each is sold in the same country as the one before it."""
    megane = definition_of("megane.xml")
    domains, tables = [], []
    for car in range(cars):
        domains += [Domain(f"{car}.{c.name}", c.kind, c.domain().classes) for c in megane.characteristics]
        for t in megane.tables:
            tables.append(
                Table.coded(f"{car}.{t.name}", [f"{car}.{c}" for c in t.columns], t.cells, t.codes, negative=t.negative)
            )
        if car:
            countries = next(c.values for c in megane.characteristics if c.name == _LINK)
            tables.append(
                Table(f"link {car}", [f"{car - 1}.{_LINK}", f"{car}.{_LINK}"], [[v.member] * 2 for v in countries])
            )
    return Model(domains, tables)


def _fleet_figures(cars: int) -> tuple[float, float, int]:
    model = fleet(cars)
    built = compile_model(model)
    assert built.engine == "diagram"

    def click(choices: list) -> object:
        answer = built.answer(choices)
        return answer.changes, answer.count

    return (
        median_time(lambda: compile_model(model)),
        mean(each_timed(click, clicks_on(built, 5))[0]),
        peak(lambda: compile_model(model)),
    )


def ten_meganes() -> Iterator[Row]:
    one, ten = _fleet_figures(1), _fleet_figures(10)
    yield at_most("Ten linked Meganes, compile", ten[0], "one", one[0], 15)
    yield at_most("Ten linked Meganes, states and count", ten[1], "one", one[1], 15)
    yield at_most("Ten linked Meganes, peak memory", ten[2], "one", one[2], 15, megabytes)


def _import(name: str, data: bytes) -> object:
    return compile_definition(read_model(name, data, Log()))


def ten_times_the_rows() -> Iterator[Row]:
    """Copies of Megane's largest table, each under one more value of a new first column."""
    table = max(definition_of("megane.xml").tables, key=len)
    rows = [[str(cell.single) for cell in row] for row in random.Random(0).sample(list(table), 20_000)]
    for name, write in ("t.csv", write_csv), ("t.xlsx", lambda lines: write_xlsx([Page("T", lines)])):
        files = [
            write([["Copy", *table.columns], *([str(n), *row] for n in range(copies) for row in rows)])
            for copies in (1, 10)
        ]
        small, large = (partial(_import, name, data) for data in files)
        work = f"Reading and compiling 200,000 rows of {name[1:]}"
        yield at_most(f"{work}, time", median_time(large), "20,000", median_time(small), 12)
        yield at_most(f"{work}, peak memory", peak(large), "20,000", peak(small), 12, megabytes)


def checks() -> Iterator[Row]:
    definition = definition_of("megane.xlsx")
    compiling = median_time(lambda: compile_definition(definition))
    products = [Configurable(definition, compile_definition(definition)) for _ in range(3)]
    yield at_most("All checks on Megane", median(each_timed(report, products)[0]), "its compile", compiling, 10)


def merged_filtering() -> Iterator[Row]:
    """The second evaluation of Haag 2016, section 7.4: each table with its first column cut to half its values."""
    diagrams = [constraint.allowed for constraint in compiled("megane.xlsx").constraints]
    halves = [{d.columns[0]: (1 << (d.full[0].bit_length() + 1) // 2) - 1} for d in diagrams]

    def filter_all(links: list[Links]) -> object:
        return [own.filter(half) for own, half in zip(links, halves, strict=True)]

    merged, unmerged = (partial(filter_all, [Links.of(d, merged=flag) for d in diagrams]) for flag in (True, False))
    yield at_most("Filtering Megane's merged VDDs", median_time(merged, 101), "unmerged", median_time(unmerged, 101), 1)


def process_peak(model: Path) -> int:
    """The most memory that `check_model` takes."""
    # A child's peak starts from its parent's size, so a small process in between does the measuring.
    measure = (
        "import resource as r, subprocess as s, sys;"
        "s.run(sys.argv[1:], stdout=s.DEVNULL, check=True); print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    )
    python = [sys.executable, "-c", measure, sys.executable]
    return 1024 * int(subprocess.check_output([*python, str(ROOT / "manage.py"), "check_model", str(model)]))


def compile_memory() -> Iterator[Row]:
    size = process_peak(MODELS / "megane.xlsx")
    yield Row(
        "Reading, compiling and checking megane.xlsx, whole process", megabytes(size), "", "under 500 MB", size < 500e6
    )
