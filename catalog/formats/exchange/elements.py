"""An XML document as elements that know their line, with entities off."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from xml.parsers import expat

from catalog.syntax import limits
from catalog.syntax.problems import ModelError, refuse

_UNREAD = "its XML declares entities or an encoding that are not read"


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.texts)


class _Started(Exception):
    """Holds the first element's tag."""


def root_tag(data: bytes) -> str:
    """Blank if the document is damaged before that."""

    def start(tag: str, attributes: dict[str, str]) -> None:
        raise _Started(tag)

    try:
        with suppress(ModelError):
            _parse("", _parser("", start), data)
    except _Started as started:
        return str(started)
    return ""


def check_element_count(source: str, data: bytes) -> None:
    if data.count(b"<") - data.count(b"</") > limits.XML_ELEMENTS:
        refuse(source, f"it has more than {limits.XML_ELEMENTS:,} XML elements")


def elements_of(source: str, data: bytes) -> Element:
    """The root."""
    check_element_count(source, data)
    opened = [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(opened) > limits.XML_DEPTH:
            refuse(source, f"its XML nests more than {limits.XML_DEPTH:,} deep", parser.CurrentLineNumber)
        opened[-1].children.append(element := Element(tag, attributes, parser.CurrentLineNumber))
        opened.append(element)

    def hear(text: str) -> None:
        if not opened[-1].children:
            opened[-1].texts.append(text)

    parser = _parser(source, start)
    parser.EndElementHandler = lambda tag: opened.pop()
    parser.CharacterDataHandler = hear
    _parse(source, parser, data)
    return opened[0].children[0]


def _parser(source: str, start: Callable[[str, dict[str, str]], None]) -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EntityDeclHandler = lambda *_: refuse(source, _UNREAD)
    parser.SkippedEntityHandler = lambda *_: refuse(source, _UNREAD)
    return parser


def _parse(source: str, parser: expat.XMLParserType, data: bytes) -> None:
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        refuse(source, f"its XML is damaged: {error}")
    except (LookupError, ValueError):
        refuse(source, _UNREAD)
