"""The jobs that read a file into a product: a whole model, or one table."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

from django.db import transaction

from catalog.drafts.history import recorded
from catalog.drafts.locking import Refused, edit_draft, lock
from catalog.drafts.pictures import put_picture, zipped_pictures
from catalog.drafts.products import create_product
from catalog.drafts.rows import load_draft, store_content, store_draft, table_of
from catalog.formats.one_table import Finish, read_table
from catalog.formats.reading import read_model
from catalog.jobs import creating
from catalog.models import Change, Job, Product, Upload, Version
from catalog.product.definition import Definition
from catalog.product.stored import load_extras, load_renames
from catalog.product.vocabulary import Vocabulary
from catalog.releases import building, publishing
from catalog.syntax.text import fold, printable
from catalog.worker.claim import Claim
from catalog.worker.reviews import interview_for, keep_answers, needs_review, read_or_review

_NEW_TABLE = "/"  # no answers are kept under it


@transaction.atomic
def upload_model(slug: str, name: str, data: bytes, author: str, *, send_now: bool = True, **reading: Any) -> Job:
    """Start the import into the product at this address, which is created if need be.

    `reading` may hold what becomes of `doubts`, the `answers` to them, which of the file's products is `wanted`, and
    whether to `publish` it.
    """
    if (product := Product.objects.filter(slug=slug).first()) is None:
        product = Product(slug=slug, name=" ".join(printable(PurePath(name).stem).split())[:200] or slug)
        create_product(product, author)
    return start_import(product, name, data, author, send_now=send_now, **reading)


@transaction.atomic
def start_import(
    product: Product, name: str, data: bytes, author: str, *, send_now: bool = True, **reading: Any
) -> Job:
    return import_upload(creating.store_upload(product, name, data), author, send_now=send_now, **reading)


@transaction.atomic
def import_upload(upload: Upload, author: str, *, send_now: bool = True, **reading: Any) -> Job:
    product = upload.product
    lock(product, ticket=True)
    fields = {"upload": upload, "parameters": reading | {"ticket": product.clock}}
    return creating.create(product, Job.Kind.IMPORT, f"Upload {upload.name}", author, send_now=send_now, **fields)


def start_table(upload: Upload, author: str, **parameters: Any) -> Job:
    fields: dict[str, Any] = {"upload": upload, "parameters": parameters}
    return creating.create(upload.product, Job.Kind.TABLE, f"Read the table in {upload}", author, **fields)


def start_survey(upload: Upload, author: str, **parameters: Any) -> Job:
    """It takes the place of the author's earlier ones that still wait."""
    upload.jobs.filter(kind=Job.Kind.SURVEY, state=Job.State.QUEUED, author=author).delete()
    fields: dict[str, Any] = {"upload": upload, "parameters": parameters | {"doubts": "ask"}}
    return creating.create(upload.product, Job.Kind.SURVEY, f"Review {upload}", author, **fields)


def survey(claim: Claim) -> None:
    """It reads as the import that it prepares would, and ends before anything is changed."""
    (import_table if "table" in claim.job.parameters else import_model)(claim)


def import_model(claim: Claim) -> None:
    job, product, upload = claim.job, claim.job.product, claim.job.file
    claim.progress(f"Reading {upload.name}", 0)
    interview = interview_for(job)
    read = partial(read_model, upload.name, bytes(upload.data), claim.log, product.name, interview)
    if (definition := read_or_review(claim, interview, read)) is None:
        return
    _take_pictures(claim, definition)
    built = building.build(definition, lambda doing, done: claim.progress(doing, 0.4 + 0.6 * done))
    with claim.finishing() as result:
        ticket = job.parameters["ticket"]
        definition.renames = load_renames(product.extras)
        if is_newest := product.revision < ticket:
            publishing.set_draft_aside(product, job.author)
        version = building.store_version(product, built, ticket)
        version.upload = upload
        version.save(update_fields=["upload"])
        publishing.give_number(version)
        entry = Change(product=product, author=job.author, summary=f"Uploaded {upload.name} as {version}")
        if is_newest:
            # Undoing the first upload would only leave an empty draft.
            with recorded(entry) if product.characteristics.exists() else nullcontext():
                store_draft(product, definition, digests=built.digests)
            product.draft, product.revision = version, ticket
            product.save(update_fields=["draft", "revision"])
        else:
            claim.log.notes.append(f"The draft was changed after this upload began, so it stays; this is {version}.")
        entry.save()
        keep_answers(job, interview)
        result["version"] = version.number
        if job.parameters.get("publish"):
            _publish(claim, version)


