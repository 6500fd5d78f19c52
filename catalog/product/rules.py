"""A rule's text as a formula over a product's characteristics and values."""

from catalog.product.vocabulary import Terms, Vocabulary
from catalog.syntax.problems import Unreadable
from catalog.syntax.rules import Comparison, parse_rule
from engine.cells import Cell, Member
from engine.rules import Compound, Formula, Is


def read_rule(text: str, vocabulary: Vocabulary) -> Formula:
    def resolved(formula: Formula) -> Formula:
        if isinstance(formula, Compound):
            return Compound(formula.connective, tuple(map(resolved, formula.parts)))
        assert isinstance(formula, Comparison)
        term = formula.name
        try:
            terms, members = vocabulary[term.text], []
            for term in formula.values:
                members.append(_member(terms, formula.operator, term.text))
        except Unreadable as error:
            raise Unreadable(f"at character {term.start + 1}, {error}") from None
        cell = Cell.of(*members)
        return Is(terms.characteristic.name, ~cell if formula.operator == "!=" else cell)

    return resolved(parse_rule(text))


def _member(terms: Terms, operator: str, text: str) -> Member:
    if operator in ("=", "!="):
        return terms.member(text)
    if not terms.characteristic.numeric:
        raise Unreadable(f"{operator} compares numbers, and {terms.characteristic.name} is not an integer or decimal")
    return terms.interval(operator + text)
