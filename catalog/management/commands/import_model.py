from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command
from django.core.management.base import CommandError
from django.core.validators import slug_re

from catalog.management.base import ModelCommand
from catalog.releases import publishing
from catalog.syntax.spelling import grouped
from catalog.worker.importing import AUTHOR, import_file


class Command(ModelCommand):
    help = "Store a model file as a new version. Exits with 1 if --publish is blocked by an error."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--slug", help="the product's address; by default the file's stem, or the name after --product"
        )
        parser.add_argument("--publish", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        slug = options["slug"]
        if slug is not None and (not slug_re.match(slug) or len(slug) > 50):
            raise CommandError("a slug has at most 50 letters, digits, hyphens and underscores", returncode=2)
        call_command("migrate", verbosity=0)  # so that it also works on a new data folder
        version, notes = import_file(options["model"], slug, self.mode, self.product)
        self.show_notes(notes)
        self.stdout.write(f"Stored {version.product.slug} as {version}. Variants: {grouped(version.count)}.")
        for finding in version.report["findings"]:
            if finding["severity"] == "error":
                self.stderr.write(f"error: {finding['message']}")
        if options["publish"]:
            if not version.publishable:
                raise CommandError("not published, because of the errors above")
            publishing.publish(version, AUTHOR)
            self.stdout.write(f"Published at /p/{version.product.slug}/")
