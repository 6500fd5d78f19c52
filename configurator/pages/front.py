"""The shop's front page."""

from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from catalog.models import Version
from catalog.product.fields.translations import translation
from catalog.releases import versions
from catalog.syntax.text import fold
from configurator.language.locales import Locale
from configurator.language.requests import in_customers_language, locale_of
from configurator.language.wording import Wording
from configurator.pages.board.stage import Stage, stage_of
from configurator.pages.shop import own_url, shop_page
from configurator.security.visibility import listed_products


class Card(NamedTuple):
    name: str
    description: str
    stage: Stage | None


@require_safe
@in_customers_language
def products(request: HttpRequest) -> HttpResponse:
    published = listed_products(request).annotate(size=Count("pictures"))
    listed = [
        (_card(version, locale_of(request), pictures), own_url(request, "configure", slug))
        for slug, version, pictures in published.values_list("slug", "published", "size")
    ]
    listed.sort(key=lambda pair: (fold(pair[0].name), pair[1]))
    return shop_page(request, "products", {"products": listed})


@lru_cache(1_000)
def _card(version_id: UUID, locale: Locale, pictures: int) -> Card:
    """Pictures are only ever added, so their number says whether a card is still right.

    A version is opened for questions only if it has something to show.
    """
    settings = versions.settings_of(version_id)
    name = translation(settings.translations, "Name", locale.languages) or settings.name
    description = translation(settings.translations, "Description", locale.languages) or settings.description
    if not (pictures or settings.drawing):
        return Card(name, description, None)
    version, product = Version.objects.get(pk=version_id), versions.load(version_id)
    return Card(name, description, stage_of(version, Wording(product, locale), product.model.answer()))
