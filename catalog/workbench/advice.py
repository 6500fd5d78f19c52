"""What keeps a draft from selling as it should: values that no variant has, and pictures that are missing."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from catalog.drafts.pictures import pictures_of
from catalog.drafts.rows import load_draft, settings_of
from catalog.models import Product
from catalog.product.asking.choices import read_choice
from catalog.product.configurable import Configurable
from catalog.product.imagery import Imagery
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.workbench.asking.places import Place, Places, why_url
from engine.analyses.reasons import forbidding_alone

_SHOWN = 10


class Unsold(NamedTuple):
    """Each of `places` forbids it alone. Where there are none, several do so together."""

    characteristic: str
    value: str
    places: list[Place]
    url: str


class UnsoldValues(NamedTuple):
    shown: list[Unsold]
    more: int


def unsold_values(product: Product, name: str | None = None) -> UnsoldValues:
    """By the draft's last compile. Those that were added since publishing come first."""
    if product.draft is None or product.draft.revision != product.revision:
        return UnsoldValues([], 0)
    priced = settings_of(product).price_characteristic  # an amount that no variant costs is no loss
    dead = [own for own in _dead_values(product.draft.report.get("findings", []), name) if own[0] != priced]
    if not dead:
        return UnsoldValues([], 0)
    known = _dead_values(product.published.report.get("findings", []), name) if product.published else []
    dead.sort(key=set(known).__contains__)
    shown = list(islice(_explained(product, versions.load(product.draft.pk), dead), _SHOWN))
    return UnsoldValues(shown, len(dead) - len(shown))


def _dead_values(findings: list[dict[str, str]], name: str | None) -> list[tuple[str, str]]:
    dead = ((own["characteristic"], own["value"]) for own in findings if own["kind"] == "dead-value")
    return [own for own in dead if name in (None, own[0])]


def _explained(product: Product, draft: Configurable, dead: list[tuple[str, str]]) -> Iterator[Unsold]:
    places = Places(product, draft)
    for name, value in dead:
        try:
            choice = read_choice(draft.vocabulary, name, value)
        except Unreadable:
            continue
        terms = draft.vocabulary[name]
        forbidding = [places.of(origin) for origin in forbidding_alone(draft.model, [choice])]
        url = why_url(product.slug, draft, [choice])
        yield Unsold(terms.characteristic.labelled, terms.write_labelled(choice.cell), forbidding, url)


def missing_pictures(product: Product, name: str | None = None) -> list[str]:
    """Those that the draft names, or just one characteristic's values."""
    definition = load_draft(product, with_tables=False)
    missing = Imagery(definition).missing(pictures_of(product, definition))
    named = {value.image for own in definition.characteristics if own.name == name for value in own.values}
    return [image for image in missing if name is None or image in named]
