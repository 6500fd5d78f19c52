"""The job that publishes a version at its set time."""

from django.utils import timezone

from catalog.models import Job
from catalog.releases import publishing
from catalog.worker.claim import Claim


def publish_when_due(claim: Claim) -> None:
    """A message that comes early, as from a machine whose clock is ahead, puts it back for the sweep."""
    job = claim.job
    if job.due_at > timezone.now():
        claim.release(Job.State.QUEUED, sent_at=None, attempts=0)
        return
    with claim.finishing():
        publishing.publish(job.product.versions.get(pk=job.parameters["version"]), job.author)
