"""The syntax of rules, such as `Imprint = MIB -> Color = Black`."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from catalog.syntax import limits
from catalog.syntax.cells import in_quotes
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import quote
from engine.rules import Compound, Formula

_GRAMMAR = r"""
?start: iff
?iff: implies (_IFF implies)*
?implies: any (_IMPLIES any)*
?any: all (_OR all)*
?all: negation (_AND negation)*
?negation: NOT* ("(" iff ")" | comparison)
comparison: term OPERATOR term | term [NOT] IN "{" term (_COMMA term)* "}"
term: QUOTED | WORD+

_IFF.3: "<->" | "↔"
_IMPLIES.3: "->" | "→"
OPERATOR.2: "<=" | ">=" | "!=" | "<>" | "==" | /[=<>≠≤≥]/
_OR.2: /or(?![^\s("“])/i
_AND.2: /and(?![^\s("“])/i
NOT.2: /not(?![^\s("“])/i
IN.2: /in(?![^\s{])/i
_COMMA: /[,;]/
QUOTED: /"([^"]|"")*"|“[^”]*”/
WORD: /((?!->)[^\s(){},;"“=<>!≠≤≥→↔])+/
%ignore /\s+/
"""
_DECIMAL_COMMA = re.compile(r'"[^"]*"|“[^”]*”|\{[^}]*}|(?<=\d)(,)(?=\d)')
_COMMA = "\ue000"  # stands in for a comma inside a number, so that the grammar's own commas stay simple
_EXPECTED = {
    "WORD": "a name or value",
    "OPERATOR": "a comparison such as =",
    "_AND": "and, or, -> or <->",
    "RPAR": ")",
    "LBRACE": "{",
    "RBRACE": "}",
}
_SPELLINGS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}


@dataclass(frozen=True)
class Term:
    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Comparison(Formula):
    name: Term
    operator: str
    values: tuple[Term, ...]


@v_args(inline=True)
class _Builder(Transformer[Token, Formula]):
    def term(self, *tokens: Token) -> Term:
        text = tokens[0][1:-1].replace('""', '"') if tokens[0].type == "QUOTED" else " ".join(tokens)
        return Term(text.replace(_COMMA, ","), tokens[0].start_pos or 0, tokens[-1].end_pos or 0)

    def comparison(self, name: Term, first: Token | None, *rest: Term | Token) -> Formula:
        values = tuple(part for part in rest if isinstance(part, Term))
        if first is not None and first.type == "OPERATOR":
            return Comparison(name, _SPELLINGS.get(first, str(first)), values)
        return Comparison(name, "=" if first is None else "!=", values)

    def negation(self, *parts: Formula) -> Formula:
        return parts[-1] if len(parts) % 2 else ~parts[-1]

    def all(self, *parts: Formula) -> Formula:
        return Compound("and", parts)

    def any(self, *parts: Formula) -> Formula:
        return Compound("or", parts)

    def implies(self, *parts: Formula) -> Formula:
        return Compound("or", (*(~part for part in parts[:-1]), parts[-1]))

    def iff(self, *parts: Formula) -> Formula:
        return Compound("xor", parts) if len(parts) % 2 else ~Compound("xor", parts)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Builder())


def parse_rule(text: str) -> Formula:
    depth = 0
    for match in re.finditer(r'"[^"]*"|“[^”]*”|[()]', text):
        depth += {"(": 1, ")": -1}.get(match[0], 0)
        if depth > limits.RULE_NESTING:
            raise _pointing(text, match.start(), f"parentheses nest more than {limits.RULE_NESTING} deep")
    try:
        formula = _parser().parse(_DECIMAL_COMMA.sub(lambda match: _COMMA if match[1] else match[0], text))
    except UnexpectedToken as error:
        wanted = " or ".join(words for name, words in _EXPECTED.items() if name in error.accepts)
        position = len(text) if error.token.type == "$END" else error.token.start_pos
        raise _pointing(text, position, f"syntax error: expected {wanted}") from None
    except UnexpectedInput as error:
        raise _pointing(text, error.pos_in_stream or 0, "syntax error: a stray character or an open quote") from None
    assert isinstance(formula, Formula)
    return formula


def _pointing(text: str, position: int, message: str) -> Unreadable:
    before, after = text[max(0, position - 35) : position], text[position : position + 35]
    return Unreadable(f"{message}, at character {position + 1}: {quote(before + '▶' + after)}")


def _comparisons(formula: Formula) -> Iterator[Comparison]:
    if isinstance(formula, Comparison):
        yield formula
    elif isinstance(formula, Compound):
        for part in formula.parts:
            yield from _comparisons(part)


def names_in_rule(text: str) -> list[str]:
    return [comparison.name.text for comparison in _comparisons(parse_rule(text))]


def write_term(text: str) -> str:
    bare = re.fullmatch(r"\w[\w.#/]*(-\w[\w.#/]*)*", text) and text.lower() not in ("and", "or", "not", "in")
    return text if bare else in_quotes(text)


def respelled(text: str, replace: Callable[[str, str | None], str | None]) -> str:
    """Offer `replace` each name as (name, None) and each value as (name, value), and put in what it returns."""
    terms = [
        (term, replace(comparison.name.text, None if term is comparison.name else term.text))
        for comparison in _comparisons(parse_rule(text))
        for term in (comparison.name, *(comparison.values if comparison.operator in ("=", "!=") else ()))
    ]
    for term, new in sorted(terms, key=lambda pair: -pair[0].start):
        if new is not None:
            text = text[: term.start] + write_term(new) + text[term.end :]
    return text
