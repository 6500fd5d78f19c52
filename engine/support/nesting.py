"""Recursion of any depth, with generators on a stack in place of calls."""

from collections.abc import Callable, Generator
from typing import TypeVar

Problem = TypeVar("Problem")
Result = TypeVar("Result")


def solved(solve: Callable[[Problem], Generator[Problem, Result, Result]], problem: Problem) -> Result:
    """`solve` yields each smaller problem, and is sent its result, which is never `None`."""
    stack = [solve(problem)]
    result: Result | None = None
    while stack:
        try:
            smaller = next(stack[-1]) if result is None else stack[-1].send(result)
        except StopIteration as done:
            stack.pop()
            result = done.value
        else:
            stack.append(solve(smaller))
            result = None
    assert result is not None
    return result
