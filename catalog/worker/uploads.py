"""The jobs that read a file into a product: a whole model, or one table."""

from django.db import transaction

from catalog.drafts.locking import Refused, edit_draft, lock
from catalog.drafts.rows import load_draft, store_draft
from catalog.formats.one_table import read_table
from catalog.formats.reading import read_model
from catalog.jobs import creating
from catalog.models import Change, Job, Product
from catalog.releases import building, publishing
from catalog.syntax.text import fold
from catalog.worker.claim import Claim


def start_import(product: Product, name: str, data: bytes, author: str, *, send_now: bool = True) -> Job:
    with transaction.atomic():
        lock(product, ticket=True)
        upload = creating.store_upload(product, name, data)
        fields = {"upload": upload, "parameters": {"ticket": product.clock}}
        return creating.create(product, Job.Kind.IMPORT, f"Upload {upload.name}", author, send_now=send_now, **fields)


def import_model(claim: Claim) -> None:
    job, product, upload = claim.job, claim.job.product, claim.job.file
    claim.progress(f"Reading {upload.name}", 0)
    definition = read_model(upload.name, bytes(upload.data), claim.log, product.name)
    built = building.build(definition, lambda doing, done: claim.progress(doing, 0.4 + 0.6 * done))
    with claim.finishing() as result:
        ticket = job.parameters["ticket"]
        if is_newest := product.revision < ticket:
            publishing.set_draft_aside(product, job.author)
        version = building.store_version(product, built, ticket)
        version.upload = upload
        version.save(update_fields=["upload"])
        publishing.give_number(version)
        if is_newest:
            store_draft(product, definition)
            product.draft, product.revision = version, ticket
            product.save(update_fields=["draft", "revision"])
        else:
            claim.log.notes.append(f"The draft was changed after this upload began, so it stays; this is {version}.")
        Change.objects.create(product=product, author=job.author, summary=f"Uploaded {upload.name} as {version}")
        result["version"] = version.number


def import_table(claim: Claim) -> None:
    """Replace the table `parameters["table"]` if its rows are still `parameters["content"]`, or add a new one."""
    job, product, upload = claim.job, claim.job.product, claim.job.file
    claim.progress(f"Reading {upload.name}", 0)
    read = read_table(upload.name, bytes(upload.data), claim.log)
    with claim.finishing():
        old = product.tables.filter(pk=job.parameters["table"]).first()
        if job.parameters["table"] and (old is None or old.content_id != job.parameters["content"]):
            raise Refused("Someone changed this table after you opened it. Look at it, then upload your file again.")
        definition = load_draft(product)
        table = read(definition, job.parameters["add_values"], old.name if old else None)
        names = [fold(other.name) for other in definition.tables]
        if old is None and fold(table.name) in names:
            raise Refused(f"There is already a table named {table.name}. Open it to replace its rows.")
        if old is not None and old.negative and not table.negative:
            claim.log.notes.append(f"{old.name} stays a negative table, so these rows are forbidden.")
            table.negative = True
        elif old is not None and table.negative and not old.negative:
            claim.log.notes.append(f"{old.name} is now a negative table, since the file's name starts with NOT.")
        summary = f"{'Replaced' if old else 'Added'} the table {table.name} from {upload.name}"
        with edit_draft(product, job.author, summary):
            position = names.index(fold(table.name)) if old else len(names)
            definition.tables[position : position + 1] = [table]
            store_draft(product, definition)
