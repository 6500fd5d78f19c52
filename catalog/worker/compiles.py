"""The job that compiles and checks a draft after edits."""

from django.db import transaction

from catalog.drafts.locking import lock
from catalog.drafts.rows import load_draft
from catalog.releases import building
from catalog.worker.claim import Claim


def compile_draft(claim: Claim) -> None:
    product = claim.job.product
    with transaction.atomic():
        lock(product)
        definition, revision = load_draft(product), product.revision
    built = building.build(definition, claim.progress)
    with claim.finishing():
        if product.draft is None or product.draft.revision < revision:
            product.draft = building.store_version(product, built, revision)
            product.save(update_fields=["draft"])
