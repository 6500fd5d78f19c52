"""A constraint in words for customers, where it has one of the usual forms."""

from catalog.formats.exchange.features.tree import Operation, Operator, Proposition, operands_of
from catalog.syntax.text import tidy

_NAMED = 8


def message_of(proposition: Proposition) -> str:
    """Blank for any other form."""
    if isinstance(proposition, str) or proposition.operator != "implies":
        return ""
    premise, conclusion = proposition.operands
    if not (subjects := _names(_parts(premise, "or"))):
        return ""
    subject = _listing(subjects, "or")
    if needed := _names(_parts(conclusion, "or")):
        return f"{subject} needs {_listing(needed, 'or')}."
    if needed := _names(_parts(conclusion, "and")):
        return f"{subject} needs {_listing(needed, 'and')}."
    if excluded := _names([_denied(part) for part in _parts(conclusion, "and")]):
        return f"{subject} does not go with {_listing(excluded, 'or')}."
    return ""


def _parts(proposition: Proposition, operator: Operator) -> list[Proposition | None]:
    return list(operands_of(Operation(operator, (proposition,))))


def _denied(part: Proposition | None) -> Proposition | None:
    return part.operands[0] if isinstance(part, Operation) and part.operator == "not" else None


def _names(parts: list[Proposition | None]) -> list[str]:
    """None at all, unless each part is a feature."""
    names = [tidy(part) for part in parts if isinstance(part, str)]
    return list(dict.fromkeys(names)) if len(names) == len(parts) else []


def _listing(names: list[str], word: str) -> str:
    if len(names) > _NAMED + 1:
        others = f"{len(names) - _NAMED:,} others"
        names = [*names[:_NAMED], f"one of {others}" if word == "or" else others]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]
