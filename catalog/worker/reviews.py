"""The job that shows how a file would be read, and what product that gives, without importing it."""

from collections.abc import Callable
from typing import Any

from catalog.analyses.outline import outline
from catalog.formats.survey.doubts import Interview
from catalog.formats.survey.preview import preview
from catalog.models import Job
from catalog.product.definition import Definition
from catalog.releases import building
from catalog.syntax import limits
from catalog.syntax.problems import ModelError, Unreadable
from catalog.syntax.text import printable
from catalog.worker.claim import Claim
from engine.limits import OverBudget

WHOLE_MODEL = ""


def interview_for(job: Job, subject: str = WHOLE_MODEL) -> Interview:
    """With the answers that the product has kept, and those given for this job."""
    given = job.product.answers.get(subject, {}) | job.parameters.get("answers", {})
    return Interview(job.parameters.get("doubts", "warn"), given, job.parameters.get("wanted"))


def keep_answers(job: Job, interview: Interview, subject: str = WHOLE_MODEL) -> None:
    """Call it with the product locked."""
    if interview.given:
        job.product.refresh_from_db(fields=["answers"])
        job.product.answers[subject] = dict(interview.given)
        job.product.save(update_fields=["answers"])


def read_or_review(claim: Claim, interview: Interview, read: Callable[[], Definition]) -> Definition | None:
    """`None` if the job has ended with a review, since that was asked for or someone has to answer first.

    Its notes are then the open questions.
    """
    definition, problems = None, []
    try:
        definition = read()
    except ModelError as error:
        if not needs_review(claim.job, interview):
            raise
        problems = list(map(str, error.problems))
    if not needs_review(claim.job, interview):
        return definition
    review: dict[str, Any] = preview(interview)
    claim.log.notes = [printable(str(doubt.question)) for doubt in interview.open[: limits.PROBLEMS]]
    built = None
    try:
        if definition is not None:
            built = building.build(definition, lambda doing, done: claim.progress(doing, 0.5 + 0.5 * done))
            review["outline"] = built.product and outline(built.product)
            review["errors"] = [own["message"] for own in built.report["findings"] if own["severity"] == "error"][:5]
    except (ModelError, Unreadable, OverBudget) as error:
        built, problems = None, str(error).splitlines()
    with claim.finishing() as result:
        result["review"] = review | {"problems": list(map(printable, problems))}
        if built:  # without a number, it is removed after a day
            result["review"]["version"] = building.store_version(claim.job.product, built, 0).key
    return None


def needs_review(job: Job, interview: Interview) -> bool:
    return job.kind == Job.Kind.SURVEY or (interview.mode == "ask" and bool(interview.open))
