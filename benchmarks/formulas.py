"""Made-to-measure products beside Megane, and Megane beside the last release."""

import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import mean, median

from benchmarks.common import (
    MODELS,
    Click,
    Row,
    at_most,
    definition_of,
    each_timed,
    last_release,
    median_time,
    megabytes,
    timed,
)
from benchmarks.scaling import process_peak
from catalog.formats.files.writers import Page, write_xlsx
from catalog.formats.reading import load, read_model
from catalog.product.compiling import compile_definition
from catalog.product.definition import Definition
from catalog.syntax.problems import Log, ModelError
from engine import Choice, CompiledModel, Interval
from tests.live.site import ROOT

BLIND = MODELS.parent / "formulas/blind"


def _clicks(model: CompiledModel, names: list[str]) -> list[Click]:
    """Ten customers, who type a random number where a range is available."""
    clicks = []
    for seed in range(10):
        rng, choices = random.Random(seed), list[Choice]()
        for name in rng.sample(names, len(names)):
            if values := [value for value, state, _ in model.answer(choices).values(name) if state == "available"]:
                value = rng.choice(values)
                picked = rng.randint(int(value.low), int(value.high)) if isinstance(value, Interval) else str(value)
                choices = [*choices, Choice.of(name, picked)]
                clicks.append(choices)
    return clicks


def figures(definition: Definition) -> tuple[float, float, float]:
    """The time to compile, to find all changes after a click, and to list all states as well."""
    names = [own.name for own in definition.characteristics if not own.formula]
    clicks = _clicks(compile_definition(definition), names)

    def listed(model: CompiledModel, choices: Click) -> object:
        answer = model.answer(choices)
        return [answer.values(name) for name in names]

    first, second = compile_definition(definition), compile_definition(definition)
    assert first.engine == "diagram"
    return (
        median_time(lambda: compile_definition(definition)),
        mean(each_timed(lambda choices: first.answer(choices).changes, clicks)[0]),
        mean(each_timed(partial(listed, second), clicks)[0]),
    )


def _total_weight() -> bytes:
    """30 parts of 10 values that weigh from 1 to 100 each, and a limit at the mean."""
    rng, parts = random.Random(0), [f"Part{number}" for number in range(30)]
    values = [[part, f"v{value}", str(rng.randint(1, 100))] for part in parts for value in range(10)]
    rule = f"{' + '.join(f'{part}.Weight' for part in parts)} <= {sum(int(row[2]) for row in values) // 10}"
    return write_xlsx(
        [Page("Values", [["Characteristic", "Value", "Weight"], *values]), Page("Rules", [["Rule"], [rule]])]
    )


def _refusal() -> None:
    sizes = [["Name", "Type", "Values"], *([name, "integer", "1 - 5000"] for name in "ABC")]
    data = write_xlsx([Page("Characteristics", sizes), Page("Rules", [["Rule"], ["A * B * C <= 9000000000"]])])
    try:
        compile_definition(read_model("volume.xlsx", data, Log()))
    except ModelError:
        return
    raise AssertionError("the volume was not refused")


def made_to_measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        (total := Path(folder) / "sum.xlsx").write_bytes(_total_weight())
        for title, path in ("The roller blind at 1 mm", BLIND), ("A total weight of 30 parts", total):
            megane, own = figures(definition_of("megane.xml")), figures(read_model(*load(path), Log()))
            for work, ours, base in zip(("compile", "changes", "states as listed"), own, megane, strict=True):
                yield at_most(f"{title}, {work}", ours, "Megane", base, 10)
            size = process_peak(path)
            yield Row(f"{title}, whole process", megabytes(size), "", "under 500 MB", size < 500e6)
    yield at_most("Refusing a volume over 5,000³ sizes", timed(_refusal)[0], "Megane's compile", megane[0], 10)


def against_the_release() -> Iterator[Row]:
    """The same script, on the public engine API, runs on both in turns."""
    tables = [
        [table.name, table.columns, table.negative, [[str(cell.single) for cell in row] for row in table]]
        for table in definition_of("megane.xml").tables
    ]
    domains = {own.name: list(map(str, own.members)) for own in definition_of("megane.xml").characteristics}
    script, model = (ROOT / "benchmarks/peers/release.py").read_text(), json.dumps([domains, tables])
    runs: dict[Path, list[list[float]]] = {}
    with last_release() as folder:
        for root in [ROOT, folder] * 7:
            output = subprocess.check_output([sys.executable, "-c", script], input=model, cwd=root, text=True)
            runs.setdefault(root, []).append(json.loads(output))
    now, then = ([median(times) for times in zip(*own, strict=True)] for own in runs.values())
    for work, ours, base in zip(("compile", "changes", "states as listed"), now, then, strict=True):
        yield at_most(f"Megane, {work}", ours, "the last release", base, 1)
