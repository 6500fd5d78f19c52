"""Running out of space or time is a typed result, never a guess."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OverBudget(Exception):
    """A diagram grew past the size it was allowed."""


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
