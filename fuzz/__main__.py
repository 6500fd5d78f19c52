import argparse
import contextlib
import subprocess
import sys
import tempfile
from pathlib import Path

import atheris
import django

from configurator.cli import prepare_environment

with atheris.instrument_imports(include=["catalog"]):
    prepare_environment(stateless=True)
    django.setup()
    from catalog.syntax.problems import ModelError
    from fuzz.targets import TARGETS

HANG_SECONDS, MOST_BYTES = 20, 8_000

parser = argparse.ArgumentParser(
    description="Fuzz each parser in turn. An input that fails is kept as crash-* or timeout-*."
)
parser.add_argument("targets", nargs="*", help=f"by default all of: {', '.join(TARGETS)}")
parser.add_argument("--seconds", type=int, default=600, help="for each target")
options = parser.parse_args()
if unknown := set(options.targets) - set(TARGETS):
    parser.error(f"there is no target {unknown.pop()}")
if len(options.targets) != 1:  # libFuzzer ends the process that it runs in
    command = [sys.executable, "-m", "fuzz", f"--seconds={options.seconds}"]
    failed = [name for name in options.targets or TARGETS if subprocess.run([*command, name]).returncode]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)

target = TARGETS[options.targets[0]]


def run(data: bytes) -> None:
    with contextlib.suppress(ModelError):
        target.run(data)


corpus = Path(tempfile.gettempdir()) / "varitab-fuzz" / options.targets[0]
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(target.seeds()):
    (corpus / f"seed-{number}").write_bytes(seed)
limits = [f"-max_total_time={options.seconds}", f"-timeout={HANG_SECONDS}", f"-max_len={MOST_BYTES}"]
atheris.Setup([sys.argv[0], *limits, "-verbosity=0", "-print_final_stats=1", str(corpus)], run)
atheris.Fuzz()
