"""Finding a stored version, and opening it for questions."""

import re
from functools import lru_cache
from uuid import UUID

from django.conf import settings
from django.db.models import F, Q

from catalog.models import TableContent, Version
from catalog.product.compiling import quietly
from catalog.product.configurable import Configurable
from catalog.product.definition import Definition
from catalog.product.stored import load_snapshot
from catalog.releases.building import compile_reusing
from engine.caching import arraystore

_WITH_PRODUCTS = Version.objects.select_related("product").defer("product__extras").order_by()


def definition_of(version: Version) -> Definition:
    contents = TableContent.objects.filter(versions=version).values_list("digest", "data")
    return load_snapshot(version.snapshot, {digest: bytes(data) for digest, data in contents})


@lru_cache(settings.CACHED_VERSIONS)
def load(version_id: UUID) -> Configurable:
    """A version ready for questions, without its tables' rows. The most recent ones stay in memory."""
    version = Version.objects.defer(None).defer("report").get(pk=version_id)
    try:
        model = arraystore.load_model(bytes(version.compiled or b""))
    except arraystore.StaleCache:
        digests = {name: digest for name, _, digest, _ in version.snapshot["tables"]}
        model = compile_reusing(definition_of(version), digests, quietly)
        Version.objects.filter(pk=version_id).update(compiled=arraystore.dump_model(model))
    return Configurable(load_snapshot(version.snapshot), model)


def load_with_tables(version: Version) -> Configurable:
    return Configurable(definition_of(version), load(version.pk).model)


def find(slug: str, key: str | int | None, *, unpublished: bool) -> Version | None:
    """The version that a link names: by number, by id, "draft", or the published one if `key` is `None`."""
    text = str(key)
    if key is None or (unpublished and text == "draft"):
        named = Q(pk=F("product__published" if key is None else "product__draft"))
    elif re.fullmatch("[0-9]{1,9}", text):
        named = Q(number=int(text))
    elif re.fullmatch("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", text):
        named = Q(pk=text)
    else:
        return None
    visible = Q() if unpublished else Q(published_at__isnull=False)
    return next(iter(_WITH_PRODUCTS.filter(named, visible, product__slug=slug)), None)
