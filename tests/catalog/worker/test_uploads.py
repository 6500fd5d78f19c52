"""The jobs that read a file."""

from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from catalog.drafts.rows import load_draft
from catalog.drafts.values import save_value
from catalog.formats.sheets.table_sheets import TableReader
from catalog.models import Job, Product, Upload, Value
from catalog.worker import pruning, uploads
from tests.helpers import file, work, xlsx

ROWS = b"Color,Size\nRed,Small\n"


def replace(modeler, product, name="t.csv", data=ROWS):
    table = product.tables.get()
    modeler.post(table.get_absolute_url() + "replace/", {"file": file(name, data), "content": table.content_id})
    work()
    return product.jobs.filter(kind=Job.Kind.TABLE).first()


@pytest.mark.parametrize("rows", [[["Color"], ["Red"]], []], ids=["a table", "an empty sheet"])
def test_a_nul_in_a_sheets_name_ends_the_job_at_once(shirt, modeler, rows):
    data = xlsx({"a_x0000_b": rows, "Notes": [["x"], ["y"]]})
    job = uploads.start_import(shirt, "m.xlsx", data, "test")
    work()
    job.refresh_from_db()
    assert (job.state, job.attempts) == ("failed", 1)
    assert job.problems[0].startswith("a?b: the text holds the control character U+0000")
    assert replace(modeler, shirt, "m.xlsx", data).attempts == 1


def test_a_table_is_read_outside_any_transaction_and_again_if_the_draft_moved(shirt, modeler, monkeypatch):
    read, outside, depths = TableReader.read, len(connection.atomic_blocks), []

    def reading(reader, sheet):
        depths.append(len(connection.atomic_blocks))
        if len(depths) == 1:
            save_value(Value.objects.get(value="Red"), {"label": "Meanwhile"}, "other")
        return read(reader, sheet)

    monkeypatch.setattr(TableReader, "read", reading)
    assert (replace(modeler, shirt).state, depths) == ("done", [outside, outside])
    draft = load_draft(Product.objects.get())
    assert (len(draft.tables[0]), draft.characteristics[1].values[2].label) == (1, "Meanwhile")


def test_old_jobs_are_pruned_with_the_files_that_got_into_no_product(shirt, modeler):
    replace(modeler, shirt, "good.csv")
    replace(modeler, shirt, "bad.csv", b"Color\nTeal\n")
    uploads.start_import(shirt, "waiting.csv", b"A\nx\n", "test")
    Job.objects.update(created_at=timezone.now() - timedelta(days=pruning.KEPT_DAYS + 1))
    recent = Job.objects.create(product=shirt, kind=Job.Kind.COMPILE, state=Job.State.FAILED)
    pruning.tidy()
    assert [job.upload and job.upload.name for job in Job.objects.all()] == [None, "waiting.csv"]
    assert Job.objects.first() == recent
    assert {upload.name for upload in Upload.objects.all()} == {"t-shirt.zip", "good.csv", "waiting.csv"}
