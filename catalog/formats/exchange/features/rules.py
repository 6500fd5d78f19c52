"""A feature model's constraints as rules."""

from collections.abc import Iterator, Mapping

from catalog.formats.exchange.features import conditions
from catalog.formats.exchange.features.conditions import Condition, Has, Joined
from catalog.formats.exchange.features.tree import Operation, Proposition, operands_of
from catalog.syntax import limits
from catalog.syntax.names import Spellings
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import hint, quote

# Writing “at most one” may add two levels of brackets.
_DEEPEST = limits.RULE_NESTING - 2


class RuleWriter:
    """`presence` says by a feature's name where it is present. `anything` is any test at all."""

    def __init__(self, presence: Mapping[str, Condition], anything: Has) -> None:
        self._presence, self._names, self._anything = presence, Spellings(presence), anything

    def texts(self, proposition: Proposition) -> Iterator[str]:
        """None if it always holds, and several if it is too long for a cell and can be split."""
        condition = self._condition(proposition, 0)
        if condition is False:
            yield conditions.written(Joined("and", (self._anything, self._anything._replace(negated=True))))
        elif condition is not True:
            text = conditions.written(condition)
            if len(text) > limits.CELL_LENGTH and isinstance(condition, Joined) and condition.sign == "and":
                yield from map(conditions.written, condition.parts)
            else:
                yield text

    def _condition(self, proposition: Proposition, depth: int) -> Condition:
        negated = False
        while isinstance(proposition, Operation) and proposition.operator == "not":
            proposition, negated = proposition.operands[0], not negated
        condition = self._feature(proposition) if isinstance(proposition, str) else self._joined(proposition, depth)
        return conditions.negation(condition) if negated else condition

    def _feature(self, written: str) -> Condition:
        if (name := self._names.meant(written)) is None:
            self._names.refuse_ambiguous(written)
            raise Unreadable(f"there is no feature {quote(written)}{hint(written, self._presence)}")
        return self._presence[name]

    def _joined(self, operation: Operation, depth: int) -> Condition:
        if depth >= _DEEPEST:
            raise Unreadable(f"the constraint nests more than {_DEEPEST} deep")
        parts = [self._condition(operand, depth + 1) for operand in operands_of(operation)]
        match operation.operator:
            case "and" | "or" as sign:
                return conditions.joined(sign, parts)
            case "implies":
                return conditions.implication(*parts)
            case "iff":
                return conditions.equivalence(parts)
        return conditions.at_most_one(parts)
