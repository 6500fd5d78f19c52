"""The job that answers a modeler's question with an analysis."""

from dataclasses import asdict

from django.db.models import Count, F, Q
from django.utils.timezone import localdate

from catalog.analyses.impact import impact
from catalog.analyses.items import item_relations, rewrite_item
from catalog.analyses.orders import check_orders
from catalog.analyses.partial import partial_configurations
from catalog.analyses.what_if import StoredQuote
from catalog.models import Product, QuoteLine
from catalog.product.stored import load_renames
from catalog.releases import versions
from catalog.worker.claim import Claim


def analyse(claim: Claim) -> None:
    job, parameters = claim.job, claim.job.parameters
    claim.progress(job.title, 0.05)
    version = job.product.versions.get(pk=parameters["version"])
    product = versions.load(version.pk)
    match parameters["analysis"]:
        case "what-if":
            old = versions.load_with_tables(job.product.versions.get(pk=parameters["old"]))
            outcome = impact(old, versions.load_with_tables(version), stored_quotes(job.product), claim.progress)
        case "partial":
            outcome = partial_configurations(product, parameters["names"])
        case "rewrite":
            outcome = rewrite_item(product, parameters["item"], parameters["names"])
        case "items":
            outcome = item_relations(product, claim.progress)
        case _:
            outcome = check_orders(product, job.file.name, bytes(job.file.data), claim.progress)
    with claim.finishing() as result:
        result.update(asdict(outcome))


def stored_quotes(product: Product) -> list[StoredQuote]:
    """Each line that asks for this product."""
    quoted = product.versions.filter(pk__in=QuoteLine.objects.values("version"))
    renames = {pk: load_renames(snapshot) for pk, snapshot in quoted.values_list("pk", "snapshot").iterator()}
    lines = QuoteLine.objects.filter(version__in=renames).select_related("quote").order_by("-quote", "id")
    lines = lines.annotate(
        size=Count("quote__lines"), position=Count("quote__lines", filter=Q(quote__lines__lte=F("pk")))
    )
    return [
        StoredQuote(_title(own, own.position, own.size), own.variant, renames[own.version_id], own.price, own.quantity)
        for own in lines
    ]


def _title(line: QuoteLine, position: int, size: int) -> str:
    """Modelers read it, so it holds none of the customer's words."""
    title = f"{line.quote.reference} of {localdate(line.quote.created_at)}"
    return f"{title}, position {position}" if size > 1 else title
