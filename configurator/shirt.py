"""The live drawing of a model whose Drawing is `t-shirt`. It follows Style, Color, Imprint and ImprintColor."""

import zlib
from typing import Any

from catalog.configurable import Configurable
from catalog.formats.text import fold
from catalog.formats.vocabulary import member_key
from engine.answer import Answer

_EMBLEMS = [
    "M0-24 7-8l17 1-13 11 4 18L0 12l-15 10 4-18-13-11 17-1z",
    "M-26 18-9-18 2 4l8-13 16 27z",
    "M0-22a22 22 0 1 0 22 26A18 18 0 0 1 0-22z",
    "M-26 4q13-24 26 0t26 0v12q-13 22-26 0t-26 0z",
    "M0-24 20 0 0 24-20 0z",
]


def shirt(product: Configurable, answer: Answer) -> dict[str, Any] | None:
    if product.definition.settings.drawing != "t-shirt":
        return None

    def settled(name: str) -> tuple[str, str]:
        """The label and swatch of the characteristic's value, where it has just one."""
        terms = product.vocabulary.find(name)
        if terms is None or (member := answer.settled(terms.characteristic.name)) is None:
            return "", ""
        value = terms.known.get(member_key(member))
        return product.label(terms.characteristic.name, member), value.swatch if value else ""

    (style, _), (colour, cloth), (imprint, _), (_, ink) = map(settled, ("Style", "Color", "Imprint", "ImprintColor"))
    motif = imprint.partition(",")[0]
    return {
        "sleeves": "none"
        if fold(style).startswith("no")
        else "long"
        if fold(style).startswith(("full", "long"))
        else "short",
        "cloth": cloth or "#e7e5df",
        "ink": ink or "#8a8f98",
        "motif": motif[:20],
        "emblem": _EMBLEMS[zlib.crc32(motif.encode()) % len(_EMBLEMS)],
        "description": ", ".join(filter(None, [style, colour, imprint])) or "nothing chosen yet",
    }
