import json
from argparse import ArgumentParser
from typing import Any

from catalog.checks.report import has_errors, report
from catalog.management.base import ModelCommand
from catalog.syntax.spelling import grouped

_COLUMNS = ("arity", "rows", "features", "nodes", "merged_nodes", "c_tuples")


class Command(ModelCommand):
    help = "Compile a model file and report on it. Exits with 1 if a finding is an error."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true")
        parser.add_argument("--order", choices=["preferred", "natural", "best"], default="preferred")

    def handle(self, *args: Any, **options: Any) -> None:
        result = report(self.compiled(options["model"]), options["order"])
        if options["json"]:
            self.stdout.write(json.dumps(result, indent=1))
        else:
            self._show(result)
        if has_errors(result["findings"]):
            raise SystemExit(1)

    def _show(self, result: dict[str, Any]) -> None:
        tables = result["tables"]
        totals = {key: sum(t[key] for t in tables) if key.endswith(("nodes", "tuples")) else "" for key in _COLUMNS}
        width = max((len(table["name"]) for table in tables), default=0) + 5
        for row in [{"name": "table"} | {key: key for key in _COLUMNS}, *tables, {"name": "total"} | totals]:
            if tables:
                self.stdout.write(str(row["name"]).ljust(width) + "".join(f" {row[key]:>13}" for key in _COLUMNS))
        for finding in result["findings"]:
            self.stdout.write(f"{finding['severity']}: {finding['message']}")
            if example := finding.get("example"):
                self.stdout.write("  for example " + ", ".join(f"{name} = {value}" for name, value in example.items()))
        reason = f", since {result['engine_reason']}" if result["engine_reason"] else ""
        self.stdout.write(f"Engine: {result['engine']}{reason}. Variants: {grouped(result['count'])}.")
