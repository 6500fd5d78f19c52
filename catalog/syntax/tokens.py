"""The tokens of a rule or formula, and how a mistake in one is pointed at."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import quote

QUOTED = re.compile(r'"(?:[^"]|"")*"|“[^”]*”')
_KINDS = {
    "iff": "<->|↔",
    "implies": "->|→",
    "operator": "<=|>=|!=|<>|==|[=<>≠≤≥]",
    "or": r'or(?![^\s("“])',
    "and": r'and(?![^\s("“])',
    "not": r'not(?![^\s("“])',
    "comma": "[,;]",
    "quoted": QUOTED.pattern,
    "word": r'(?:(?!->)[^\s(){},;"“=<>!≠≤≥→↔])+',
    "opening": "[({]",
    "closing": "[)}]",
    "stray": r"\S",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()), re.I)
_CLOSING = {"(": ")", "{": "}"}


class Token(NamedTuple):
    """A pair of brackets is one token, whose kind is the opening one."""

    kind: str
    start: int
    end: int
    inside: Sequence["Token"] = ()


class Mistake(Unreadable):
    """Its message already says where in the text it is."""


class Elsewhere(Unreadable):
    """The fault lies outside the text that met it, so each formula on the way passes it on as it is."""


def tokens_of(text: str, start: int, end: int, *, first_only: bool = False) -> list[Token]:
    levels: list[list[Token]] = [[]]
    opened: list[int] = []
    for match in _TOKEN.finditer(text, start, end):
        if match.lastgroup == "stray":
            raise syntax_error(text, match.start(), "a stray character or an open quote")
        if match.lastgroup == "opening":
            opened.append(match.start())
            levels.append([])
            if len(opened) > limits.RULE_NESTING:
                raise syntax_error(text, match.start(), f"parentheses nest more than {limits.RULE_NESTING} deep")
        elif match.lastgroup != "closing":
            levels[-1].append(Token(match.lastgroup or "", *match.span()))
        elif opened and _CLOSING[text[opened[-1]]] == match[0]:
            first, inside = opened.pop(), levels.pop()
            levels[-1].append(Token(text[first], first, match.end(), inside))
        else:
            raise syntax_error(text, match.start(), f"this {match[0]} closes nothing")
        if first_only and levels[0]:
            break
    if opened:
        raise syntax_error(text, end, f"expected {_CLOSING[text[opened[-1]]]}")
    return levels[0]


def unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"')


def syntax_error(text: str, position: int, cause: str) -> Mistake:
    return Mistake(f"syntax error: {cause}, at character {position + 1}: {_pointer(text, position)}")


@contextmanager
def pointing_at(text: str, position: int) -> Iterator[None]:
    try:
        yield
    except Mistake:
        raise
    except Unreadable as error:
        raise Mistake(f"at character {position + 1}, {error} ({_pointer(text, position)})") from error


def _pointer(text: str, position: int) -> str:
    return quote(f"{text[max(0, position - 35) : position]}▶{text[position : position + 35]}")
