"""Links to where a table or rule of the draft is edited, and to the question why values cannot be had."""

from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from catalog.models import Product
from catalog.product.asking.sources import Applying, Counting
from catalog.product.configurable import Configurable
from catalog.product.definition import RuleDef
from engine.choices import Choice


class Place(NamedTuple):
    kind: str
    name: str
    url: str


class Places:
    """`draft` must be the draft as it is now."""

    def __init__(self, product: Product, draft: Configurable) -> None:
        self.slug, self.sources = product.slug, draft.sources
        self.table_ids = dict(product.tables.values_list("name", "pk"))
        self._characteristic_ids = dict(product.characteristics.values_list("name", "pk"))

    def of(self, origin: int) -> Place:
        name = self.sources.name(origin)
        match self.sources.origins[origin]:
            case Applying(own) | Counting(own):
                url = reverse("workbench:characteristic", args=[self.slug, self._characteristic_ids[own.name]])
                return Place("setting", name, url)
            case RuleDef():
                row = origin - len(self.sources.definition.table_names)
                return Place("rule", name, sheet_url(self.slug, "rules", row))
        return Place("table", name, reverse("workbench:table", args=[self.slug, self.table_ids[name]]))


def sheet_url(slug: str, sheet: str, index: int) -> str:
    return f"{reverse('workbench:sheet', args=[slug, sheet])}?row={index + 1}"


def written_value(product: Configurable, choice: Choice) -> str:
    if choice.exclude:
        return product.vocabulary[choice.characteristic].write(choice.accepted)
    return product.spell_choice(choice)


def why_url(slug: str, product: Configurable, choices: Iterable[Choice]) -> str:
    query = []
    for choice in choices:
        query += [("name", choice.characteristic), ("value", written_value(product, choice))]
    return f"{reverse('workbench:why', args=[slug])}?{urlencode(query)}"
