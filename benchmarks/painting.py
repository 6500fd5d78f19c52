"""In Chromium: from a click to the paint of its answer, beside the last release, and scrolling the grid."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, Playwright, sync_playwright

from benchmarks.common import MODELS, Click, Row, at_most, compiled, definition_of, last_release, sequence
from configurator.pages.links import token
from tests.live.site import PASSWORD, Site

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


def _page(playwright: Playwright) -> Page:
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    return playwright.chromium.launch(executable_path=program).new_page(viewport={"width": 1440, "height": 900})


def _times(page: Page, url: str, clicks: list[Click]) -> list[float]:
    page.goto(url, timeout=0)
    times = []
    for choices in clicks:
        times.append(page.evaluate(_CLICK, f"choose {token(choices[-1].characteristic, str(choices[-1].cell.single))}"))
        assert page.evaluate("document.querySelectorAll('[aria-pressed=true]').length") == len(choices)
    return times


def click_to_paint() -> Iterator[Row]:
    models = [MODELS / name for name, *_ in CASES]
    with last_release() as folder, Site() as today, Site() as released, sync_playwright() as playwright:
        released.command = [sys.executable, str(folder / "manage.py")]
        sites = [site.set_up(*models).start("serve") for site in (today, released)]
        page = _page(playwright)
        for name, title, customers, most, target in CASES:
            times: dict[Site, list[float]] = {site: [] for site in sites}
            for seed in range(customers):
                clicks = sequence(compiled(name), seed)[:most]
                for site in sites:
                    times[site] += _times(page, f"{site.url}/p/{Path(name).stem}/", clicks)
            ours, base = (median(own) for own in times.values())
            yield at_most(f"Click to paint, {title}, median", ours, "the last release", base, target)


# Each frame shows other rows than the one before.
_SCROLL = """async () => {
  const cells = document.querySelector("#sheet .cells");
  const times = [];
  for (let frame = 1; frame <= 120; frame++) {
    const start = performance.now();
    cells.scrollTop = (cells.scrollHeight * ((frame * 37) % 100)) / 100;
    await new Promise(requestAnimationFrame);
    times.push((performance.now() - start) / 1000);
  }
  return times;
}"""


def scrolling() -> Iterator[Row]:
    tables = sorted((own for own in definition_of("megane.xlsx").tables if len(own) > 100), key=len)
    largest = tables[-1]
    small = next(own for own in tables if len(own.columns) == len(largest.columns))
    with Site().set_up(MODELS / "megane.xlsx").start("serve") as site, sync_playwright() as playwright:
        page = _page(playwright)
        page.goto(f"{site.url}/workbench/")
        page.get_by_label("Username").fill("admin")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        times = []
        for table in largest, small:
            page.goto(f"{site.url}/workbench/megane/tables/")
            page.get_by_role("link", name=table.name, exact=True).click()
            page.wait_for_selector("#sheet[aria-busy=false]")
            times.append(median(page.evaluate(_SCROLL)))
    title = f"A frame of scrolling the grid through {len(largest):,} rows, median"
    yield at_most(title, times[0], f"{len(small):,} rows", times[1], 1.5)
