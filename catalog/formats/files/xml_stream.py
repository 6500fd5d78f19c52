"""XML read as a stream, with entities off and without regard to namespaces."""

from collections.abc import Iterable
from functools import partial
from typing import IO, Any
from xml.parsers import expat

from catalog.syntax import limits
from catalog.syntax.problems import Unreadable

_CHUNK = 1 << 18
_MAX_TAG_BYTES = 1 << 22
_MAX_DEPTH = 100


class XmlReader:
    """A subclass defines `open_NAME(attributes)` and `close_NAME()` for the elements that matter to it.

    Text is collected only between `listen()` and `heard()`. An element in `ignored` is skipped with all that it holds.
    """

    ignored: frozenset[str] = frozenset()

    def read(self, stream: IO[bytes]) -> None:
        self.read_chunks(iter(partial(stream.read, _CHUNK), b""))

    def read_chunks(self, chunks: Iterable[bytes]) -> None:
        """Each chunk is parsed before the next is taken."""
        self._text: list[str] | None = None
        self._length = 0
        handlers: dict[str, tuple[Any, Any]] = {}
        closers: list[Any] = []

        def start(name: str, attributes: dict[str, str]) -> None:
            try:
                opener, closer = handlers[name]
            except KeyError:
                local = name.rpartition(":")[2].replace("-", "_")
                opener, closer = getattr(self, "open_" + local, None), getattr(self, "close_" + local, None)
                if local in self.ignored:
                    opener, closer = ignore, None
                if len(handlers) < 1000:
                    handlers[name] = opener, closer
            closers.append(closer)
            if opener:
                opener(attributes)

        def end(name: str) -> None:
            if closer := closers.pop():
                closer()

        def ignore(attributes: dict[str, str]) -> None:
            depth = len(closers)

            def end_ignored(name: str) -> None:
                closers.pop()
                if len(closers) < depth:
                    handle(start, end, self.hear)

            handle(lambda name, attributes: closers.append(None), end_ignored, lambda text: None)

        def handle(*own: Any) -> None:
            parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = own

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        handle(start, end, self.hear)
        self._parser, self._closers, self._fed = parser, closers, 0
        try:
            for chunk in chunks:
                self._fed += len(chunk)
                parser.Parse(chunk, False)
                if self.bytes_ahead > _MAX_TAG_BYTES or len(closers) > _MAX_DEPTH:
                    raise Unreadable("its XML has an element far too large or too deep for a spreadsheet")
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise Unreadable(f"its XML is damaged: {error}") from None

    @property
    def bytes_ahead(self) -> int:
        """How much has been taken but not parsed. Within a handler, that includes its own tag."""
        return self._fed - self._parser.CurrentByteIndex

    @property
    def is_outside(self) -> bool:
        """Whether elements are open, but none that has a `close_NAME`."""
        return bool(self._closers) and not any(self._closers)

    def listen(self) -> None:
        self._text, self._length = [], 0

    def hear(self, text: str) -> None:
        if self._text is not None:
            self._length += len(text)
            if self._length > 8 * limits.CELL_LENGTH:
                raise Unreadable(f"a cell is longer than {limits.CELL_LENGTH:,} characters")
            self._text.append(text)

    def heard(self) -> str:
        text, self._text = "".join(self._text or ()), None
        return text


def local(attributes: dict[str, str]) -> dict[str, str]:
    """Attributes without their namespace prefixes; of two with one name, the first counts."""
    return {name.rpartition(":")[2]: value for name, value in reversed(attributes.items())}


def _refuse_doctype(*_: object) -> None:
    raise Unreadable("its XML declares a document type or entities, which are not read")
