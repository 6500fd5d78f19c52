"""Running out of space or time is a typed result, never a guess."""

import math
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OverBudget(Exception):
    """A diagram grew past the size it was allowed. `source` names its table or rule, where it was one's."""

    source = ""


class FormulaError(ValueError):
    """A formula cannot be answered exactly. `source` names the rule or table that uses it."""

    source = ""


class DivisionByZero(FormulaError):
    """`example` holds the values that matter of a variant that reaches it."""

    def __init__(self, example: Mapping[str, Any]) -> None:
        super().__init__("it divides by zero")
        self.example = example


class blamed_on:
    """Names the source of an error raised in the block. As a class it is quick enough for each of many rules."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is not None and isinstance(error, OverBudget | FormulaError):
            error.source = error.source or self._name


class OutOfTime(Exception):
    """The work inside `time_limit` was not done in time."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Make engine calls in this block raise `OutOfTime` after `seconds`. An inner limit never extends an outer one."""
    token = _deadline.set(min(_deadline.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    if time.monotonic() > _deadline.get():
        raise OutOfTime("no answer was found within the time limit")
