"""Finding a stored version, and opening it for questions."""

import re
from contextlib import AbstractContextManager
from functools import lru_cache
from threading import Lock
from uuid import UUID

from django.conf import settings
from django.db.models import F, Q
from django.db.models.fields.json import KeyTransform

from catalog.models import TableContent, Version
from catalog.product.columns import CODE
from catalog.product.compiling import quietly
from catalog.product.configurable import Configurable
from catalog.product.definition import Definition, Settings
from catalog.product.stored import load_settings, load_snapshot, stored_digests
from catalog.releases.building import compile_reusing, dump_as_quoted, load_as_quoted
from engine.caching import arraystore
from engine.limits import OutOfTime, time_limit

_WITH_PRODUCTS = Version.objects.select_related("product").defer("product__extras").order_by()


def definition_of(version: Version) -> Definition:
    contents = TableContent.objects.filter(versions=version).values_list("digest", "data")
    return load_snapshot(version.snapshot, {digest: bytes(data) for digest, data in contents})


def load(version_id: UUID) -> Configurable:
    """A version ready for questions, with rows only for tables that give codes. The most recent stay in memory.

    Right after a publish many threads ask for the same one, and only the first opens it.
    """
    with _lock_of(version_id):
        return _opened(version_id)


@lru_cache(256)
def _lock_of(version_id: UUID) -> AbstractContextManager[bool]:
    return Lock()


@lru_cache(settings.CACHED_VERSIONS)
def _opened(version_id: UUID) -> Configurable:
    version = Version.objects.defer(None).defer("report").get(pk=version_id)
    try:
        model = arraystore.load_model(bytes(version.compiled or b""))
    except arraystore.StaleCache:
        model = compile_reusing(definition_of(version), stored_digests(version.snapshot), quietly)
        Version.objects.filter(pk=version_id).update(compiled=arraystore.dump_model(model))
    product = Configurable(load_snapshot(version.snapshot, _code_tables(version)), model, settings.JOIN_BUDGET)
    try:
        product.as_quoted = load_as_quoted(bytes(version.as_quoted or b""), model)
    except arraystore.StaleCache:
        _rebuild_as_quoted(version, product)
    return product


def _code_tables(version: Version) -> dict[str, bytes]:
    contents = TableContent.objects.filter(versions=version)
    digests = [digest for digest, columns in contents.values_list("digest", "columns") if CODE in columns]
    return {digest: bytes(data) for digest, data in contents.filter(digest__in=digests).values_list("digest", "data")}


def _rebuild_as_quoted(version: Version, product: Configurable) -> None:
    """A customer may be waiting, so past half of a question's time this process shows only final prices."""
    try:
        with time_limit(settings.QUESTION_SECONDS / 2):
            Version.objects.filter(pk=version.pk).update(as_quoted=dump_as_quoted(product))
    except OutOfTime:
        product.as_quoted = None


@lru_cache(1_000)
def settings_of(version_id: UUID) -> Settings:
    """Its name, currency and the like, without opening it."""
    stored = Version.objects.filter(pk=version_id).values_list(KeyTransform("settings", "snapshot"), flat=True).get()
    return load_settings({"settings": stored})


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
