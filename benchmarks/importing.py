"""The whole command that imports and publishes a workbook, beside the last release."""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.common import MODELS, Row, faster, last_release, timed
from tests.live.site import ROOT, Site

WORKBOOK = "megane.xlsx"


def _import_time(tree: Path) -> float:
    """Into an empty site, which is migrated already and has no diagram to reuse."""
    with Site() as site:
        site.command = [sys.executable, str(tree / "manage.py")]
        site.set_up()
        return timed(lambda: site.manage("import_model", MODELS / WORKBOOK, "--publish", quiet=True))[0]


def import_workbook() -> Iterator[Row]:
    with last_release() as released:
        runs = [(_import_time(ROOT), _import_time(released)) for _ in range(3)]
    ours, base = (median(times) for times in zip(*runs, strict=True))
    yield faster(f"Importing {WORKBOOK}", ours, "the last release", base, 2)
