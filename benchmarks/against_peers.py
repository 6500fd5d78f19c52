"""The engine against its peers, on the same clicks, with the answers compared."""

import random
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from benchmarks.common import (
    TITLES,
    Click,
    DidNotFinish,
    Row,
    apart,
    clicks_on,
    compiled,
    definition_of,
    each_timed,
    faster,
    faster_clicks,
    median_time,
    same,
    show,
    timed,
)
from benchmarks.peers.bdd import Bdd
from benchmarks.peers.cnf import FOR_COUNTING, FOR_SOLVING, Cnf
from benchmarks.peers.ddnnf import Ddnnife, d4
from benchmarks.peers.solvers import Cadical, Rc2
from benchmarks.peers.sql import Sql
from catalog.product.compiling import engine_model
from engine import Choice, compile_model

MEGANE = "megane.xml"


@cache
def cnf_of(name: str, encoding: str) -> Cnf:
    return Cnf(engine_model(definition_of(name)), encoding)


def _engine(name: str, clicks: list[Click]) -> tuple[list[float], list[set[int]]]:
    model = compiled(name)
    seconds, answers = each_timed(lambda choices: model.answer(choices).changes, clicks)
    return seconds, [{leaf for leaf, needed in enumerate(changes) if needed == 0} for changes in answers]


def cadical(name: str, clicks: list[Click]) -> tuple[list[float], str]:
    """Its times on the encoding that is fastest for it."""
    trial = {e: each_timed(Cadical(cnf_of(name, e)).open_leaves, clicks[: len(clicks) // 5])[0] for e in FOR_SOLVING}
    encoding = min(trial, key=lambda e: sum(trial[e]))
    seconds, answers = each_timed(Cadical(cnf_of(name, encoding)).open_leaves, clicks)
    same(_engine(name, clicks)[1], answers, "CaDiCaL")
    return seconds, f"CaDiCaL on {encoding}"


def states() -> Iterator[Row]:
    for name, title in TITLES.items():
        clicks = clicks_on(compiled(name))
        theirs, peer = cadical(name, clicks)
        yield faster_clicks(f"States and changes, {title}", _engine(name, clicks)[0], peer, theirs, 150)


def _peer_times(build: Callable[[], Any], clicks: list[Click]) -> list[tuple[float, set[int]]]:
    """A slow peer answers as many clicks as it can in 20 seconds, and is compared on those."""
    peer, runs = build(), list[tuple[float, set[int]]]()
    while len(runs) < len(clicks) and sum(seconds for seconds, _ in runs) < 20:
        runs.append(timed(partial(peer.valid_leaves, clicks[len(runs)])))
    return runs


def other_peers() -> Iterator[Row]:
    for name, title in TITLES.items():
        model, work = compiled(name), f"States and changes, {title}"
        clicks = clicks_on(model, 3)
        leaves = range(model.space.leaves)
        peers: dict[str, Callable[[], Any]] = {
            "BDD": partial(Bdd, model),
            "ddnnife": partial(Ddnnife, cnf_of(name, "our VDDs")),
            "SQL filtering": partial(Sql, model),
        }
        for peer, build in peers.items():
            try:
                times, answers = zip(*apart(partial(_peer_times, build, clicks)), strict=True)
            except DidNotFinish as cause:
                yield Row(work, "", f"{peer} {cause}", "faster", None)
                continue
            done = clicks[: len(times)]
            ours, expected = _engine(name, done)
            for found, click in zip(expected, done, strict=True):
                found -= {leaf for choice in click for leaf in leaves[model.space.slices[choice.characteristic]]}
            if peer == "SQL filtering":
                dead_ends = sum(found != offered for found, offered in zip(expected, answers, strict=True))
                peer += f", which offers a dead end on {dead_ends} of {len(done)} clicks"
                answers = tuple(found & offered for found, offered in zip(expected, answers, strict=True))
            same(expected, answers, peer)
            yield faster_clicks(work, ours, peer, times, 1)


def repairs() -> Iterator[Row]:
    model, rng = compiled(MEGANE), random.Random(0)
    questions = []
    for choices in clicks_on(model, 5):
        answer = model.answer(choices)
        blocked = [
            Choice.of(n, v.value) for n in model.space for v in answer.values(n) if v.state == "blocked" and v.value
        ]
        questions += [(choices, rng.choice(blocked))] if blocked else []
    whole, search = {}, {}
    for encoding in FOR_SOLVING:
        for solver in ("glucose3", "cadical195"):
            peer, rc2 = f"RC2 with {solver} on {encoding}", Rc2(cnf_of(MEGANE, encoding), solver)
            whole[peer], runs = each_timed(rc2.repairs, questions)
            search[peer] = [seconds for seconds, _ in runs]
            ours, found = each_timed(lambda question: model.repairs(*question), questions)
            same([{frozenset(repair.give_up) for repair in own} for own in found], [own for _, own in runs], "RC2")
    for work, times in ("All best repairs, Megane", whole), ("The same, not counting RC2's loading of clauses", search):
        peer = min(times, key=lambda name: sum(times[name]))
        yield faster_clicks(work, ours, peer, times[peer], 20)


def _d4(encoding: str) -> tuple[float, int]:
    model = engine_model(definition_of(MEGANE))
    seconds, result = timed(lambda: d4(Cnf(model, encoding)))
    return seconds, int(result.count([]))


def compiling() -> Iterator[Row]:
    work, model = "Compiling Megane from parsed tables", engine_model(definition_of(MEGANE))
    for encoding in FOR_COUNTING:
        ours = median_time(lambda: compile_model(model))
        try:
            theirs, count = apart(partial(_d4, encoding))
        except DidNotFinish as cause:
            yield Row(work, show(ours), f"d4 on {encoding} {cause}", "10× faster", None)
            continue
        same([compiled(MEGANE).answer().count], [count], "d4")
        yield faster(work, ours, f"d4 on {encoding}", theirs, 10)
