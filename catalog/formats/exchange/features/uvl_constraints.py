"""A constraint of UVL. From the tightest, the operators are ! & | => <=>, and each groups to the left."""

from catalog.formats.exchange.features.tree import Operation, Operator, Proposition
from catalog.formats.exchange.features.uvl_lines import Line, other_level
from catalog.syntax.text import quote

_OPERATORS: dict[str, Operator] = {"<=>": "iff", "=>": "implies", "|": "or", "&": "and", "!": "not"}
_TIGHTNESS = {sign: rank for rank, sign in enumerate(("(", *_OPERATORS))}
_ARITHMETIC = {"==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "number"}
_AGGREGATES = "Arithmetic level with aggregate functions"
_STRINGS = "Type level with string constraints"
_FUNCTIONS = {"sum": _AGGREGATES, "avg": _AGGREGATES, "floor": _AGGREGATES, "ceil": _AGGREGATES, "len": _STRINGS}


def read_constraint(line: Line) -> Proposition:
    """Takes as much of the line as is a constraint. It keeps its own stacks, so any depth of brackets will do."""
    operands: list[Proposition] = []
    waiting: list[str] = []

    def apply_down_to(sign: str) -> None:
        while waiting and _TIGHTNESS[waiting[-1]] >= _TIGHTNESS[sign]:
            operator = _OPERATORS[waiting.pop()]
            count = 1 if operator == "not" else 2
            operands[-count:] = [Operation(operator, tuple(operands[-count:]))]

    while True:
        while line.peek().kind in ("!", "("):
            waiting.append(line.take().kind)
        operands.append(_feature(line))
        while line.skip(")"):
            apply_down_to("<=>")
            waiting.pop()
        _refuse_other_levels(line)
        if (sign := line.peek().kind) not in _OPERATORS or sign == "!":
            break
        apply_down_to(sign)
        waiting.append(line.take().kind)
    apply_down_to("<=>")
    if waiting:
        line.fail("an operator or )")
    return operands[0]


def _feature(line: Line) -> str:
    _refuse_other_levels(line)
    name = line.name("the name of a feature")
    if name in _FUNCTIONS and line.peek().kind == "(":
        raise other_level(f"{name}(…)", _FUNCTIONS[name])
    if line.skip("."):
        raise other_level(f"the attribute in {quote(f'{name}.{line.peek().content}')}", "Arithmetic level")
    return name


def _refuse_other_levels(line: Line) -> None:
    token = line.peek()
    if "text" in (token.kind, line.peek(1).kind) and token.kind in ("text", "==", "!="):
        raise other_level("a comparison of texts", _STRINGS)
    if token.kind in _ARITHMETIC:
        raise other_level(f"{quote(token.text)} in a constraint", "Arithmetic level")
