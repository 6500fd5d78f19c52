"""The running product, over HTTP on loopback."""

import gzip
import json
import random
import re
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple

from django.conf import settings

from benchmarks.against_peers import cadical
from benchmarks.common import (
    MODELS,
    Click,
    Row,
    at_most,
    clicks_on,
    compiled,
    definition_of,
    sequence,
    show,
    timed,
)
from catalog.product.configurable import Configurable
from configurator.pages import links
from tests.live.site import Site, Visitor, eventually

WORKBOOK = "megane.xlsx"
CUSTOMERS, SECONDS = 100, 120
_HEADERS = {"HX-Request": "true", "Accept-Encoding": "gzip"}
_STATE = re.compile(rb'<li id="(v[\w-]+)" class="(\w+)"')
States = dict[bytes, bytes]


class Clicker:
    """Sends what the page's script sends, over one kept connection."""

    def __init__(self, site: Site, product: Configurable, stamp: str) -> None:
        self.connection, self.product = HTTPConnection("127.0.0.1", site.port, timeout=30), product
        self.stamp = stamp

    def click(self, choices: Click, version: str = "1") -> tuple[float, int, bytes]:
        """Return the seconds taken, the bytes sent with headers, and the HTML."""
        action = {"do": "choose " + links.write_choices(self.product, choices[-1:]), "stamp": self.stamp}
        url = links.url("/p/megane/", links.parameters(self.product, version, choices[:-1]) | action)
        start = time.perf_counter()
        self.connection.request("GET", url, headers=_HEADERS)
        response = self.connection.getresponse()
        body = response.read()
        seconds = time.perf_counter() - start
        if response.status != 200 or "HX-Redirect" in response.headers:
            raise OSError(f"status {response.status}")
        return seconds, len(body) + len(str(response.headers)), gzip.decompress(body)


def _stamp(site: Site) -> str:
    return str(re.findall(r'data-stamp="(\w+)"', Visitor(site).fetch("/p/megane/").decode())[0])


class Expected(NamedTuple):
    """Every value's state by its id, before a click and after it."""

    before: States
    after: States
    variants: bytes

    @classmethod
    def of(cls, product: Configurable, choices: Click) -> "Expected":
        count = f'id="count">{product.model.answer(choices).count:,}<'.encode()
        return cls(_states(product, choices[:-1]), _states(product, choices), count)

    def is_met_by(self, html: bytes) -> bool:
        return self.variants in html and self.before | dict(_STATE.findall(html)) == self.after


def _states(product: Configurable, choices: Click) -> States:
    answer, states = product.model.answer(choices), States()
    for own in product.visible:
        number, places = product.positions[own.name]
        states |= {f"v{number}-{places[value]}".encode(): state.encode() for value, state, _ in answer.values(own.name)}
    return states


def _megane() -> Configurable:
    return Configurable(definition_of(WORKBOOK), compiled(WORKBOOK))


def _web_memory(site: Site) -> int:
    """The resident size of the largest web process."""
    parent = site.processes["serve"].pid
    children = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
    return max(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 for pid in children)


def http_click() -> Iterator[Row]:
    product = _megane()
    clicks = clicks_on(product.model)
    with Site().set_up(MODELS / WORKBOOK).start("serve") as site:
        clicker = Clicker(site, product, _stamp(site))
        for choices in sequence(product.model, 100):
            clicker.click(choices)
        times, sizes, pages = zip(*map(clicker.click, clicks), strict=True)
    assert all(Expected.of(product, choices).is_met_by(html) for html, choices in zip(pages, clicks, strict=True))
    theirs, peer = cadical(WORKBOOK, clicks)
    yield at_most(
        "A whole Megane click over HTTP, median", statistics.median(times), peer, statistics.median(theirs), 0.1
    )
    size, largest = statistics.median(sizes), f"the largest: {max(sizes) / 1000:.1f} kB"
    yield Row("Its answer, median", f"{size / 1000:.1f} kB", largest, "under 3 kB", size < 3_000)


