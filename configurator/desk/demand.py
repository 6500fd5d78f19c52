"""What is asked for most: which products, and which values of one of them."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Count, QuerySet

from catalog.models import Quote, QuoteLine
from catalog.product.definition import CharacteristicDef
from catalog.product.lineage import follow
from catalog.releases import versions
from catalog.syntax.spelling import unspell_picks
from configurator.language.locales import AS_WRITTEN
from configurator.language.wording import Wording
from engine.cells import NO_VALUE

_BARS = 8
LATEST_LINES = 500


class Chart(NamedTuple):
    """Each bar is a name and a number of positions, out of `size`."""

    title: str
    bars: list[tuple[str, int]]
    size: int


def demand(quotes: QuerySet[Quote], slug: str) -> list[Chart]:
    """The values are those of the product at `slug`, or else of the one that is asked for most."""
    lines = QuoteLine.objects.filter(quote__in=quotes)
    counted = lines.values_list("version__product__slug", "version__product__name").annotate(size=Count("pk"))
    products = list(counted.order_by("-size", "version__product__name"))
    if not products:
        return []
    total = sum(size for _, _, size in products)
    charts = [Chart("Products", [(name, size) for _, name, size in products[:_BARS]], total)]
    charts.append(_values(lines.filter(version__product__slug=slug or products[0][0])))
    return [chart for chart in charts if chart.bars]


def _values(lines: QuerySet[QuoteLine]) -> Chart:
    """In the words of the newest version that was quoted, the only one that is opened."""
    latest = list(lines.order_by("-pk").values_list("version", "variant")[:LATEST_LINES])
    wording = Wording(versions.load(latest[0][0]), AS_WRITTEN)
    counts = Counter(pair for _, variant in latest for pair in variant.items())
    labels: Counter[str] = Counter()
    for (name, text), count in counts.items():
        for label in _labels(wording, name, text):
            labels[label] += count
    return Chart(wording.name, labels.most_common(_BARS), len(latest))


def _labels(wording: Wording, name: str, text: str) -> Iterator[str]:
    """Typed text is left out, and so is what every variant has."""
    product = wording.product
    if name not in product.characteristics:
        name = follow(product.definition.renames, name, [], product.definition.settings.key)[0]
    own = product.characteristics.get(name)
    if own is None or own.unseen or own.free or not _is_a_choice(own) or text == NO_VALUE:
        return
    for value in unspell_picks(text) if own.multiple else [text]:
        declared = product.vocabulary[name].declared(value)
        yield wording.pair(name, wording.with_unit(own, value) if declared is None else wording.label(name, declared))


def _is_a_choice(own: CharacteristicDef) -> bool:
    return bool(own.multiple) or own.domain().size(own.domain().full) > 1
