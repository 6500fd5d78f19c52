from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from catalog.models import ApiKey
from catalog.web.keys import KeyForm, create_key
from catalog.worker.importing import AUTHOR


class Command(BaseCommand):
    help = "Make an API key, and print it as the last line. It cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="who or what uses it")
        parser.add_argument(
            "--right", action="append", choices=ApiKey.Right.values, help="may be repeated; without it, all rights"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        form = KeyForm({"name": options["name"], "rights": options["right"] or ApiKey.Right.values})
        if not form.is_valid():
            raise CommandError(f"the name: {form.errors['name'][0]}", returncode=2)
        call_command("migrate", verbosity=0)  # so that it also works on a new data folder
        secret = create_key(**form.cleaned_data, author=AUTHOR)
        self.stdout.write(f"This key has the rights {', '.join(form.cleaned_data['rights'])}. It is shown only once:")
        self.stdout.write(secret)