def recompile() -> Iterator[Row]:
    """From the modeler's request until the draft is compiled and checked, the wait for further edits included."""
    with Site().set_up().start("broker", "worker", "serve") as site:
        modeler = Visitor(site).sign_in()

        def until_compiled(path: str, upload: tuple[str, bytes] | None = None, **fields: Any) -> None:
            modeler.post(path, upload, **fields)
            eventually(lambda: "Draft checked" in modeler.get("/workbench/megane/progress/"))

        until_compiled("/workbench/", ("megane.csv", b"A\nx\n"))
        full, _ = timed(lambda: until_compiled("/workbench/megane/", (WORKBOOK, (MODELS / WORKBOOK).read_bytes())))
        table = max(definition_of(WORKBOOK).tables, key=len)
        listing = modeler.fetch("/workbench/megane/tables/").decode()
        path = re.findall(rf'href="([^"]+)">{table.name}<', listing)[0]
        token = re.findall(r'name="token" value="(\w+)"', modeler.fetch(path).decode())[0]
        was = [str(cell.single) for cell in table.row(0)]
        form = {"token": token, "header": json.dumps(table.columns), "origin": json.dumps([0, was])}
        edited, _ = timed(lambda: until_compiled(path, **form, r0=["*", *was[1:]]))
        assert "Edited the table" in modeler.get("/workbench/megane/history/")
    yield at_most("Recompiling Megane after one edited cell", edited, "a full import", full, 1 / 3)


def load() -> Iterator[Row]:
    product = _megane()
    scripts = [
        [(choices, Expected.of(product, choices)) for choices in sequence(product.model, seed)]
        for seed in range(CUSTOMERS)
    ]
    with Site(WEB_PROCESSES="2").set_up(MODELS / WORKBOOK).start("broker", "worker", "serve") as site:
        visitor, current, stamp = Visitor(site).sign_in(), ["1"], _stamp(site)

        def publish(data: bytes) -> None:
            number = str(len(current) + 1)
            visitor.post("/workbench/megane/", (WORKBOOK, data))
            while "Draft checked" not in visitor.get("/workbench/megane/progress/"):
                time.sleep(0.7)
            visitor.post(f"/workbench/megane/versions/{number}/publish/")
            current.append(number)

        # Fill the cache of versions first, so that any growth later on is a leak.
        small = visitor.fetch("/workbench/megane/download/")
        with ThreadPoolExecutor(8) as pool:
            for _ in range(settings.CACHED_VERSIONS):
                publish(small)
                list(
                    pool.map(
                        lambda script: [Clicker(site, product, stamp).click(c, current[-1]) for c, _ in script],
                        scripts[:8],
                    )
                )
        end, before, memory = time.monotonic() + SECONDS, len(current), []

        def customer(number: int) -> list[tuple[float, str]]:
            """Click every one to three seconds. Each new configuration starts on the version then on sale."""
            rng, clicker = random.Random(number), Clicker(site, product, stamp)
            outcomes: list[tuple[float, str]] = []
            while True:
                version = current[-1]
                for choices, expected in rng.choice(scripts):
                    time.sleep(rng.uniform(1, 3))
                    if time.monotonic() > end:
                        return outcomes
                    try:
                        seconds, _, html = clicker.click(choices, version)
                        outcomes.append((seconds, "right" if expected.is_met_by(html) else "wrong"))
                    except Exception:
                        clicker.connection.close()
                        outcomes.append((30, "error"))

        def modeler() -> None:
            while time.monotonic() < end - 20:
                publish((MODELS / WORKBOOK).read_bytes())

        with ThreadPoolExecutor(CUSTOMERS + 1) as pool:
            publishing, customers = pool.submit(modeler), pool.map(customer, range(CUSTOMERS))
            while time.monotonic() < end:
                time.sleep(SECONDS / 4)
                memory.append(_web_memory(site))
            times, verdicts = zip(*(outcome for own in customers for outcome in own), strict=True)
            publishing.result()
    work = f"{CUSTOMERS} customers, {len(times):,} clicks, {len(current) - before} uploads published"
    bad = f"{verdicts.count('error')} errors, {verdicts.count('wrong')} wrong"
    slow = statistics.quantiles(times, n=20)[-1]
    yield Row(work, bad, "", "none", set(verdicts) == {"right"})
    yield Row(
        "Their 95th percentile", show(slow), f"median {show(statistics.median(times))}", "within 250 ms", slow <= 0.25
    )
    sizes = ", ".join(f"{size / 1e6:.0f}" for size in memory) + " MB"
    is_flat = memory[-1] < 1.05 * memory[len(memory) // 2 - 1]
    yield Row(
        "A web process, every 30 s",
        sizes,
        "",
        "under 200 MB; within 5% in the second minute",
        max(memory) < 200e6 and is_flat,
    )
