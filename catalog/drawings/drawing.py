"""What a drawing is made from."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Paint(NamedTuple):
    """A characteristic's one value. All are empty while it is open, or if the product has no such characteristic."""

    label: str = ""
    swatch: str = ""
    translated: str = ""


class Drawing(NamedTuple):
    """`draw` gets a function from a characteristic's name to its paint, and returns what `template` shows."""

    title: str
    template: str
    draw: Callable[[Callable[[str], Paint]], dict[str, Any]]
