"""A product at a glance: its choices, how many variants it has, what they cost, and a few of them."""

from typing import Any

from catalog.product.configurable import Configurable
from catalog.product.selling.figures import Figures
from catalog.syntax.spelling import spell_count
from engine.cells import Cell, Value
from engine.choices import Choice

_CHOICES, _VALUES, _EXAMPLES, _NAMED = 30, 8, 3, 8


def outline(product: Configurable) -> dict[str, Any]:
    answer, choices = product.model.answer(), []
    for own in product.visible[:_CHOICES]:
        labels = [product.label(own.name, member) for member in own.members[:_VALUES]]
        choices.append({"title": own.title, "values": labels, "more": max(0, len(own.members) - _VALUES)})
    return {
        "name": product.definition.settings.name,
        "count": spell_count(answer.count),
        "choices": choices,
        "more": max(0, len(product.visible) - _CHOICES),
        "price": _price(product, []) if answer.consistent else "",
        "examples": [_example(product, variant) for variant in _variants(product)] if answer.consistent else [],
    }


def _price(product: Configurable, choices: list[Choice]) -> str:
    prices = product.quoted_prices(choices)
    if prices is None or not (prices.low.is_finite() and prices.high.is_finite()):
        return ""
    return " – ".join(map(product.money, sorted({prices.low, prices.high})))


def _variants(product: Configurable) -> list[dict[str, Value]]:
    """The first values, the last, and some between, each as far as those before it allow."""
    variants = []
    for number in range(_EXAMPLES):
        choices: list[Choice] = []
        for own in product.visible[:_NAMED]:
            states = product.model.answer(choices).values(own.name)
            if left := [state.value for state in states if state.changes == 0 and state.value is not None]:
                choices.append(Choice(own.name, Cell.of(left[number * (len(left) - 1) // (_EXAMPLES - 1)])))
        if (variant := product.model.answer(choices).finish(product.defaults)) and variant not in variants:
            variants.append(variant)
    return variants


def _example(product: Configurable, variant: dict[str, Value]) -> dict[str, str]:
    labels = [product.label(own.name, variant[own.name]) for own in product.visible[:_NAMED]]
    return {
        "values": " · ".join(labels) + (" …" if len(product.visible) > _NAMED else ""),
        "price": _price(product, product.choices_for(variant)),
        "code": Figures(product, product.answer_for(variant)).code or "",
    }
