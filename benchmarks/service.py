"""The running product, over HTTP on loopback."""

import gzip
import json
import re
import statistics
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from typing import Any, NamedTuple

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
    timed,
)
from catalog.product.configurable import Configurable
from configurator.pages import links
from tests.live.site import Site, Visitor, eventually

WORKBOOK = "megane.xlsx"
HEADERS = {"HX-Request": "true", "Accept-Encoding": "gzip"}
_STATE = re.compile(rb'<li id="(v[\w-]+)" class="(\w+)"')
States = dict[bytes, bytes]


def click_url(product: Configurable, choices: Click, version: str) -> str:
    """What asks for the last choice, on the page of the others."""
    action = {"do": "choose " + links.write_choices(product, choices[-1:])}
    return links.url("/p/megane/", links.parameters(product, version, choices[:-1]) | action)


class Clicker:
    """Sends what the page's script sends, over one kept connection."""

    def __init__(self, site: Site, product: Configurable, stamp: str) -> None:
        self.connection, self.product = HTTPConnection("127.0.0.1", site.port, timeout=30), product
        self.stamp = stamp

    def click(self, choices: Click) -> tuple[float, int, bytes]:
        """Return the seconds taken, the bytes sent with headers, and the HTML."""
        url = f"{click_url(self.product, choices, '1')}&stamp={self.stamp}"
        start = time.perf_counter()
        self.connection.request("GET", url, headers=HEADERS)
        response = self.connection.getresponse()
        body = response.read()
        seconds = time.perf_counter() - start
        if response.status != 200 or "HX-Redirect" in response.headers:
            raise OSError(f"status {response.status}")
        return seconds, len(body) + len(str(response.headers)), gzip.decompress(body)


def stamp_of(site: Site) -> str:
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
    for own in (own for group in product.groups.values() for own in group):
        number, places = product.positions[own.name]
        states |= {f"v{number}-{places[value]}".encode(): state.encode() for value, state, _ in answer.values(own.name)}
    return states


def megane() -> Configurable:
    return Configurable(definition_of(WORKBOOK), compiled(WORKBOOK))


def http_click() -> Iterator[Row]:
    product = megane()
    clicks = clicks_on(product.model)
    with Site().set_up(MODELS / WORKBOOK).start("serve") as site:
        clicker = Clicker(site, product, stamp_of(site))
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
