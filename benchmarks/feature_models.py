"""Large public feature models: compiling against d4, and clicks against CaDiCaL."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial

from pysat.formula import CNF

from benchmarks.common import (
    MODELS,
    Click,
    DidNotFinish,
    Row,
    apart,
    at_most,
    clicks_on,
    compiled,
    definition_of,
    each_timed,
    faster,
    same,
    sequence,
    show,
    timed,
)
from benchmarks.peers.solvers import CadicalOnClauses
from catalog.product.compiling import engine_model
from engine import Choice, compile_model

# For each model: its files, of which d4 gets the first, and how many times d4's time its compile may take.
_MODELS = {
    "financial-services": (["dimacs", "uvl"], 1),
    "ecos-ea2468": (["dimacs"], 10),
    "automotive2": (["dimacs", "uvl"], 1),
}
_RUNS, _CLICKS = 3, 9


def _cnf(model: str) -> CNF:
    return CNF(from_file=str(MODELS / f"{model}.dimacs"))


def _d4(cnf: CNF) -> tuple[float, int]:
    import py_d4

    seconds, result = timed(lambda: py_d4.Solver(cnf.clauses, cnf.nv).compile())
    return seconds, int(result.count([]))


def _ours(file: str) -> tuple[float, object]:
    model = engine_model(definition_of(file))
    seconds, result = timed(lambda: compile_model(model))
    return seconds, result.answer().count


def compiling() -> Iterator[Row]:
    """Each run has a process of its own, so that none finds what an earlier one worked out."""
    for model, (suffixes, times) in _MODELS.items():
        cnf, files = _cnf(model), [f"{model}.{suffix}" for suffix in suffixes]
        try:
            works: list[Callable[[], tuple[float, object]]]
            works = [partial(_d4, cnf), *(partial(_ours, file) for file in files)]
            runs = [[apart(work) for work in works] for _ in range(_RUNS)]
        except DidNotFinish as cause:
            yield Row(f"Compiling {model}", "", f"a compiler {cause}", "", None)
            continue
        theirs, *ours = (statistics.median(seconds for seconds, _ in own) for own in zip(*runs, strict=True))
        same([count for _, count in runs[0][1:]], [runs[0][0][1]] * len(files), "d4")
        for file, seconds in zip(files, ours, strict=True):
            yield at_most(f"Compiling {file}", seconds, "d4", theirs, times)


def _literals(changes: list[int], wanted: int | None = None) -> set[int]:
    """Leaf 2i is variable i + 1 being false, and the next one its being true."""
    leaves = (leaf for leaf, own in enumerate(changes) if (own >= 0 if wanted is None else own == wanted))
    return {leaf // 2 + 1 if leaf % 2 else -(leaf // 2 + 1) for leaf in leaves}


def _some_clicks(file: str) -> list[Click]:
    """Evenly spaced among those of whole customers, as the peer takes seconds for each."""
    clicks = sequence(compiled(file), 0)
    if len(clicks) < 10 * _CLICKS:
        clicks = clicks_on(compiled(file))
    return [clicks[(2 * index + 1) * len(clicks) // (2 * _CLICKS)] for index in range(_CLICKS)]


def _states(model: str) -> Row:
    built, clicks, cnf = compiled(f"{model}.dimacs"), _some_clicks(f"{model}.dimacs"), _cnf(model)
    numbers = {name: number for number, name in enumerate(built.space, 1)}
    peer = CadicalOnClauses(cnf.nv, cnf.clauses, _literals(built.answer().changes))
    asked = [[numbers[own.characteristic] * (1 if own.cell.holds("true") else -1) for own in click] for click in clicks]
    theirs, found = each_timed(peer.open_literals, asked)
    ours, answers = each_timed(lambda choices: built.answer(choices).changes, clicks)
    same([_literals(changes, 0) for changes in answers], found, "CaDiCaL")
    work = f"States and changes, {model}, median"
    return faster(work, statistics.median(ours), "CaDiCaL", statistics.median(theirs), 20)


def states() -> Iterator[Row]:
    return map(_states, _MODELS)


def on_sat() -> Iterator[Row]:
    """A model that has a diagram, so that every answer can be checked."""
    file = "financial-services.dimacs"
    diagram, sat = compiled(file), compile_model(engine_model(definition_of(file)), budget=1)
    variant = diagram.answer(sequence(diagram, 0)[-1]).finish() or {}
    everything = [Choice.of(name, value) for name, value in variant.items()]
    questions = {
        f"all {len(everything)} choices at once": [everything],
        "each of them as a click, median": [everything[:count] for count in range(1, len(everything))],
    }
    for work, clicks in questions.items():
        times, answers = each_timed(lambda choices: sat.answer(choices).changes, clicks)
        same([diagram.answer(choices).changes for choices in clicks], answers, "SAT")
        yield Row(
            f"On SAT, financial-services, {work}",
            show(statistics.median(times)),
            f"the slowest: {show(max(times))}",
            "",
            None,
        )
