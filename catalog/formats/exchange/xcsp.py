"""Read XCSP 2.1 with `supports` and `conflicts` relations."""

import re
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from catalog.formats.exchange.elements import check_element_count
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import Log, Unreadable, refuse
from catalog.syntax.text import fold, line, quote
from engine.cells import Cell
from engine.tables import Table

_PARTS = ("presentation", "domains", "variables", "relations", "predicates", "functions", "constraints")
_INTEGER = r"[-+]?[0-9]{1,18}"


def read_xcsp(source: str, data: bytes, log: Log) -> Definition:
    check_element_count(source, data)
    try:
        root = ElementTree.fromstring(data)
    except ParseError as error:
        refuse(source, f"its XML is damaged: {error}")
    except (DefusedXmlException, LookupError, ValueError):
        refuse(source, "its XML declares entities or an encoding that are not read")
    if root.tag != "instance" or root.find("variables/variable") is None:
        refuse(source, "it is not XCSP 2.1, an <instance> with <variables>, nor FeatureIDE's <featureModel>")
    if root.find(".//quantification") is not None:
        refuse(source, "it has a <quantification>; quantified problems are not read")
    for part in (part for part in root if part.tag not in _PARTS):
        log.note(source, f"skipped <{part.tag}>")
    definition = Definition()
    vocabulary = Vocabulary(definition)
    domains = {element.get("name"): element for element in root.iter("domain")}
    for variable in root.iter("variable"):
        with log.at(f"{source}, variable {variable.get('name')}"):
            terms = vocabulary.add(CharacteristicDef(_name(variable)))
            if not (values := _values(domains.get(variable.get("domain"), Element("domain")))):
                raise Unreadable(f"its domain {variable.get('domain')} is missing or empty")
            log.add_cells(source, len(values))
            for value in values:
                terms.add(line(value))
    log.check()
    relations = {element.get("name"): element for element in root.iter("relation")}
    names = set()
    for constraint in root.iter("constraint"):
        place = f"{source}, constraint {constraint.get('name')}"
        log.add_sheets(source, 1)
        with log.at(place):
            if fold(name := _name(constraint)) in names:
                raise Unreadable("two constraints have this name")
            names.add(fold(name))
            if (relation := relations.get(reference := constraint.get("reference", ""))) is None:
                kind = "the global constraint" if reference.startswith("global:") else "the predicate or function"
                raise Unreadable(f"it uses {kind} {reference}; only supports and conflicts relations are read")
            scope = [vocabulary[name].characteristic for name in constraint.get("scope", "").split()]
            definition.tables.append(_table(name, scope, relation, place, log))
    log.check()
    return definition


def _name(element: Element) -> str:
    if not (name := line(element.get("name", ""))):
        raise Unreadable("it has no name")
    return name


def _abridged(element: Element) -> str:
    """A domain or relation as text, whether or not its values are written as elements."""
    parts = [element.text or ""]
    for child in element:
        if child.tag == "interval" and element.tag == "domain":
            bounds = [child.get(side, "").strip() for side in ("min", "max")]
            if not all(re.fullmatch(_INTEGER, bound) for bound in bounds):
                raise Unreadable("an <interval> needs whole numbers as its min and max")
            parts.append("..".join(bounds))
        elif child.tag == "tuple" and element.tag == "relation":
            parts.append(_abridged(child) + "|")
        elif child.tag == "i":
            parts.append(child.text or "")
        else:
            raise Unreadable(f"<{child.tag}> is not read inside <{element.tag}>")
        parts.append(child.tail or "")
    return " ".join(parts)


def _number(word: str) -> int | str:
    """+1, 01 and 1 are one value."""
    return int(word) if re.fullmatch(_INTEGER, word) else word


def _values(domain: Element) -> list[str]:
    values: list[str] = []
    for word in _abridged(domain).split():
        span = re.fullmatch(rf"({_INTEGER})\.\.({_INTEGER})", word)
        if span is None and ".." in word:
            raise Unreadable(f"{quote(word)} is not a range of whole numbers")
        more = range(int(span[1]), int(span[2]) + 1) if span else [word]
        if len(values) + len(more) > limits.VALUES:
            raise Unreadable(f"it has more than {limits.VALUES:,} values")
        values += map(str, more)
    return values


def _table(name: str, scope: list[CharacteristicDef], relation: Element, place: str, log: Log) -> Table:
    semantics, columns = relation.get("semantics"), [characteristic.name for characteristic in scope]
    if semantics not in ("supports", "conflicts"):
        raise Unreadable(f"its relation is {semantics}; only supports and conflicts relations are read")
    if not 0 < len(set(columns)) == len(columns) <= limits.COLUMNS:
        raise Unreadable(f"its scope must name from 1 to {limits.COLUMNS} distinct variables")
    text = _abridged(relation)
    log.add_cells(place, (text.count("|") + 1) * len(scope))
    rows = [row for part in text.split("|") if (row := part.split())]
    if odd := next((row for row in rows if len(row) != len(scope)), None):
        raise Unreadable(f"the tuple {quote(' '.join(odd))} does not have {len(scope)} values")
    if relation.get("nbTuples", str(len(rows))) != str(len(rows)):
        raise Unreadable(f"its relation announces {relation.get('nbTuples')} tuples and holds {len(rows)}")
    codes = np.empty((len(rows), len(scope)), np.int32)
    for j, characteristic in enumerate(scope):
        index = {str(value.member): code for code, value in enumerate(characteristic.values)}
        by_number = {_number(word): code for word, code in index.items()}
        index |= {word: by_number.get(_number(word), -1) for word in {row[j] for row in rows} - index.keys()}
        codes[:, j] = [index[row[j]] for row in rows]
    # Constraints over different domains may share a relation, so a tuple outside them is legal and means nothing.
    inside = (codes >= 0).all(axis=1)
    if not inside.all():
        log.note(place, f"skipped {int((~inside).sum())} tuples with values outside their variables' domains")
    cells = [[Cell.of(value.member) for value in characteristic.values] for characteristic in scope]
    return Table.coded(name, columns, cells, codes[inside], negative=semantics == "conflicts")
