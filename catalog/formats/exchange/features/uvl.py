"""Read the Universal Variability Language: its Boolean level, with group cardinalities and attributes."""

from typing import NamedTuple

from catalog.formats.exchange.features.product import product_of
from catalog.formats.exchange.features.tree import Constraint, Feature, FeatureModel, Group, GroupKind
from catalog.formats.exchange.features.uvl_attributes import read_attributes
from catalog.formats.exchange.features.uvl_constraints import read_constraint
from catalog.formats.exchange.features.uvl_lines import Line, lines_of, other_level
from catalog.formats.files.encoding import decode
from catalog.product.definition import Definition
from catalog.syntax.problems import Log, Unreadable, refuse
from catalog.syntax.text import quote

_SECTIONS = ("namespace", "include", "imports", "features", "constraints")
_GROUPS: dict[str, GroupKind] = {
    "mandatory": "mandatory",
    "optional": "optional",
    "alternative": "alternative",
    "or": "counted",
}
_TYPES = ("Boolean", "Integer", "Real", "String")
_LEVELS_READ = ("Boolean", "Boolean.*", "Boolean.group-cardinality")


def read_uvl(source: str, data: bytes, log: Log) -> Definition:
    reader = _Reader(source)
    for line in lines_of(source, decode(source, data, log), log):
        try:
            reader.read(line)
        except Unreadable as error:
            refuse(source, str(error), line.number)
    reader.close_down_to(0)
    if not reader.model.features:
        refuse(source, "it has no features; UVL lists them, indented, under a line “features”")
    return product_of(source, reader.model, log)


class _Open(NamedTuple):
    """A line that others may still be indented under: a feature, or one of its groups."""

    line: Line
    feature: Feature
    group: Group | None = None


class _Reader:
    def __init__(self, source: str) -> None:
        self.source, self.model = source, FeatureModel()
        self._section = ""
        self._margin = 0
        self._open: list[_Open] = []

    def read(self, line: Line) -> None:
        if not self._section or line.indent <= self._margin:
            self._start_section(line)
        elif self._section == "features":
            self._read_tree(line)
        elif self._section == "constraints":
            self.model.constrain(Constraint(read_constraint(line), line.number))
        elif self._section == "include":
            _check_level(line)
        elif self._section == "imports":
            raise Unreadable("imports of other models are not read; put their features into this file")
        line.expect("")

    def _start_section(self, line: Line) -> None:
        if line.peek().text not in _SECTIONS:
            line.fail(f"{', '.join(_SECTIONS[:-1])} or {_SECTIONS[-1]} at the start of a line")
        self._section, self._margin = line.take().text, line.indent
        self.close_down_to(0)
        if self._section == "namespace":
            line.name("the name of the namespace")
            while line.skip("."):
                line.name("the name of the namespace")

    def close_down_to(self, indent: int) -> int:
        """Returns the indent of the outermost line that this closes, or else `indent`."""
        last = indent
        while self._open and self._open[-1].line.indent >= indent:
            line, feature, group = self._open.pop()
            if group and not group.features:
                refuse(
                    self.source, f"this group of {quote(feature.name)} has no features indented under it", line.number
                )
            last = line.indent
        return last

    def _read_tree(self, line: Line) -> None:
        if self.close_down_to(line.indent) != line.indent:
            raise Unreadable("its indentation matches no line above it; mind that a tab counts as 8 spaces")
        if not self._open:
            self._open.append(_Open(line, self._feature(line, None)))
            return
        _, parent, group = self._open[-1]
        if group:
            group.features.append(self._feature(line, parent))
            self._open.append(_Open(line, group.features[-1]))
        else:
            parent.groups.append(_group(line, parent))
            self._open.append(_Open(line, parent, parent.groups[-1]))

    def _feature(self, line: Line, parent: Feature | None) -> Feature:
        if line.peek().text in _GROUPS:
            line.fail("a feature, since a group stands directly under one")
        is_typed = line.peek().text in _TYPES and line.peek(1).kind in ("word", "quoted")
        if is_typed and (kind := line.take().text) != "Boolean":
            raise other_level(f"a feature of type {kind}", "Type level")
        feature = self.model.declare(line.name("the name of a feature"), line.number, parent)
        if line.peek().kind == ".":
            raise Unreadable("a name with a point refers to imports, which are not read; else put it in double quotes")
        if line.peek().text in ("cardinality", "["):
            raise other_level("a feature cardinality", "Arithmetic level with feature cardinalities")
        if line.skip("{"):
            read_attributes(line, feature, self.model)
        if line.peek().text:
            line.fail("the end of the line (a name with spaces or signs needs double quotes)")
        return feature


def _group(line: Line, parent: Feature) -> Group:
    if line.peek().text in _GROUPS:
        return Group(_GROUPS[line.take().text])
    if not line.skip("["):
        line.fail(f"mandatory, optional, alternative, or, or a cardinality such as [1..2] under {quote(parent.name)}")
    least = _count(line)
    most: int | None = least
    if line.skip(".."):
        most = None if line.skip("*") else _count(line)
    line.expect("]")
    if most is not None and most < least:
        raise Unreadable(f"the cardinality [{least}..{most}] ends below its start")
    return Group("counted", least, most)


def _count(line: Line) -> int:
    text = line.peek().text
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        line.fail("a number of features")
    return int(line.take().text)


def _check_level(line: Line) -> None:
    level = "".join(iter(lambda: line.take().text, ""))
    if level.startswith(("Arithmetic", "Type")):
        raise other_level(f"including {quote(level)}", f"{'Type' if level.startswith('Type') else 'Arithmetic'} level")
    if level not in _LEVELS_READ:
        raise Unreadable(f"UVL has no language level {quote(level)}")
