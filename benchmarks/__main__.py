import argparse
import sys
from collections.abc import Callable, Iterator

import django

from configurator.cli import prepare_environment
from configurator.runtime.collector import collect_seldom

prepare_environment(stateless=True)
django.setup()
collect_seldom()

from benchmarks import against_peers, articles, feature_models, formulas, importing, load, painting, scaling, service  # noqa: E402
from benchmarks.common import MODELS, Row  # noqa: E402
from benchmarks.compression import compression  # noqa: E402

PARTS: dict[str, Callable[[], Iterator[Row | str]]] = {
    "states": against_peers.states,
    "peers": against_peers.other_peers,
    "repairs": against_peers.repairs,
    "compile": against_peers.compiling,
    "features-compile": feature_models.compiling,
    "features-states": feature_models.states,
    "sat": feature_models.on_sat,
    "memory": scaling.compile_memory,
    "checks": scaling.checks,
    "merged": scaling.merged_filtering,
    "fleet": scaling.ten_meganes,
    "rows": scaling.ten_times_the_rows,
    "formulas": formulas.made_to_measure,
    "articles": articles.list_of_articles,
    "release": formulas.against_the_release,
    "import": importing.import_workbook,
    "http": service.http_click,
    "paint": painting.click_to_paint,
    "grid": painting.scrolling,
    "recompile": service.recompile,
    "load": load.load,
    "compression": compression,
}

parser = argparse.ArgumentParser(description="Print each benchmark as a line of a Markdown table.")
parser.add_argument("parts", nargs="*", help=f"by default all of: {', '.join(PARTS)}")
parts = parser.parse_args().parts or list(PARTS)
if unknown := set(parts) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()}")
if missing := [name for name in ("megane.xml", "megane.xlsx", "renault-big.xml") if not (MODELS / name).exists()]:
    sys.exit(f"{', '.join(missing)} not found in {MODELS}; set BENCH_MODELS (see docs/performance.md)")
print("| Work | Varitab | Against | Target | |\n|---|---|---|---|---|")
for part in parts:
    for row in PARTS[part]():
        print(row, flush=True)
