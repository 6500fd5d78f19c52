"""Finding the version that a request may see."""

from functools import lru_cache

from django.db import connection
from django.db.models import QuerySet
from django.http import Http404, HttpRequest

from catalog.models import ApiKey, Product, Version
from catalog.releases import versions
from catalog.web import access
from configurator.security.bearers import key_of, may

NOT_COMPILED = "this version was set aside with a fault that keeps it from compiling"
TOO_SLOW = "this question could not be answered exactly in the time allowed, so it was not answered at all"


class Closed(Http404):
    """It was published, but this request may not open it."""


class OffSale(Closed):
    def __init__(self) -> None:
        super().__init__("this product is not on sale")


class NeedsAccount(Closed):
    def __init__(self) -> None:
        super().__init__("this product is for signed-in users, and programs with a key")


class Withdrawn(Closed):
    def __init__(self, version: Version) -> None:
        super().__init__("this version has been withdrawn")
        self.version = version


def visible_version(request: HttpRequest, slug: str, key: str | int | None) -> Version:
    """Customers see what was published and is open to them. Those who model or publish see all.

    What was never published looks the same as what does not exist. Threads may share the result, so it must not be
    changed.
    """
    try:
        version = _published(slug, key, _sale_state(slug))
    except Http404:
        if key is not None and _sees_all(request):
            return _found(versions.find(slug, key, unpublished=True))
        raise
    if (closed := why_closed(request, version)) and not _sees_all(request):
        raise closed
    return version


def why_closed(request: HttpRequest, version: Version) -> Closed | None:
    availability = version.product.availability
    if availability == Product.Availability.OFF:
        return OffSale()
    if availability == Product.Availability.SIGNED_IN and not _is_known(request):
        return NeedsAccount()
    return Withdrawn(version) if version.is_withdrawn else None


def listed_products(request: HttpRequest) -> QuerySet[Product]:
    shown = [Product.Availability.LISTED]
    if _is_known(request):
        shown.append(Product.Availability.SIGNED_IN)
    return Product.objects.filter(availability__in=shown).exclude(published=None)


def _is_known(request: HttpRequest) -> bool:
    return key_of(request) is not None or request.user.is_authenticated


def _sees_all(request: HttpRequest) -> bool:
    has_key = may(request, ApiKey.Right.UPLOAD) or may(request, ApiKey.Right.PUBLISH)
    return has_key or request.user.has_perm(access.VIEW)


def _sale_state(slug: str) -> object:
    """Every click asks this. Through the ORM, building the query alone would cost more than the engine does."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT published_id, draft_id, sale_changes FROM catalog_product WHERE slug = %s", [slug])
        return cursor.fetchone()


@lru_cache(256)
def _published(slug: str, key: str | int | None, sale_state: object) -> Version:
    """What was published never changes, so it is kept for as long as its product's `sale_state` is the same."""
    return _found(versions.find(slug, key, unpublished=False))


def _found(version: Version | None) -> Version:
    if version is None:
        raise Http404("there is no such product or version")
    return version
