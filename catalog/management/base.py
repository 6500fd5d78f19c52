"""What the commands that take a model file share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from catalog.formats.reading import load, read_model
from catalog.product.compiling import compile_definition
from catalog.product.configurable import Configurable
from catalog.syntax.problems import Log, ModelError, Unreadable
from catalog.worker.importing import ImportFailed
from engine.limits import OutOfTime, OverBudget, time_limit


class ModelCommand(BaseCommand):
    """Bad input exits with 2 and its place and cause on standard error."""

    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("model", type=Path, help="a model file or folder")

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (ModelError, ImportFailed, Unreadable, OverBudget, OutOfTime) as error:
            self.stderr.write(str(error))
            raise SystemExit(2) from None

    def compiled(self, path: Path) -> Configurable:
        log = Log()
        try:
            definition = read_model(*load(path), log)
        finally:
            self.show_notes(log.notes)
        with time_limit(settings.JOB_SECONDS):
            return Configurable(definition, compile_definition(definition, settings.JOIN_BUDGET))

    def show_notes(self, notes: list[str]) -> None:
        for note in notes:
            self.stderr.write(f"note: {note}", style_func=str)
