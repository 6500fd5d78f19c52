"""The text of a UVL file as lines of tokens. Inside brackets a line goes on, and comments count as spaces."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from catalog.syntax.problems import Log, Unreadable, refuse
from catalog.syntax.text import quote

_TAB = 8
_MOST_IN_A_LINE = 1_000_000
_IN_A_WORD = r"[\w#§%?\\';]"
_KINDS = {
    "end": r"\n(?:\s*\n)?",
    "comment": r"//[^\n]*|/\*.*?\*/",
    "unclosed": r"/\*",
    "number": rf"-?(?:[0-9]*\.[0-9]+|[0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?(?!{_IN_A_WORD})",
    "word": rf"\w{_IN_A_WORD}*",
    "quoted": r'"[^"\n]*"',
    "text": r"'[^'\n]*'",
    "sign": r"<=>|=>|[=!<>]=|\.\.|[-+*/<>!&|,.(){}\[\]]",
    "stray": r"\S",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()), re.S)
_INDENT = re.compile(r"[^\S\n]*")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    """A sign is its own kind."""

    kind: str
    text: str

    @property
    def content(self) -> str:
        return self.text[1:-1] if self.kind in ("quoted", "text") else self.text


_END = Token("end", "")


class Line:
    """Its tokens are taken from left to right."""

    def __init__(self, number: int, indent: int, tokens: list[Token]) -> None:
        self.number, self.indent = number, indent
        self._left = tokens[::-1]

    def peek(self, ahead: int = 0) -> Token:
        return self._left[-1 - ahead] if ahead < len(self._left) else _END

    def take(self) -> Token:
        return self._left.pop() if self._left else _END

    def skip(self, text: str) -> bool:
        """Take this sign or keyword, if it is next."""
        if found := self.peek().text == text:
            self.take()
        return found

    def expect(self, text: str) -> None:
        if not self.skip(text):
            self.fail(text or "the end of the line")

    def name(self, of: str) -> str:
        if self.peek().kind not in ("word", "quoted"):
            self.fail(of)
        return self.take().content

    def fail(self, expected: str) -> NoReturn:
        found = f"not {quote(self.peek().text)}" if self._left else "but the line ends"
        raise Unreadable(f"expected {expected}, {found}")


def other_level(what: str, level: str) -> Unreadable:
    return Unreadable(f"{what} needs UVL's {level}; only the Boolean level with group cardinalities is read")


def lines_of(source: str, text: str, log: Log) -> Iterator[Line]:
    text = text.replace("\r\n", "\n").replace("\r", "\n") + "\n"
    tokens: list[Token] = []
    opened: list[tuple[str, int]] = []
    number = first = 1
    start = 0
    for match in _TOKEN.finditer(text):
        kind, written = match.lastgroup or "", match[0]
        if kind in ("end", "comment"):
            number += written.count("\n")
            if kind == "end" and not opened:
                if tokens:
                    log.add_cells(source, len(tokens))
                    yield Line(first, _indent(text, start), tokens)
                tokens, start = [], match.end()
            continue
        if kind in ("unclosed", "stray"):
            refuse(source, _fault(written), number)
        if written in _CLOSING:
            opened.append((written, number))
        elif written in _CLOSING.values() and (not opened or _CLOSING[opened.pop()[0]] != written):
            refuse(source, f"this {written} closes nothing", number)
        if not tokens:
            first = number
        elif len(tokens) >= _MOST_IN_A_LINE:
            refuse(source, f"the line has more than {_MOST_IN_A_LINE:,} names and signs", first)
        tokens.append(Token(written if kind == "sign" else kind, written))
    if opened:
        refuse(source, f"this {opened[-1][0]} is never closed", opened[-1][1])


def _indent(text: str, start: int) -> int:
    spaces = _INDENT.match(text, start)
    return len(spaces[0].expandtabs(_TAB)) if spaces else 0


def _fault(written: str) -> str:
    if written == "/*":
        return "this comment is never closed"
    if written in "\"'":
        return "this quote is never closed"
    return f"{quote(written)} has no meaning here; put a name that holds it in double quotes"
