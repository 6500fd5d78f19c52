"""Making, loading and publishing versions."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import F, Max, Q
from django.utils import timezone

from catalog.compiling import Progress, compile_definition, quietly
from catalog.configurable import Configurable
from catalog.definition import Definition
from catalog.drafts import Refused, editing, load_draft, lock, store_content, store_draft
from catalog.findings import has_errors, report
from catalog.models import CachedDiagram, Change, Product, TableContent, Version
from catalog.serialization import dump_snapshot, load_snapshot
from engine import arraystore
from engine.compiled import CompiledModel
from engine.mdd import Mdd
from engine.space import Space
from engine.tables import Table

_WITH_PRODUCTS = Version.objects.select_related("product").defer("product__extras").order_by()


@dataclass(frozen=True)
class Build:
    """A compiled and checked model, ready to be stored."""

    definition: Definition
    digests: Mapping[str, str]
    compiled: bytes | None
    report: dict[str, Any]


def _store_contents(definition: Definition) -> dict[str, str]:
    return {table.name: store_content(table) for table in definition.tables}


def _compile(definition: Definition, digests: Mapping[str, str], progress: Progress) -> CompiledModel:
    """Compile, reusing the VDD of each table whose rows and whose columns' values are unchanged."""
    built = []

    def table_diagram(table: Table, space: Space) -> Mdd:
        identity = arraystore.FORMAT, digests[table.name], [space[name] for name in table.columns]
        key = hashlib.sha256(repr(identity).encode()).hexdigest()
        if data := CachedDiagram.objects.filter(key=key).values_list("data", flat=True).first():
            try:
                return arraystore.load_diagram(bytes(data), space)
            except arraystore.StaleCache:
                CachedDiagram.objects.filter(key=key).delete()
        diagram = table.diagram(space)
        built.append(CachedDiagram(key, arraystore.dump_diagram(diagram)))
        return diagram

    model = compile_definition(definition, settings.JOIN_BUDGET, progress, table_diagram)
    CachedDiagram.objects.bulk_create(built, ignore_conflicts=True, batch_size=200)
    return model


def build(definition: Definition, progress: Progress = quietly) -> Build:
    digests = _store_contents(definition)
    model = _compile(definition, digests, progress)
    checked = report(Configurable(definition, model), progress=progress)
    return Build(definition, digests, arraystore.dump_model(model), checked)


def store_version(product: Product, built: Build, revision: int) -> Version:
    version = Version.objects.create(
        product=product,
        revision=revision,
        name=built.definition.settings.name,
        description=built.definition.settings.description,
        snapshot=dump_snapshot(built.definition, built.digests),
        compiled=built.compiled,
        report=built.report,
        count=built.report.get("count") or "",
        publishable=bool(built.report) and not has_errors(built.report["findings"]),
    )
    version.contents.set(TableContent.objects.filter(digest__in=built.digests.values()).only("digest"))
    return version


def give_number(version: Version) -> None:
    """The product must be locked."""
    if version.number is None:
        version.number = (version.product.versions.aggregate(last=Max("number"))["last"] or 0) + 1
        version.save(update_fields=["number"])


def set_draft_aside(product: Product, author: str) -> None:
    """Keep the draft as a numbered version before it is replaced, so that no edit is lost. Needs the lock."""
    version = product.draft
    if version is None or version.revision != product.revision:
        definition = load_draft(product)
        if not definition.characteristics:
            return
        version = store_version(product, Build(definition, _store_contents(definition), None, {}), product.revision)
    if version.number is None:
        give_number(version)
        Change.objects.create(product=product, author=author, summary=f"Set the draft aside as {version}")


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
        model = _compile(definition_of(version), digests, quietly)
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


@transaction.atomic
def publish(version: Version, author: str) -> None:
    """Switch customers to this version, which also serves to roll back."""
    product = version.product
    lock(product)
    version.refresh_from_db(fields=["number", "published_at"])
    if not version.publishable:
        raise Refused(f"{str(version).capitalize()} has not passed its checks, so it cannot be published.")
    give_number(version)
    verb = "Rolled back to" if version.published_at else "Published"
    version.published_at = version.published_at or timezone.now()
    version.save(update_fields=["published_at"])
    if product.published_id != version.pk:
        product.published = version
        product.save(update_fields=["published"])
        Change.objects.create(product=product, author=author, summary=f"{verb} {version}")


@transaction.atomic
def restore(version: Version, author: str) -> None:
    product = version.product
    lock(product)
    set_draft_aside(product, author)
    with editing(product, author, f"Copied {version} into the draft"):
        store_draft(product, definition_of(version))
