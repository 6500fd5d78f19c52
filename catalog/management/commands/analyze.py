import json
from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.conf import settings

from catalog.analyses.items import item_relations, rewrite_item
from catalog.analyses.orders import check_orders
from catalog.analyses.partial import partial_configurations
from catalog.analyses.what_if import what_if
from catalog.formats.files.writers import write_xlsx
from catalog.formats.reading import load
from catalog.management.base import ModelCommand, add_reading_arguments
from catalog.models import Version
from catalog.product.configurable import Configurable
from catalog.releases import versions
from catalog.syntax.problems import refuse
from catalog.worker import questions
from engine.limits import time_limit

_MODEL = "a model file, or a stored version as SLUG@NUMBER, SLUG@draft or SLUG@published"


class Command(ModelCommand):
    help = "Ask a question about a model."

    def add_arguments(self, parser: ArgumentParser) -> None:
        questions = parser.add_subparsers(dest="question", required=True)

        def question(name: str, description: str, **arguments: str) -> None:
            own = questions.add_parser(name, help=description, description=description)
            own.add_argument("model", help=_MODEL)
            for argument, text in arguments.items():
                own.add_argument(argument, help=text, **({"nargs": "+"} if argument == "names" else {}))  # type: ignore[arg-type]
            add_reading_arguments(own)
            own.add_argument("--json", action="store_true")
            own.add_argument("--xlsx", type=Path, help="also write the result to this file")

        question("what-if", "the variants gained and lost from one model to another", new=_MODEL)
        question("partial", "the valid partial configurations", names="characteristics")
        question("rewrite", "an item's rules over other characteristics", item="the item", names="characteristics")
        question("items", "which items imply, exclude or always go with each other")
        question("orders", "each order as valid, incomplete or invalid", file="a spreadsheet of orders")

    def handle(self, *args: Any, **options: Any) -> None:
        product, stored = self._open(options["model"])
        with time_limit(settings.JOB_SECONDS):
            match options["question"]:
                case "what-if":
                    quotes = questions.stored_quotes(stored.product) if stored else None
                    new, new_is_stored = self._open(options["new"])
                    if not new_is_stored:  # a file goes on from the version that it is compared with
                        new.definition.renames = product.definition.renames
                    result = what_if(product, new, quotes)
                case "partial":
                    result = partial_configurations(product, options["names"])
                case "rewrite":
                    result = rewrite_item(product, options["item"], options["names"])
                case "items":
                    result = item_relations(product)
                case _:
                    result = check_orders(product, *load(Path(options["file"])))
        if options["xlsx"]:
            options["xlsx"].write_bytes(write_xlsx(result.pages()))
        if options["json"]:
            self.stdout.write(json.dumps(asdict(result), indent=1))
            return
        self.stdout.write("\n".join(result.summary))
        for section in result.sections:
            self.stdout.write("\n".join([f"\n{section.title}", *("\t".join(row) for row in section.rows)]))

    def _open(self, name: str) -> tuple[Configurable, Version | None]:
        slug, at, key = name.partition("@")
        if not at or Path(name).exists():
            return self.compiled(Path(name)), None
        version = versions.find(slug, None if key == "published" else key, unpublished=True)
        if not version:
            refuse(name, "there is no such file or stored version")
        return versions.load_with_tables(version), version
