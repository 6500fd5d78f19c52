"""The Celery app. Every worker also asks for a sweep now and then, so no separate scheduler has to run."""

import itertools
import os
import threading
import time
from contextlib import suppress
from typing import Any

from celery import Celery
from celery.signals import worker_init, worker_ready
from django.conf import settings

from configurator.runtime.collector import collect_seldom
from configurator.runtime.priority import yield_to_customers

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "configurator.settings")

app = Celery("varitab", include=["catalog.tasks", "configurator.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # "current" is per thread, and web servers have many

_SWEEPS_BETWEEN_TIDYING = 500
_SWEEPS_BETWEEN_ERASING = 15


@worker_init.connect
def _prepare(**_: Any) -> None:
    """It comes before the pool's processes are forked, so they inherit both."""
    yield_to_customers()
    collect_seldom()


@worker_ready.connect
def _start_sweeping(**_: Any) -> None:
    threading.Thread(target=_keep_sweeping, daemon=True).start()


def _keep_sweeping() -> None:
    """The sweep runs as a task, so that this parent process, which forks, never opens the database."""
    pause = settings.JOB_SILENCE_SECONDS / 5
    for turn in itertools.count():
        with suppress(Exception):  # while the broker is down, the worker itself reports it
            app.send_task("catalog.sweep", [turn % _SWEEPS_BETWEEN_TIDYING == 0], retry=False)
            if turn % _SWEEPS_BETWEEN_ERASING == 0:
                app.send_task("configurator.erase_expired", retry=False)
        time.sleep(pause)
