"""Checks for a price that may not be the one that the modeler meant."""

from collections.abc import Iterator

from catalog.checks.review import Finding, Review, listing
from catalog.product import bands
from catalog.syntax.spelling import spell


def overlapping_bands(review: Review) -> Iterator[Finding]:
    for terms in review.product.vocabulary:
        own = terms.characteristic
        for first, second, both in bands.overlaps(own) if own.numeric else ():
            rows = f"{terms.shown(first.member)} and {terms.shown(second.member)}"
            numbers = listing(map(terms.shown, both.members))
            message = f"The surcharges for {rows} overlap: {own.name} = {numbers} pays both."
            yield {"message": message, "characteristic": own.name, "value": spell(both.members[0])}


def idle_bands(review: Review) -> Iterator[Finding]:
    for terms in review.product.vocabulary:
        own = terms.characteristic
        for value in bands.idle(own) if own.numeric else ():
            message = f"The price band {terms.shown(value.member)} lies outside {own.name}, which is {terms.ranges()}."
            yield {"message": message, "characteristic": own.name, "value": spell(value.member)}


def two_prices(review: Review) -> Iterator[Finding]:
    name = review.definition.settings.price_characteristic
    sources = [constraint for constraint in review.model.constraints if name in constraint.columns]
    # Where nothing limits it and customers see it, they choose the amount, as for a gift card.
    if not name or not (sources or review.product.characteristics[name].hidden):
        return
    if pair := review.checks.differing_only_in(name):
        first, second = map(review.model.space.example, pair)
        prices = listing(review.product.label(name, variant[name]) for variant in (first, second))
        where = f" in {listing(f'“{source.name}”' for source in sources)}" if sources else ""
        message = f"One variant has two prices{where}: {name} can be both {prices} with all else the same."
        example = review.example(first, (column for source in sources for column in source.columns))
        example.pop(name, None)
        tables = [source.name for source in sources]
        yield {"message": message, "characteristic": name, "tables": tables, "example": example}
