"""Conditions on characteristics: simplified as they are put together, and written as rules."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from catalog.syntax.rules import write_term
from engine.cells import NO_VALUE

Sign = Literal["and", "or", "->", "<->"]
_TIGHTNESS = {"<->": 0, "->": 1, "or": 2, "and": 3}
_OPPOSITE: dict[Sign, Sign] = {"and": "or", "or": "and"}


class Has(NamedTuple):
    """The characteristic has one of these values or, if `negated`, none of them."""

    characteristic: str
    values: tuple[str, ...]
    negated: bool = False


class Joined(NamedTuple):
    sign: Sign
    parts: tuple["Has | Joined", ...]


Condition = bool | Has | Joined


def negation(condition: Condition) -> Condition:
    match condition:
        case Has(name, values, negated):
            return Has(name, values, not negated)
        case Joined("->", (premise, conclusion)):
            return joined("and", [premise, negation(conclusion)])
        case Joined("<->", (first, *others)):
            return equivalence([negation(first), *others])
        case Joined(sign, parts):
            return joined(_OPPOSITE[sign], map(negation, parts))
    return not condition


def joined(sign: Sign, conditions: Iterable[Condition]) -> Condition:
    """With `and` or `or`. Where it can, it lists the values of one characteristic in one test."""
    deciding = sign == "or"
    parts: list[Has | Joined] = []
    listed: dict[str, list[str]] = {}
    for condition in conditions:
        if isinstance(condition, bool):
            if condition == deciding:
                return deciding
            continue
        for part in condition.parts if isinstance(condition, Joined) and condition.sign == sign else [condition]:
            if isinstance(part, Has) and part.negated != deciding:
                listed.setdefault(part.characteristic, []).extend(part.values)
            parts.append(part)
    kept = []
    for part in parts:
        if not isinstance(part, Has) or part.negated == deciding:
            kept.append(part)
        elif values := listed.pop(part.characteristic, None):
            kept.append(part._replace(values=tuple(dict.fromkeys(values))))
    if not kept:
        return not deciding
    return Joined(sign, tuple(kept)) if len(kept) > 1 else kept[0]


def implication(premise: Condition, conclusion: Condition) -> Condition:
    if isinstance(premise, bool) or isinstance(conclusion, bool):
        return joined("or", [negation(premise), conclusion])
    return Joined("->", (premise, conclusion))


def equivalence(conditions: Sequence[Condition]) -> Condition:
    """A chain of <->, which holds where an even number of its parts fail."""
    parts = tuple(part for part in conditions if not isinstance(part, bool))
    rest: Condition = Joined("<->", parts) if len(parts) > 1 else parts[0] if parts else True
    return negation(rest) if sum(part is False for part in conditions) % 2 else rest


def at_most_one(conditions: Sequence[Condition]) -> Condition:
    """By halves, which is far shorter than by pairs."""
    if len(conditions) < 2:
        return True
    left, right = conditions[: len(conditions) // 2], conditions[len(conditions) // 2 :]
    apart = implication(joined("or", left), negation(joined("or", right)))
    return joined("and", [apart, at_most_one(left), at_most_one(right)])


def written(condition: Has | Joined) -> str:
    if isinstance(condition, Joined):
        return f" {condition.sign} ".join(_written_inside(part, condition.sign) for part in condition.parts)
    name = write_term(condition.characteristic)
    values = [value if value == NO_VALUE else write_term(value) for value in condition.values]
    if len(values) == 1:
        return f"{name} {'!=' if condition.negated else '='} {values[0]}"
    return f"{name} {'not in' if condition.negated else 'in'} {{{', '.join(values)}}}"


def _written_inside(part: Has | Joined, sign: Sign) -> str:
    is_looser = isinstance(part, Joined) and _TIGHTNESS[part.sign] <= _TIGHTNESS[sign]
    return f"({written(part)})" if is_looser else written(part)
