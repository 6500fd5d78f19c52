"""What stands in braces after a feature of UVL: attributes, and constraints."""

from collections.abc import Iterator
from decimal import Decimal

from catalog.formats.exchange.features.tree import Attribute, Constraint, Feature, FeatureModel
from catalog.formats.exchange.features.uvl_constraints import read_constraint
from catalog.formats.exchange.features.uvl_lines import Line
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import prose

_DESCRIPTIONS = ("description", "featuredescription__")


def read_attributes(line: Line, feature: Feature, model: FeatureModel) -> None:
    """The opening brace has been taken."""
    for name, value, _ in list(_attributes(line, model, 1)):
        if name in ("abstract", "hidden"):
            if value not in ("true", "false"):
                raise Unreadable(f"{name} is true or false")
            setattr(feature, name, value == "true")
        elif name.lower() in _DESCRIPTIONS and isinstance(value, str):
            feature.description = prose(value)
        # FeatureIDE marks the files that it writes with attributes in this way.
        elif name != "extended__":
            feature.attributes.append(Attribute(name, value))


def _each(line: Line, closing: str) -> Iterator[None]:
    """Stops at each element of a list, for the caller to take."""
    while not line.skip(closing):
        yield
        if line.peek().kind != closing and not line.skip(","):
            line.fail(f"a comma or {closing}")


def _attributes(line: Line, model: FeatureModel, depth: int) -> Iterator[Attribute]:
    for _ in _each(line, "}"):
        if line.skip("constraint"):
            model.constrain(Constraint(read_constraint(line), line.number))
        elif line.skip("constraints"):
            line.expect("[")
            for _ in _each(line, "]"):
                model.constrain(Constraint(read_constraint(line), line.number))
        else:
            name = line.name("the name of an attribute")
            yield Attribute(name, "true" if line.peek().kind in (",", "}") else _value(line, model, depth))


def _value(line: Line, model: FeatureModel, depth: int) -> Decimal | str | None:
    if depth > limits.RULE_NESTING:
        raise Unreadable(f"the attributes nest more than {limits.RULE_NESTING} deep")
    if line.skip("{"):
        list(_attributes(line, model, depth + 1))
        return None
    if line.skip("["):
        for _ in _each(line, "]"):
            _value(line, model, depth + 1)
        return None
    if line.peek().kind == "number":
        return Decimal(line.take().text)
    if line.peek().kind not in ("text", "quoted") and line.peek().text not in ("true", "false"):
        line.fail("a number, true, false or a text in quotes")
    return line.take().content
