"""The product's picture, which follows the choices."""

from typing import Any, NamedTuple

from django.urls import reverse

from catalog.drafts.pictures import pictures_of
from catalog.drawings.drawing import Paint
from catalog.drawings.registry import DRAWINGS
from catalog.models import Version
from catalog.product.configurable import Configurable
from configurator.language.wording import Wording
from engine.answer import Answer
from engine.cells import Interval


class Stage(NamedTuple):
    """`layers` holds the addresses of pictures, from the bottom up."""

    name: str
    layers: list[str]
    drawing: dict[str, Any] | None


def picture_urls(version: Version, product: Configurable) -> dict[str, str]:
    """By key."""
    if not product.imagery:
        return {}
    folder = reverse("picture", args=["x"]).removesuffix("x.png")
    return {key: f"{folder}{own.digest}.png" for key, own in pictures_of(version.product, product.definition).items()}


def stage_of(version: Version, wording: Wording, answer: Answer) -> Stage | None:
    return staged(wording, answer, picture_urls(version, wording.product))


def has_stage(product: Configurable, pictures: dict[str, str]) -> bool:
    return product.definition.settings.drawing in DRAWINGS or product.imagery.has_layers(pictures)


def staged(wording: Wording, answer: Answer, pictures: dict[str, str]) -> Stage | None:
    """What is still open is shown as “Finish for me” would decide it, so the picture is of a variant that exists."""
    product = wording.product
    if not has_stage(product, pictures):
        return None
    variant = answer.finish(product.defaults) if pictures else None
    keys = product.imagery.layers(variant) if variant else []
    return Stage(wording.name, [pictures[key] for key in keys if key in pictures], _drawing(wording, answer))


def _drawing(wording: Wording, answer: Answer) -> dict[str, Any] | None:
    product = wording.product
    if (drawing := DRAWINGS.get(product.definition.settings.drawing)) is None:
        return None

    def paint(name: str) -> Paint:
        terms = product.public_vocabulary.find(name)
        if terms is None or terms.characteristic.formula or terms.characteristic.multiple:
            return Paint()
        name = terms.characteristic.name
        if not isinstance(member := answer.settled(name), str | Interval):
            return Paint()
        return Paint(product.label(name, member), wording.value(name, member).swatch, wording.label(name, member))

    return {"template": drawing.template} | drawing.draw(paint)
