"""The work that each kind of job stands for."""

import time

from catalog.jobs import sending
from catalog.models import Job
from catalog.worker.claim import work_on
from catalog.worker.compiles import compile_draft
from catalog.worker.downloads import build_download
from catalog.worker.publishing import publish_when_due
from catalog.worker.questions import analyse
from catalog.worker.uploads import import_model, import_table, survey

_WORK = {
    Job.Kind.IMPORT: import_model,
    Job.Kind.COMPILE: compile_draft,
    Job.Kind.TABLE: import_table,
    Job.Kind.ANALYSIS: analyse,
    Job.Kind.SURVEY: survey,
    Job.Kind.PUBLISH: publish_when_due,
    Job.Kind.DOWNLOAD: build_download,
}


def run(job_id: int) -> None:
    work_on(job_id, lambda claim: _WORK[Job.Kind(claim.job.kind)](claim))


def run_and_wait(job: Job) -> None:
    """Run a job in this process or, if a worker has claimed it first, wait for that one."""
    while job.is_active:
        run(job.pk)
        job.refresh_from_db()
        if job.is_active:
            time.sleep(0.2)
            sending.requeue_orphans()
