"""Finding the version that a request may see."""

from functools import lru_cache

from django.db import connection
from django.http import Http404, HttpRequest

from catalog.models import Version
from catalog.releases import versions
from catalog.web import access

NOT_COMPILED = "this version was set aside with a fault that keeps it from compiling"
TOO_SLOW = "this question could not be answered exactly in the time allowed, so it was not answered at all"


def visible_version(request: HttpRequest, slug: str, key: str | int | None) -> Version:
    """Anyone may see what was published, and only the workbench's users the rest. Both misses look the same.

    Threads may share the result, so it must not be changed.
    """
    try:
        return _published(slug, key, _on_sale(slug))
    except Http404:
        if key is not None and request.user.has_perm(access.VIEW):
            return _found(versions.find(slug, key, unpublished=True))
        raise


def _on_sale(slug: str) -> object:
    """Every click asks this. Through the ORM, building the query alone would cost more than the engine does."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT published_id FROM catalog_product WHERE slug = %s", [slug])
        return cursor.fetchone()


@lru_cache(256)
def _published(slug: str, key: str | int | None, on_sale: object) -> Version:
    """What was published never changes, so it is kept for as long as the same version is `on_sale`."""
    return _found(versions.find(slug, key, unpublished=False))


def _found(version: Version | None) -> Version:
    if version is None:
        raise Http404("there is no such product or version")
    return version
