"""A shop's list of articles, beside Megane and beside one ten times as long."""

import math
import random
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.common import MODELS, Row, at_most, definition_of, median_time, megabytes, timed
from benchmarks.formulas import figures
from benchmarks.scaling import peak
from catalog.checks.report import report
from catalog.formats.files.writers import Page, write_csv, write_xlsx
from catalog.formats.reading import read_model
from catalog.formats.survey.doubts import Interview
from catalog.product.compiling import compile_definition
from catalog.product.configurable import Configurable
from catalog.product.definition import Definition
from catalog.syntax.problems import Log
from tests.live.site import Site

ROWS, PRICES = 30_000, 1_500
OPTIONS = {"Model": 12, "Fabric": 10, "Color": 8, "Size": 6, "Leg": 5, "Arm": 4, "Fill": 3}


def articles(times: int = 1) -> list[list[str]]:
    """Random combinations at random prices, so that neither has a pattern to compress."""
    rng, sizes = random.Random(0), OPTIONS | {"Model": OPTIONS["Model"] * times}
    rows = [["SKU", *sizes, "Price"]]
    for number in rng.sample(range(math.prod(sizes.values())), ROWS * times):
        rows.append([f"SO-{number:07}"])
        for name, size in sizes.items():
            number, value = divmod(number, size)
            rows[-1].append(f"{name} {value + 1}")
        rows[-1].append(f"{100 + rng.randrange(PRICES)}.90")
    return rows


def _read(data: bytes) -> Definition:
    return read_model("articles.csv", data, Log(), interview=Interview("guess"))


def _read_and_check(data: bytes) -> None:
    definition = _read(data)
    checked = report(Configurable(definition, compile_definition(definition)))
    assert checked["count"] == str(len(definition.tables[0]))


def _import_time(path: Path) -> float:
    """The whole command, into an empty site, which has no diagram to reuse."""
    with Site().set_up() as site:
        return timed(lambda: site.manage("import_model", path, "--guess", "--publish", quiet=True))[0]


def list_of_articles() -> Iterator[Row]:
    rows = articles()
    small, large = write_csv(rows), write_csv(articles(10))
    with tempfile.TemporaryDirectory() as folder:
        (text := Path(folder) / "articles.csv").write_bytes(small)
        (workbook := Path(folder) / "articles.xlsx").write_bytes(write_xlsx([Page("Articles", rows)]))
        runs = [[_import_time(path) for path in (MODELS / "megane.xlsx", text, workbook)] for _ in range(3)]
    megane, *own = (median(times) for times in zip(*runs, strict=True))
    for suffix, seconds in zip((".csv", ".xlsx"), own, strict=True):
        yield at_most(f"Importing 30,000 articles from {suffix}", seconds, "megane.xlsx", megane, 1)
    pairs = zip(figures(_read(small))[1:], figures(definition_of("megane.xml"))[1:], strict=True)
    for work, (ours, base) in zip(("changes", "states as listed"), pairs, strict=True):
        yield at_most(f"30,000 articles, {work}", ours, "Megane", base, 20)
    one, ten = partial(_read_and_check, small), partial(_read_and_check, large)
    work = "Reading, compiling and checking 300,000 articles"
    yield at_most(f"{work}, time", median_time(ten), "30,000", median_time(one), 12)
    yield at_most(f"{work}, peak memory", peak(ten), "30,000", peak(one), 12, megabytes)