def _publish(claim: Claim, version: Version) -> None:
    """Two uploads may end in either order, and the older must not replace the newer."""
    published = claim.job.product.published
    if not version.publishable:
        claim.log.notes.append("It was not published, since it has errors.")
    elif any(finding["kind"] == "doubt" for finding in version.report["findings"]):
        claim.log.notes.append("It was not published, since it leaves doubts. Answer them in the workbench, or guess.")
    elif published and published.revision > version.revision:
        claim.log.notes.append(f"It was not published, since {published} is newer.")
    else:
        publishing.publish(version, claim.job.author)


def _take_pictures(claim: Claim, definition: Definition) -> None:
    """A file without pictures goes on with those of the draft."""
    product, upload = claim.job.product, claim.job.file
    definition.replaced_pictures = load_extras(product.extras).replaced_pictures
    for name, png in zipped_pictures(upload.name, bytes(upload.data), claim.log):
        claim.progress(f"Storing the picture {printable(name)}", 0.3)
        with transaction.atomic():
            lock(product)
            put_picture(product, definition, name, png)


class _DraftMoved(Exception):
    """The draft was edited while a table was being read in its terms."""


def import_table(claim: Claim) -> None:
    """Replace the table `parameters["table"]` if its rows are still `parameters["content"]`, or add a new one."""
    upload = claim.job.file
    claim.progress(f"Reading {upload.name}", 0)
    read = read_table(upload.name, bytes(upload.data), claim.log)
    notes = list(claim.log.notes)
    while True:
        claim.progress(f"Reading the rows of {upload.name}", 0.5)
        claim.log.notes = list(notes)
        with suppress(_DraftMoved):
            return _try_table(claim, read)


def _try_table(claim: Claim, read: Finish) -> None:
    """The rows are read and stored without the product's lock, which on SQLite would hold up every quote."""
    job, product = claim.job, claim.job.product
    with transaction.atomic():
        lock(product)
        definition, revision = load_draft(product, with_tables=False), product.revision
        others = list(product.tables.all())
    old = next((row for row in others if row.pk == job.parameters["table"]), None)
    if job.parameters["table"] and (old is None or old.content_id != job.parameters["content"]):
        raise Refused("Someone changed this table after you opened it. Look at it, then upload your file again.")
    interview = interview_for(job, fold(old.name) if old else _NEW_TABLE)
    tables = []

    def with_table() -> Definition:
        """The draft as it would be, which only a review needs in full."""
        tables.append(new := read(definition, job.parameters["add_values"], old.name if old else None, interview))
        if old and old.negative and not new.negative:
            claim.log.notes.append(f"{old.name} stays a negative table, so these rows are forbidden.")
            new.negative = True
        kept = [table_of(row) for row in others if row is not old] if needs_review(job, interview) else []
        return replace(definition, tables=[*kept, new], unread_tables=[])

    if read_or_review(claim, interview, with_table) is None:
        return
    (table,) = tables
    if old is None and any(fold(other.name) == fold(table.name) for other in others):
        raise Refused(f"There is already a table named {table.name}. Open it to replace its rows.")
    if old is not None and table.negative and not old.negative:
        claim.log.notes.append(f"{old.name} is now a negative table, since the file lists what is not sold.")
    Vocabulary(definition).check_columns(table.columns, table.negative)
    row = old or product.tables.model(product=product, name=table.name, position=len(others) + 1)
    row.content_id, row.negative = store_content(table), table.negative
    summary = f"{'Replaced' if old else 'Added'} the table {table.name} from {job.file.name}"
    with claim.finishing():
        if product.revision != revision:
            raise _DraftMoved
        with edit_draft(product, job.author, summary):
            store_draft(product, definition, with_tables=False)
            row.save()
        keep_answers(job, interview, fold(table.name))
