from typing import Any

from django.core.management.base import BaseCommand

from configurator.runtime import processes


class Command(BaseCommand):
    help = "Run only a Celery worker."

    def handle(self, *args: Any, **options: Any) -> None:
        processes.become(processes.worker())
