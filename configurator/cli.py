"""The `varitab` command, which is also manage.py."""

import gc
import io
import os
import sys

from django.core.management import execute_from_command_line

from configurator.runtime.collector import collect_seldom


def prepare_environment(*, stateless: bool) -> None:
    """A `stateless` process signs nothing and stores nothing, so it must not need a data folder either."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "configurator.settings")
    # No pass uses BLAS, whose idle threads only cost memory and time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if stateless:
        os.environ["VARITAB_STATELESS"] = "1"


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names may hold letters that the terminal lacks
    prepare_environment(stateless=sys.argv[1:2] in (["configure"], ["check_model"]))
    collect_seldom()
    execute_from_command_line(sys.argv)
    gc.freeze()  # or Python would look through every object once more before it exits
