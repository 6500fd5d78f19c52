"""The files that the workbench offers, and the job that builds one."""

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple
from zipfile import ZipFile

from django.db import transaction

from catalog.analyses.results import Result, Section
from catalog.drafts.locking import Refused, lock
from catalog.drafts.pictures import current_pictures
from catalog.drafts.rows import load_draft
from catalog.formats.files.writers import XLSX, Content, Page, write_csv, write_xlsx
from catalog.formats.sheets.export import table_pages, workbook_pages
from catalog.models import Download, Product
from catalog.product.compiling import Progress, quietly
from catalog.product.definition import Definition
from catalog.releases import versions
from catalog.worker.claim import Claim

_ROWS_BETWEEN_REPORTS = 1_000


class File(NamedTuple):
    data: bytes
    name: str
    content_type: str


def build_download(claim: Claim) -> None:
    file = file_of(claim.job.product, claim.job.parameters, claim.progress)
    with claim.finishing():
        Download.objects.create(job=claim.job, **file._asdict())


def file_of(product: Product, wanted: Mapping[str, Any], progress: Progress = quietly) -> File:
    """`wanted` names an `analysis`, or has a `layout` and a `format`, and may name a `table` or a `version`."""
    if "analysis" in wanted:
        return _result(product, wanted["analysis"], progress)
    progress("Laying out the tables", 0.05)
    with transaction.atomic():
        if key := wanted.get("version"):
            definition = versions.definition_of(product.versions.get(pk=key))
        else:
            lock(product)
            definition = load_draft(product)
        name = product.tables.filter(pk=wanted.get("table", 0)).values_list("name", flat=True).first()
    if "table" not in wanted:
        return _workbook(product, definition, wanted, progress)
    if name is None:
        raise Refused("Someone has deleted this table.")
    table = definition.tables[definition.table_names.index(name)]
    pages = _reporting(table_pages(definition, table, wanted["layout"]), len(table), progress)
    if wanted["format"] == "csv":
        return File(write_csv(pages[0].rows), f"{pages[0].name}.csv", "text/csv; charset=utf-8")
    return File(write_xlsx(pages), f"{pages[0].name}.xlsx", XLSX)


def _workbook(product: Product, definition: Definition, wanted: Mapping[str, Any], progress: Progress) -> File:
    pages = _reporting(workbook_pages(definition, wanted["layout"]), sum(map(len, definition.tables)), progress)
    workbook = File(write_xlsx(pages), f"{product.slug}.xlsx", XLSX)
    if wanted["format"] != "zip":
        return workbook
    with ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(workbook.name, workbook.data)
        for name, picture in current_pictures(product, definition):
            archive.writestr(f"pictures/{name}", bytes(picture.data))
    return File(buffer.getvalue(), f"{product.slug}.zip", "application/zip")


def _result(product: Product, job_id: int, progress: Progress) -> File:
    data = product.jobs.get(pk=job_id).result
    result = Result(data["title"], data["summary"], [Section(**section) for section in data["sections"]])
    pages = _reporting(result.pages(), sum(len(section.rows) for section in result.sections), progress)
    return File(write_xlsx(pages), f"{product.slug} {result.title}.xlsx", XLSX)


def _reporting(pages: Sequence[Page], expected_rows: int, progress: Progress) -> list[Page]:
    """A layout may have more rows than are expected, or fewer."""
    written = 0

    def rows(page: Page) -> Iterator[Sequence[Content]]:
        nonlocal written
        for number, row in enumerate(page.rows):
            if number % _ROWS_BETWEEN_REPORTS == 0:
                progress(f"Writing {page.name}", 0.1 + 0.85 * min(1, written / max(expected_rows, 1)))
            written += 1
            yield row

    return [replace(page, rows=rows(page)) for page in pages]
