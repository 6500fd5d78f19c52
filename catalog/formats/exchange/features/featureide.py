"""Read the XML of FeatureIDE: a featureModel, or an extendedFeatureModel with attributes."""

from decimal import Decimal, InvalidOperation

from catalog.formats.exchange.elements import Element, elements_of
from catalog.formats.exchange.features.product import product_of
from catalog.formats.exchange.features.tree import (
    Attribute,
    Constraint,
    Feature,
    FeatureModel,
    Group,
    GroupKind,
    Operation,
    Operator,
    Proposition,
)
from catalog.product.definition import Definition
from catalog.syntax.problems import Log, Unreadable, refuse
from catalog.syntax.text import prose, quote

ROOTS = ("featureModel", "extendedFeatureModel")
_FEATURES = ("and", "or", "alt", "feature")
_OPERATORS: dict[str, Operator] = {
    "not": "not",
    "conj": "and",
    "disj": "or",
    "imp": "implies",
    "eq": "iff",
    "atmost1": "at most one",
}
_OPERAND_COUNTS = {"not": 1, "imp": 2, "eq": 2}
_EXPONENTS = 400  # past those of any double
# What only FeatureIDE's editor and generators use.
_LAYOUT = ("properties", "property", "graphics", "calculations", "comments", "featureOrder", "tags")


def read_featureide(source: str, data: bytes, log: Log) -> Definition:
    reader = _Reader(source, log)
    for part in elements_of(source, data).children:
        if part.tag == "struct":
            for element in reader.children(part, _FEATURES):
                reader.feature(element, None)
        elif part.tag == "constraints":
            for element in reader.children(part, ("rule",)):
                reader.rule(element)
        elif part.tag == "imports" and part.children:
            refuse(source, "imports of other models are not read; put their features into this file", part.line)
        elif part.tag not in _LAYOUT:
            log.note(source, f"skipped <{part.tag}>", part.line)
    log.check()
    if not reader.model.features:
        refuse(source, "it has no features; FeatureIDE lists them in a <struct>")
    return product_of(source, reader.model, log)


class _Reader:
    def __init__(self, source: str, log: Log) -> None:
        self.source, self.log, self.model = source, log, FeatureModel()

    def children(self, element: Element, tags: tuple[str, ...]) -> list[Element]:
        """An unknown element is refused, since it might change what the model allows."""
        for child in element.children:
            if child.tag not in tags and child.tag not in _LAYOUT:
                refuse(self.source, f"<{child.tag}> is not read inside <{element.tag}>", child.line)
        return [child for child in element.children if child.tag in tags]

    def feature(self, element: Element, parent: Feature | None) -> Feature:
        try:
            feature = self.model.declare(element.attributes.get("name", ""), element.line, parent)
        except Unreadable as error:
            refuse(self.source, str(error), element.line)
        with self.log.at(self.source, element.line):
            feature.abstract = _flag(element, "abstract")
            feature.hidden |= _flag(element, "hidden")
        for child in self.children(element, (*_FEATURES, "description", "attribute")):
            with self.log.at(self.source, child.line):
                if child.tag == "description":
                    feature.description = _description(child)
                elif child.tag != "attribute":
                    _group(feature, _kind(element, child)).features.append(self.feature(child, feature))
                elif child.attributes.get("value", "").strip():
                    feature.attributes.append(_attribute(child))
        return feature

    def rule(self, element: Element) -> None:
        children = self.children(element, (*_OPERATORS, "var", "description"))
        formulas = [child for child in children if child.tag != "description"]
        with self.log.at(self.source, element.line):
            if len(formulas) != 1:
                raise Unreadable(f"a <rule> holds one formula, and this one holds {len(formulas)}")
            description = "\n".join(_description(child) for child in children if child.tag == "description")
            self.model.constrain(Constraint(self._proposition(formulas[0]), element.line, description))

    def _proposition(self, top: Element) -> Proposition:
        """Without recursion, since FeatureIDE writes a long “or” as pairs inside pairs."""
        elements = [top]
        for element in elements:
            elements += self.children(element, () if element.tag == "var" else (*_OPERATORS, "var"))
        read: dict[Element, Proposition] = {}
        for element in reversed(elements):
            operands = tuple(read.pop(child) for child in element.children if child in read)
            if element.tag == "var":
                read[element] = element.text
            elif operands and len(operands) == _OPERAND_COUNTS.get(element.tag, len(operands)):
                read[element] = Operation(_OPERATORS[element.tag], operands)
            else:
                wanted = _OPERAND_COUNTS.get(element.tag, "1 or more")
                raise Unreadable(f"the <{element.tag}> on line {element.line} has {len(operands)} parts, not {wanted}")
        return read[top]


def _flag(element: Element, name: str) -> bool:
    if (text := element.attributes.get(name, "false")) not in ("true", "false"):
        raise Unreadable(f"{name} is true or false, not {quote(text)}")
    return text == "true"


def _kind(parent: Element, child: Element) -> GroupKind:
    """FeatureIDE may leave `mandatory` on the features of an or-group or alternative, where it means nothing."""
    if parent.tag in ("or", "alt"):
        return "counted" if parent.tag == "or" else "alternative"
    return "mandatory" if _flag(child, "mandatory") else "optional"


def _group(parent: Feature, kind: GroupKind) -> Group:
    """The group that the next child joins, so that the children keep their order."""
    if not parent.groups or parent.groups[-1].kind != kind:
        parent.groups.append(Group(kind))
    return parent.groups[-1]


def _description(element: Element) -> str:
    return prose("\n".join(text.strip() for text in element.text.splitlines()))


def _attribute(element: Element) -> Attribute:
    name, text, unit = (element.attributes.get(key, "").strip() for key in ("name", "value", "unit"))
    if element.attributes.get("type") not in ("long", "double"):
        return Attribute(name, text, unit)
    try:
        if (number := Decimal(text)).is_finite() and abs(number.adjusted()) < _EXPONENTS:
            return Attribute(name, number, unit)
    except InvalidOperation:
        pass
    raise Unreadable(f"the attribute {quote(name)} is a number, and {quote(text)} is none")
