"""Loading model files from the command line, through the same job as an upload."""

import hashlib
from pathlib import Path

from catalog.drafts.addresses import address_for, address_of
from catalog.formats.reading import load
from catalog.formats.survey.doubts import Mode
from catalog.models import Job, Product, Version
from catalog.worker import kinds, uploads

AUTHOR = "command line"
EXAMPLES = Path(__file__).parent.parent / "examples"


class ImportFailed(Exception):
    pass


def import_file(
    path: Path, slug: str | None = None, mode: Mode = "warn", wanted: str | None = None
) -> tuple[Version, list[str]]:
    """Return the new version, and what the reader skipped or assumed. A failed first import leaves no product.

    `wanted` names one of several products in the file, which then gives the address too.
    """
    name, data = load(path)
    slug = slug or (address_of(wanted) if wanted else address_for(name))
    is_new = not Product.objects.filter(slug=slug).exists()
    job = uploads.upload_model(slug, name, data, AUTHOR, send_now=False, doubts=mode, wanted=wanted)
    product = job.product
    kinds.run_and_wait(job)
    if job.state == Job.State.FAILED:
        if is_new:
            product.delete()
        raise ImportFailed("\n".join(job.problems))
    return product.versions.get(number=job.result["version"]), job.notes


def is_imported(path: Path) -> bool:
    name, data = load(path)
    return Version.objects.filter(
        product__slug=address_for(name), upload__digest=hashlib.sha256(data).hexdigest()
    ).exists()
