"""What each kind of job does."""

import time
from dataclasses import asdict

from django.db import transaction

from catalog import analyses, queue, running, versions
from catalog.drafts import Refused, editing, load_draft, lock, store_draft
from catalog.formats.files import read_model
from catalog.formats.one_table import read_table
from catalog.formats.text import fold
from catalog.models import Change, Job, Product, Quote, Upload
from catalog.orders import check_orders
from catalog.running import Run


def start_import(product: Product, name: str, data: bytes, author: str, *, send_now: bool = True) -> Job:
    with transaction.atomic():
        lock(product, ticket=True)
        upload = queue.store_upload(product, name, data)
        fields = {"upload": upload, "parameters": {"ticket": product.clock}}
        return queue.create(product, Job.Kind.IMPORT, f"Upload {upload.name}", author, send_now=send_now, **fields)


def run(job_id: int) -> None:
    running.run(job_id, lambda current: _KINDS[current.job.kind](current))


def run_and_wait(job: Job) -> None:
    """Run a job in this process or, if a worker has claimed it first, wait for that one."""
    while job.is_active:
        run(job.pk)
        job.refresh_from_db()
        if job.is_active:
            time.sleep(0.2)
            queue.requeue_orphans()


def _upload(job: Job) -> Upload:
    assert job.upload is not None
    return job.upload


def _import(current: Run) -> None:
    job, product, upload = current.job, current.job.product, _upload(current.job)
    current.progress(f"Reading {upload.name}", 0)
    definition = read_model(upload.name, bytes(upload.data), current.log, product.name)
    built = versions.build(definition, lambda doing, done: current.progress(doing, 0.4 + 0.6 * done))
    with current.finishing() as result:
        ticket = job.parameters["ticket"]
        if is_newest := product.revision < ticket:
            versions.set_draft_aside(product, job.author)
        version = versions.store_version(product, built, ticket)
        version.upload = upload
        version.save(update_fields=["upload"])
        versions.give_number(version)
        if is_newest:
            store_draft(product, definition)
            product.draft, product.revision = version, ticket
            product.save(update_fields=["draft", "revision"])
        else:
            current.log.notes.append(f"The draft was changed after this upload began, so it stays; this is {version}.")
        Change.objects.create(product=product, author=job.author, summary=f"Uploaded {upload.name} as {version}")
        result["version"] = version.number


def _compile(current: Run) -> None:
    product = current.job.product
    with transaction.atomic():
        lock(product)
        definition, revision = load_draft(product), product.revision
    built = versions.build(definition, current.progress)
    with current.finishing():
        if product.draft is None or product.draft.revision < revision:
            product.draft = versions.store_version(product, built, revision)
            product.save(update_fields=["draft"])


def _replace_table(current: Run) -> None:
    """Replace the table `parameters["table"]` if its rows are still `parameters["content"]`, or add a new one."""
    job, product, upload = current.job, current.job.product, _upload(current.job)
    current.progress(f"Reading {upload.name}", 0)
    read = read_table(upload.name, bytes(upload.data), current.log)
    with current.finishing():
        old = product.tables.filter(pk=job.parameters["table"]).first()
        if job.parameters["table"] and (old is None or old.content_id != job.parameters["content"]):
            raise Refused("Someone changed this table after you opened it. Look at it, then upload your file again.")
        definition = load_draft(product)
        table = read(definition, job.parameters["add_values"], old.name if old else None)
        names = [fold(other.name) for other in definition.tables]
        if old is None and fold(table.name) in names:
            raise Refused(f"There is already a table named {table.name}. Open it to replace its rows.")
        if old is not None and old.negative and not table.negative:
            current.log.notes.append(f"{old.name} stays a negative table, so these rows are forbidden.")
            table.negative = True
        elif old is not None and table.negative and not old.negative:
            current.log.notes.append(f"{old.name} is now a negative table, since the file's name starts with NOT.")
        summary = f"{'Replaced' if old else 'Added'} the table {table.name} from {upload.name}"
        with editing(product, job.author, summary):
            position = names.index(fold(table.name)) if old else len(names)
            definition.tables[position : position + 1] = [table]
            store_draft(product, definition)


def _analyse(current: Run) -> None:
    job, parameters = current.job, current.job.parameters
    current.progress(job.title, 0.05)
    version = job.product.versions.get(pk=parameters["version"])
    product = versions.load(version.pk)
    match parameters["analysis"]:
        case "what-if":
            old = versions.load_with_tables(job.product.versions.get(pk=parameters["old"]))
            outcome = analyses.what_if(
                old, versions.load_with_tables(version), stored_quotes(job.product), current.progress
            )
        case "partial":
            outcome = analyses.partial_configurations(product, parameters["names"])
        case "rewrite":
            outcome = analyses.rewrite_item(product, parameters["item"], parameters["names"])
        case "items":
            outcome = analyses.item_relations(product, current.progress)
        case _:
            outcome = check_orders(product, _upload(job).name, bytes(_upload(job).data), current.progress)
    with current.finishing() as result:
        result.update(asdict(outcome))


def stored_quotes(product: Product) -> dict[str, dict[str, str]]:
    quotes = Quote.objects.filter(version__product=product).only("fingerprint", "variant", "created_at")
    return {f"{quote.reference} of {quote.created_at:%Y-%m-%d}": quote.variant for quote in quotes}


_KINDS = {"import": _import, "compile": _compile, "table": _replace_table, "analysis": _analyse}
