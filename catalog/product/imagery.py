"""Which pictures show a variant, and in which order."""

import re
from collections.abc import Container, Iterator, Mapping
from itertools import islice, product
from pathlib import PurePosixPath

from catalog.product.definition import CharacteristicDef, Definition, ValueDef
from catalog.syntax.names import Spellings
from catalog.syntax.spelling import spell
from catalog.syntax.text import fold
from engine.cells import Cell, Value

_SLOT = re.compile(r"\{([^{}]+)\}")
_MOST_NAMES = 2_000


def picture_key(name: str) -> str:
    """What finds a picture. Neither letter case nor a folder counts."""
    return fold(PurePosixPath(name.replace("\\", "/")).name)


def renamed_in(image: str, old: str, new: str, names: Spellings) -> str:
    return _SLOT.sub(lambda slot: f"{{{new}}}" if names.meant(slot[1]) == old else slot[0], image)


class Imagery:
    """In an Image such as `frame-{Colour}.png`, a characteristic's name stands for its value."""

    def __init__(self, definition: Definition) -> None:
        self.base = definition.settings.image
        self._told = {own.name: own for own in definition.characteristics if not (own.private or own.formula)}
        self._names = Spellings(self._told)
        self._pictured = [own for own in self._told.values() if any(value.image for value in own.values)]
        layered = (own for own in self._pictured if own.layer != 0)
        self._layered = sorted(layered, key=lambda own: own.layer or 0)

    def __bool__(self) -> bool:
        return bool(self.base or self._pictured)

    def has_layers(self, known: Container[str]) -> bool:
        images = (self.base, *(value.image for own in self._layered for value in own.values))
        return any(self.example(image, known) for image in images if image)

    def layers(self, variant: Mapping[str, Value]) -> list[str]:
        """The keys of the variant's pictures, from the bottom up."""
        images = [value.image for own in self._layered for value in _described(own, variant[own.name])]
        return list(dict.fromkeys(self._filled(image, variant) for image in (self.base, *images) if image))

    def example(self, image: str, known: Container[str]) -> str | None:
        """The key of one picture that an Image stands for, with default values if there is one with these."""
        return next((key for key in self._keys(image) if key in known), None)

    def missing(self, known: Container[str]) -> list[str]:
        """The Images for which there is no picture at all."""
        images = {self.base, *(value.image for own in self._pictured for value in own.values)} - {""}
        return sorted(image for image in images if self.example(image, known) is None)

    def _keys(self, image: str) -> Iterator[str]:
        named = [self._told[name] for name in dict.fromkeys(map(self._names.meant, _SLOT.findall(image))) if name]
        members = ([own.default, *own.members] if own.default else own.members for own in named)
        for values in islice(product(*members), _MOST_NAMES):
            yield self._filled(image, {own.name: value for own, value in zip(named, values, strict=True)})

    def _filled(self, image: str, variant: Mapping[str, Value]) -> str:
        def value_of(slot: re.Match[str]) -> str:
            name = self._names.meant(slot[1])
            return spell(variant[name]).replace("/", "-") if name else slot[0]

        return picture_key(_SLOT.sub(value_of, image))


def _described(own: CharacteristicDef, held: Value) -> list[ValueDef]:
    """The picked values, or the ranges that hold a number."""
    members = held if isinstance(held, tuple) else (held,)
    return [value for value in own.values if value.image and any(map(Cell.of(value.member).holds, members))]
