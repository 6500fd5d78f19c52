"""A compiled product's figures and findings. An error blocks publishing."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from catalog.checks import registry
from catalog.checks.review import Check, Finding, Review
from catalog.product.compiling import Progress, quietly
from catalog.product.configurable import Configurable
from catalog.syntax.spelling import spell_count
from engine.diagrams.column_order import Order
from engine.limits import OutOfTime, OverBudget, time_limit
from engine.vdd import Vdd

SECONDS_PER_CHECK = 60
MAX_OF_A_KIND = 1_000


def report(product: Configurable, order: Order = "preferred", progress: Progress = quietly) -> dict[str, Any]:
    """Everything that `check_model --json` prints. The product must have its tables."""
    progress("Measuring the tables", 0.6)
    model, review = product.model, Review(product)
    tables = [_measures(review, origin, order) for origin in range(len(product.definition.tables))]
    return {
        "count": spell_count(model.answer().count),
        "engine": model.engine,
        "engine_reason": model.fallback_reason,
        "characteristics": len(product.choosable),
        "rules": len(product.definition.rules),
        "tables": tables,
        "findings": _findings(review, progress),
    }


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding["severity"] == "error" for finding in findings)


def _measures(review: Review, origin: int, order: Order) -> dict[str, Any]:
    vocabulary = review.product.vocabulary
    table = vocabulary.combinations(review.definition.tables[origin])
    if constraint := review.as_written(origin):
        vdd = Vdd(constraint, review.model.space)
    else:
        vdd = Vdd.of(table, [vocabulary[name].characteristic.domain() for name in table.columns])
    try:
        vdd = vdd.ordered(order, table.columns)
    except OverBudget:
        order = "preferred"
    size = vdd.size()
    rows = size.rows if isinstance(size.rows, int) and size.rows < 10**1000 else spell_count(size.rows)
    extra = {"rows": rows, "written_rows": len(table), "negative": vdd.negative, "order": order, "columns": vdd.columns}
    return {"name": table.name} | size._asdict() | extra


def _findings(review: Review, progress: Progress) -> list[Finding]:
    if findings := _run(registry.FIRST, review):
        return findings
    for index, check in enumerate(registry.OTHERS):
        progress(f"Checking {check.subject}", 0.65 + 0.35 * index / len(registry.OTHERS))
        findings += _run(check, review)
    return findings


def _run(check: Check, review: Review) -> list[Finding]:
    """A check that cannot finish says so at its own severity, so an unproven model is not published."""
    found: list[Finding] = []
    try:
        with time_limit(SECONDS_PER_CHECK):
            for finding in islice(check.find(review), MAX_OF_A_KIND):
                found.append({"kind": check.kind, "severity": check.severity} | finding)
        if len(found) < MAX_OF_A_KIND:
            return found
        cause = f"it stopped after {MAX_OF_A_KIND:,} findings"
    except (OutOfTime, OverBudget) as error:
        cause = str(error)
    message = f"Checking {check.subject} did not finish: {cause}."
    return [*found, {"kind": registry.UNFINISHED, "severity": check.severity, "message": message}]
