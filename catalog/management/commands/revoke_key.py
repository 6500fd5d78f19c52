from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from catalog.web.keys import revoke


class Command(BaseCommand):
    help = "Revoke every API key with this name, at once."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")

    def handle(self, *args: Any, **options: Any) -> None:
        if not (revoked := revoke(name=options["name"])):
            raise CommandError("no key in use has this name", returncode=2)
        self.stdout.write(f"Keys revoked: {revoked}")
