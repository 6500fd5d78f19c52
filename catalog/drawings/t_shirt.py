"""A T-shirt that follows the characteristics Style, Color, Imprint and ImprintColor."""

import zlib
from collections.abc import Callable
from typing import Any

from catalog.drawings.drawing import Paint
from catalog.syntax.text import fold

_EMBLEMS = [
    "M0-24 7-8l17 1-13 11 4 18L0 12l-15 10 4-18-13-11 17-1z",
    "M-26 18-9-18 2 4l8-13 16 27z",
    "M0-22a22 22 0 1 0 22 26A18 18 0 0 1 0-22z",
    "M-26 4q13-24 26 0t26 0v12q-13 22-26 0t-26 0z",
    "M0-24 20 0 0 24-20 0z",
]


def draw(paint: Callable[[str], Paint]) -> dict[str, Any]:
    style, cloth, imprint, ink = map(paint, ("Style", "Color", "Imprint", "ImprintColor"))
    motif = imprint.label.partition(",")[0]
    return {
        "sleeves": _sleeves(fold(style.label)),
        "cloth": cloth.swatch or "#e7e5df",
        "ink": ink.swatch or "#8a8f98",
        "motif": imprint.translated.partition(",")[0][:20],
        "emblem": _EMBLEMS[zlib.crc32(motif.encode()) % len(_EMBLEMS)],
    }


def _sleeves(style: str) -> str:
    if style.startswith("no"):
        return "none"
    return "long" if style.startswith(("full", "long")) else "short"
