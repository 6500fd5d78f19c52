"""The `varitab` command, which is also manage.py."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "configurator.settings")
    # No pass uses BLAS, whose idle threads only cost memory and time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:2] in (["configure"], ["check_model"]):
        # These sign nothing and store nothing, so they must not need a data folder either.
        os.environ["VARITAB_STATELESS"] = "1"
    execute_from_command_line(sys.argv)
