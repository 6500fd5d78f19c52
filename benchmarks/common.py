"""Models, seeded clicks, timing and reporting."""

import io
import multiprocessing
import os
import random
import resource
import statistics
import subprocess
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from catalog.formats.reading import load, read_model
from catalog.product.compiling import engine_model
from catalog.product.definition import Definition
from catalog.syntax.problems import Log
from engine import Choice, compile_model
from engine.compiled import CompiledModel

T = TypeVar("T")
MODELS = Path(os.environ.get("BENCH_MODELS") or Path(__file__).parent.parent.parent / "shared/models").resolve()
TITLES = {"megane.xml": "Megane", "renault-big.xml": "Renault big"}
RELEASE = "9405c51"
PEER_SECONDS, PEER_BYTES = 120, 20 * 2**30

Click = list[Choice]


@cache
def definition_of(name: str) -> Definition:
    return read_model(*load(MODELS / name), Log())


@cache
def compiled(name: str) -> CompiledModel:
    return compile_model(engine_model(definition_of(name)))


@contextmanager
def last_release() -> Iterator[Path]:
    """A folder with its files, taken from git."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=Path(__file__).parent.parent)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        yield Path(folder)


def sequence(model: CompiledModel, seed: int) -> list[Click]:
    """One customer: choose a random available value of a random open characteristic, until one variant is left."""
    rng, clicks, choices = random.Random(seed), [], list[Choice]()
    names = rng.sample(list(model.space), len(model.space))
    answer = model.answer()
    for name in names:
        if values := [state.value for state in answer.values(name) if state.state == "available" and state.value]:
            choices = [*choices, Choice.of(name, rng.choice(values))]
            clicks.append(choices)
            answer = model.answer(choices)
    return clicks


def clicks_on(model: CompiledModel, customers: int = 10) -> list[Click]:
    return [click for seed in range(customers) for click in sequence(model, seed)]


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def median_time(work: Callable[[], object], repeats: int = 3) -> float:
    return statistics.median(timed(work)[0] for _ in range(repeats))


def each_timed(work: Callable[[T], Any], questions: Iterable[T]) -> tuple[list[float], list[Any]]:
    """The time and the answer for each question."""
    runs = [timed(lambda question=question: work(question)) for question in questions]  # type: ignore[misc]
    return [seconds for seconds, _ in runs], [answer for _, answer in runs]


class DidNotFinish(Exception):
    """A peer is missing, ran out of time or memory, or crashed."""


def apart(work: Callable[[], T], seconds: float = PEER_SECONDS) -> T:
    """Run a peer in a process of its own, within limits, and without its chatter."""
    receiver, sender = multiprocessing.Pipe(False)

    def child() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        try:
            sender.send((work(), None))
        except ImportError:
            sender.send((None, "is not installed"))
        except MemoryError:
            sender.send((None, f"ran out of {PEER_BYTES // 2**30} GB"))
        except Exception as error:
            sender.send((None, f"failed with {error!r:.200}"))

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    sender.close()
    try:
        result, failure = receiver.recv() if receiver.poll(seconds) else (None, f"did not finish in {seconds} s")
    except EOFError:
        process.join()
        result, failure = None, f"aborted with signal {-(process.exitcode or 0)} within {PEER_BYTES // 2**30} GB"
    process.kill()
    process.join()
    if failure:
        raise DidNotFinish(failure)
    return result  # type: ignore[return-value]


def show(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


@dataclass
class Row:
    """One line of the report. `met` is `None` where there is nothing to judge."""

    work: str
    ours: str
    against: str
    target: str
    met: bool | None

    def __str__(self) -> str:
        verdict = {True: "met", False: "**missed**", None: "–"}[self.met]
        return f"| {self.work} | {self.ours} | {self.against} | {self.target} | {verdict} |"


def faster(work: str, ours: float, peer: str, theirs: float, times: float) -> Row:
    target = "faster" if times == 1 else f"{times:g}× faster"
    return Row(work, show(ours), f"{peer}: {show(theirs)} (**{theirs / ours:,.1f}×**)", target, theirs / ours >= times)


def faster_clicks(work: str, ours: Sequence[float], peer: str, theirs: Sequence[float], times: float) -> Row:
    """Judged by the median. The mean, which is the time for whole sequences of clicks, is shown beside it."""
    row = faster(f"{work}, median", statistics.median(ours), peer, statistics.median(theirs), times)
    row.ours += f"; mean {show(statistics.mean(ours))}"
    row.against += f"; mean {show(statistics.mean(theirs))}"
    return row


def at_most(work: str, ours: float, other: str, base: float, times: float, unit: Callable[[float], str] = show) -> Row:
    return Row(
        work,
        unit(ours),
        f"{other}: {unit(base)} (**{ours / base:.2f}×**)",
        f"at most {times:.2g}×",
        ours <= times * base,
    )


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.1f} MB"


def same(ours: Sequence[Any], theirs: Sequence[Any], peer: str) -> None:
    if list(ours) != list(theirs):
        raise AssertionError(f"{peer} gives other answers than the engine")
