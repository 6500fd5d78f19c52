"""Races between jobs, played in a fixed order. tests/live has the same with real processes."""

from datetime import timedelta

import pytest
from django.utils import timezone

from catalog.drafts.characteristics import save_characteristic
from catalog.drafts.rows import load_draft
from catalog.drafts.tables import save_table
from catalog.jobs import sending
from catalog.models import CachedDiagram, Job, Product, TableContent, Version
from catalog.releases import building, versions
from catalog.worker import kinds, pruning, uploads
from engine.caching import arraystore
from tests.helpers import work


def upload(product, *values):
    return uploads.start_import(product, "t.csv", "\n".join(["A", *values]).encode(), "test")


def relabel(product, label):
    save_characteristic(product.characteristics.first(), {"label": label}, "test")


def during_the_next_build(monkeypatch, action):
    build = building.build

    def interrupted(*arguments):
        monkeypatch.setattr(building, "build", build)
        built = build(*arguments)
        action()
        return built

    monkeypatch.setattr(building, "build", interrupted)


def test_a_slow_old_upload_does_not_overwrite_a_newer_one(shirt):
    old, new = upload(shirt, "x"), upload(shirt, "x", "y")
    kinds.run(new.pk)
    kinds.run(old.pk)
    product = Product.objects.get()
    assert (product.draft.count, len(load_draft(product).tables[0]), product.versions.count()) == ("2", 2, 3)


def test_an_edit_made_after_an_upload_began_is_kept(shirt):
    upload(shirt, "x")
    relabel(shirt, "Mine")
    work()
    assert load_draft(Product.objects.get()).characteristics[0].label == "Mine"


def test_a_slow_old_compile_does_not_overwrite_a_newer_one(shirt, monkeypatch):
    relabel(shirt, "Old")
    during_the_next_build(monkeypatch, lambda: (relabel(shirt, "New"), work()))
    work()
    assert versions.load(Product.objects.get().draft_id).visible[0].label == "New"


def test_a_worker_that_was_taken_for_dead_stores_nothing(shirt, monkeypatch, settings):
    job = upload(shirt, "x")
    settings.JOB_SILENCE_SECONDS = -1
    during_the_next_build(monkeypatch, lambda: (sending.sweep(), work()))
    kinds.run(job.pk)
    job.refresh_from_db()
    assert (job.state, job.attempts, shirt.versions.count()) == ("done", 2, 2)


def test_a_job_that_keeps_killing_its_worker_fails_clearly(shirt):
    job = upload(shirt, "x")
    Job.objects.filter(pk=job.pk).update(state="running", attempts=3, heartbeat_at=timezone.now() - timedelta(hours=1))
    sending.sweep()
    job.refresh_from_db()
    assert (job.state, "stopped 3 times" in job.problems[0]) == ("failed", True)


def test_a_table_past_the_budget_fails_with_its_name(shirt, monkeypatch):
    monkeypatch.setattr("engine.diagrams.mdd.MAX_EDGES", 0)
    job = upload(shirt, "x")
    work()
    job.refresh_from_db()
    assert job.problems[0].startswith("Table t: it is past the compile budget")


def test_only_changed_tables_are_compiled_again(bicycle):
    before = CachedDiagram.objects.count(), TableContent.objects.count()
    table = bicycle.tables.get(name="Tyres")
    save_table(table, ["Use", "Tread"], "test")
    work()
    assert (CachedDiagram.objects.count(), TableContent.objects.count()) == (before[0] + 1, before[1] + 1)


@pytest.mark.parametrize("damage", ["missing", "outdated"])
def test_compiled_data_is_rebuilt(shirt, monkeypatch, damage):
    if damage == "missing":
        Version.objects.update(compiled=None)
        CachedDiagram.objects.update(data=b"junk")
    else:
        monkeypatch.setattr(arraystore, "FORMAT", arraystore.FORMAT + 1)
    assert versions.load(shirt.published_id).model.answer().count == 11
    assert arraystore.load_model(bytes(Version.objects.get().compiled)).answer().count == 11


def test_tidying_keeps_what_versions_and_the_draft_need(shirt):
    for columns in ["Size", "Color"], ["Size"]:
        save_table(shirt.tables.get(), columns, "test")
        work()
    long_ago = timezone.now() - timedelta(days=2)
    Version.objects.update(created_at=long_ago)
    TableContent.objects.update(used_at=long_ago)
    pruning.tidy()
    assert (Version.objects.count(), TableContent.objects.count()) == (2, 3)  # undoing needs the one in between
    shirt.changes.all().delete()
    pruning.tidy()
    assert TableContent.objects.count() == 2
    assert len(versions.definition_of(shirt.published).tables[0].columns) == 7
