"""Whether a cell has the form that its column asks for. One that has, and still cannot be read, is a mistake; one
that has not shows that the column means something else."""

import re
from typing import Any

from catalog.product.fields.kinds import Tick
from catalog.syntax.text import fold

_NUMBER = re.compile(r"[-+]?[\d.,/ ½¼¾⅛]+")
# An attribute, a product, a function, or a number to start with.
_COMPUTES = re.compile(r"[^\W\d]\.\w|\*|\b(min|max|abs|round|ceiling|floor|if|count)\(|^[-+(]*[\d.,]+(?!\w)", re.I)


def step(text: str, characteristic: Any) -> bool:
    return characteristic.numeric and any(sign.isnumeric() for sign in text)


def tick(text: str, characteristic: Any) -> bool:
    return fold(text) in Tick().words


def picks(text: str, characteristic: Any) -> bool:
    if Tick().words.get(fold(text)) is False:
        return True
    return not characteristic.numeric and (tick(text, characteristic) or bool(re.match(r"[<>≤≥=\[( ]*\d", text)))


def rule(text: str, characteristic: Any) -> bool:
    return bool(re.search("[=<>≠≤≥{]", text))


def formula(text: str, characteristic: Any) -> bool:
    if characteristic.values or characteristic.free:
        return characteristic.numeric and bool(re.search(r"[-+*/×÷(]", text))
    return characteristic.numeric or bool(_COMPUTES.search(text))


def length(text: str, characteristic: Any) -> bool:
    return bool(characteristic.free and _NUMBER.fullmatch(text))


def pattern(text: str, characteristic: Any) -> bool:
    return bool(characteristic.free)


def layer(text: str, characteristic: Any) -> bool:
    return fold(text) == "no" or fold(text).isdecimal()


def anything(text: str, thing: Any) -> bool:
    return True
