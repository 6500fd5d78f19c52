"""From a click to the paint of its answer, in Chromium, beside the last release."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.common import MODELS, Click, Row, at_most, compiled, last_release, sequence
from configurator.pages.links import token
from tests.live.site import Site

# The model's file, its title, how many customers, how many clicks of each, and the target.
CASES = [("megane.xlsx", "Megane", 3, 100, 0.25), ("automotive01.dimacs", "automotive01", 1, 9, 0.1)]

# Both releases handle an answer before this listener does. A task that a frame posts runs once that frame is painted.
_CLICK = """async (action) => {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const button = document.querySelector(`button[value="${CSS.escape(action)}"]`);
  for (let frame = 0; frame < 5; frame++) {
    button.scrollIntoView({ block: "center" });
    await painted();
  }
  button.focus();
  await new Promise((done) => setTimeout(done, 200));
  const answered = new Promise((done) => document.addEventListener("htmx:afterRequest", done, { once: true }));
  const start = performance.now();
  button.click();
  await answered;
  await painted();
  return (performance.now() - start) / 1000;
}"""


def _times(page: Page, url: str, clicks: list[Click]) -> list[float]:
    page.goto(url, timeout=0)
    times = []
    for choices in clicks:
        times.append(page.evaluate(_CLICK, f"choose {token(choices[-1].characteristic, str(choices[-1].cell.single))}"))
        assert page.evaluate("document.querySelectorAll('[aria-pressed=true]').length") == len(choices)
    return times


def click_to_paint() -> Iterator[Row]:
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    models = [MODELS / name for name, *_ in CASES]
    with last_release() as folder, Site() as today, Site() as released, sync_playwright() as playwright:
        released.command = [sys.executable, str(folder / "manage.py")]
        sites = [site.set_up(*models).start("serve") for site in (today, released)]
        page = playwright.chromium.launch(executable_path=program).new_page(viewport={"width": 1440, "height": 900})
        for name, title, customers, most, target in CASES:
            times: dict[Site, list[float]] = {site: [] for site in sites}
            for seed in range(customers):
                clicks = sequence(compiled(name), seed)[:most]
                for site in sites:
                    times[site] += _times(page, f"{site.url}/p/{Path(name).stem}/", clicks)
            ours, base = (median(own) for own in times.values())
            yield at_most(f"Click to paint, {title}, median", ours, "the last release", base, target)
