"""Compiling and checking a product model, and storing it as a version."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.conf import settings

from catalog.checks.report import has_errors, report
from catalog.drafts.rows import store_contents
from catalog.models import CachedDiagram, Product, TableContent, Version
from catalog.product.compiling import Progress, compile_definition, quietly
from catalog.product.configurable import Configurable
from catalog.product.definition import Definition
from catalog.product.stored import dump_snapshot
from engine.caching import arraystore
from engine.compiled import CompiledModel
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.tables import Table

_THE_SAME, _PAST_THE_BUDGET = b"the same", b"past the budget"


@dataclass(frozen=True)
class Build:
    """A compiled and checked model, ready to be stored."""

    definition: Definition
    digests: Mapping[str, str]
    compiled: bytes | None
    as_quoted: bytes | None
    report: dict[str, Any]
    product: Configurable | None = None


def compile_reusing(definition: Definition, digests: Mapping[str, str], progress: Progress) -> CompiledModel:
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


def dump_as_quoted(product: Configurable) -> bytes:
    if product.as_quoted is None:
        return _PAST_THE_BUDGET
    return _THE_SAME if product.as_quoted is product.model else arraystore.dump_model(product.as_quoted)


def load_as_quoted(data: bytes, model: CompiledModel) -> CompiledModel | None:
    if data == _PAST_THE_BUDGET:
        return None
    return model if data == _THE_SAME else arraystore.load_model(data)


def build(definition: Definition, progress: Progress = quietly) -> Build:
    digests = dict(zip((table.name for table in definition.tables), store_contents(definition.tables), strict=True))
    model = compile_reusing(definition, digests, progress)
    product = Configurable(definition, model, settings.JOIN_BUDGET)
    checked = report(product, progress=progress)
    return Build(definition, digests, arraystore.dump_model(model), dump_as_quoted(product), checked, product)


def store_version(product: Product, built: Build, revision: int) -> Version:
    version = Version.objects.create(
        product=product,
        revision=revision,
        name=built.definition.settings.name,
        description=built.definition.settings.description,
        snapshot=dump_snapshot(built.definition, built.digests),
        compiled=built.compiled,
        as_quoted=built.as_quoted,
        report=built.report,
        count=built.report.get("count") or "",
        publishable=bool(built.report) and not has_errors(built.report["findings"]),
    )
    version.contents.set(TableContent.objects.filter(digest__in=built.digests.values()).only("digest"))
    return version
