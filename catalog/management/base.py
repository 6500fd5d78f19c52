"""What the commands that take a model file share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from catalog.formats.reading import load, read_model
from catalog.formats.survey.doubts import Interview, Mode
from catalog.product.compiling import compile_definition
from catalog.product.configurable import Configurable
from catalog.syntax.problems import Log, ModelError, Unreadable
from catalog.worker.importing import ImportFailed
from engine.limits import OutOfTime, OverBudget, time_limit


def add_reading_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--guess", action="store_true", help="take the recommended answer to each doubt, and list them")
    parser.add_argument("--product", help="which one to read from a file that holds several")


class ModelCommand(BaseCommand):
    """Bad input exits with 2 and its place and cause on standard error."""

    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("model", type=Path, help="a model file or folder")
        add_reading_arguments(parser)

    def execute(self, *args: Any, **options: Any) -> Any:
        self.mode: Mode = "guess" if options.get("guess") else "warn"
        self.product: str | None = options.get("product")
        try:
            return super().execute(*args, **options)
        except (ModelError, ImportFailed, Unreadable, OverBudget, OutOfTime) as error:
            self.stderr.write(str(error))
            raise SystemExit(2) from None

    def compiled(self, path: Path) -> Configurable:
        log = Log()
        try:
            definition = read_model(*load(path), log, interview=Interview(self.mode, product=self.product))
        finally:
            self.show_notes(log.notes)
        with time_limit(settings.JOB_SECONDS):
            return Configurable(definition, compile_definition(definition, settings.JOIN_BUDGET))

    def show_notes(self, notes: list[str]) -> None:
        for note in notes:
            self.stderr.write(f"note: {note}", style_func=str)
