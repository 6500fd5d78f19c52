"""A configuration as a shop's own page hears of it. Like the API, it is the same in every language."""

from catalog.models import Version
from catalog.product.selling.breakdown import times
from catalog.syntax.spelling import spell, spell_amount
from configurator.pages.board.standing import Standing


def configuration(version: Version, standing: Standing, url: str) -> dict[str, object]:
    product, answer, prices, quantity = standing.product, standing.answer, standing.prices, standing.visit.quantity
    settled = ((own.name, answer.settled(own.name)) for own in product.visible)
    price = total = None
    if prices is not None:
        price = {"min": spell_amount(prices.low), "max": spell_amount(prices.high), "exact": prices.exact}
        price["currency"] = product.definition.settings.currency
        total = spell_amount(times(prices.low, quantity)) if prices.low == prices.high else None
    return {
        "product": version.product.slug,
        "version": version.number,
        "status": "complete" if standing.is_complete else "open" if answer.consistent else "conflict",
        "onSale": version.is_on_sale,
        "choices": [
            {"characteristic": own.characteristic, "value": product.spell_choice(own), "exclude": own.exclude}
            for own in answer.choices
        ],
        "variant": {name: spell(value) for name, value in settled if value is not None and answer.consistent},
        "quantity": quantity,
        "price": price,
        "total": total,
        "code": standing.figures.code if standing.is_complete and standing.figures else None,
        "url": url,
    }
