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
    name, sources = review.definition.settings.price_characteristic, review.product.sources
    if not name:
        return
    origins = [origin for origin in range(len(sources.origins)) if name in sources.columns(origin)]
    # Where nothing limits it and customers see it, they choose the amount, as for a gift card.
    if (origins or review.product.characteristics[name].unseen) and (pair := review.checks.differing_only_in(name)):
        first, second = map(review.model.example, pair)
        prices = listing(review.product.label(name, variant[name]) for variant in (first, second))
        tables = list(map(sources.name, origins))
        where = f" in {listing(f'“{table}”' for table in tables)}" if tables else ""
        message = f"One variant has two prices{where}: {name} can be both {prices} with all else the same."
        example = review.example(first, (column for origin in origins for column in sources.columns(origin)))
        example.pop(name, None)
        yield {"message": message, "characteristic": name, "tables": tables, "example": example}
