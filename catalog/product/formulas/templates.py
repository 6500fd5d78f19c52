"""The template of an article number, such as `RB-{Fabric.Code}-{Width}x{Height}`."""

import re
from typing import NamedTuple

from catalog.product.columns import CODE
from catalog.product.formulas.attributes import Attribute
from catalog.product.formulas.names import Names
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold
from catalog.syntax.tokens import pointing_at, syntax_error

_SLOT = re.compile(r"\{ *([^{} ](?:[^{}]*[^{} ])?) *\}|[{}]")


class Slot(NamedTuple):
    """Without a characteristic it stands for what the tables' [Code] columns give."""

    characteristic: str | None
    attribute: Attribute | None


def read_template(names: Names) -> list[str | Slot]:
    text, position = names.text, 0
    parts: list[str | Slot] = []
    for match in _SLOT.finditer(text):
        if not match[1]:
            raise syntax_error(text, match.start(), "expected a name between { and }")
        with pointing_at(text, match.start(1)):
            parts += [text[position : match.start()], _slot(names, *match.span(1))]
        position = match.end()
    return [*parts, text[position:]]


def _slot(names: Names, start: int, end: int) -> Slot:
    if fold(names.text[start:end]) == fold(CODE) and not names.vocabulary.find(CODE):
        return Slot(None, None)
    terms, attribute, stop = names.reference(start, end)
    if stop != end:
        raise Unreadable("only a name or an attribute stands here; give a formula a characteristic of its own")
    if terms.characteristic.private:
        raise Unreadable(f"{terms.characteristic.name} is Private, and customers see the article number")
    return Slot(terms.characteristic.name, attribute)
