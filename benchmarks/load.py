"""Many customers on Megane while a modeler publishes, beside the last release with a third as many.

The load generator shares the processors with the site. So all customers are one thread, their requests are written
beforehand, and the answers are checked afterwards.
"""

import asyncio
import gc
import gzip
import random
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from django.conf import settings

from benchmarks.common import MODELS, Click, Row, at_most, last_release, sequence, show
from benchmarks.service import HEADERS, WORKBOOK, Expected, click_url, megane, stamp_of
from catalog.product.configurable import Configurable
from tests.live.site import Site, Visitor

CUSTOMERS, RELEASE_CUSTOMERS, SECONDS = 300, 100, 120
UPLOADS = 6  # spread evenly
_SCRIPTS = 1_000
_PATIENCE_SECONDS = 30
_ANY_VERSION = "VERSION"
_RELEASE_STATE = re.compile(rb'<li class="(\w+)"><button name="do" value="(?:choose|release|allow)')


class Step(NamedTuple):
    choices: Click
    url: str


class Outcome(NamedTuple):
    """`body` is gzipped, and `None` after an error."""

    step: Step
    seconds: float
    body: bytes | None


class Shop:
    """A running site, whose modeler uploads and publishes."""

    def __init__(self, site: Site, *, is_release: bool) -> None:
        self.site, self.modeler, self.version = site, Visitor(site).sign_in(), 1
        self.stamp = "" if is_release else f"&stamp={stamp_of(site)}"
        self._ready = "Draft compiled" if is_release else "Draft checked"

    def publish(self, data: bytes) -> None:
        self.modeler.post("/workbench/megane/", (WORKBOOK, data))
        while self._ready not in self.modeler.get("/workbench/megane/progress/"):
            time.sleep(0.7)
        self.modeler.post(f"/workbench/megane/versions/{self.version + 1}/publish/")
        self.version += 1

    def web_memory(self) -> int:
        """The resident size of the largest web process."""
        parent = self.site.processes["serve"].pid
        children = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
        return max(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 for pid in children)


class Customer:
    """Sends what the page's script sends, over one kept connection."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
        self._headers = "".join(f"{name}: {text}\r\n" for name, text in {"Host": "127.0.0.1", **HEADERS}.items())

    async def click(self, step: Step, version: int) -> Outcome:
        url, start = step.url.replace(_ANY_VERSION, str(version), 1) + self.shop.stamp, time.perf_counter()
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                body = await self._get(url)
        except (OSError, EOFError):
            self.leave()
            return Outcome(step, _PATIENCE_SECONDS, None)
        return Outcome(step, time.perf_counter() - start, body)

    async def _get(self, url: str) -> bytes:
        reader, writer = self._streams = self._streams or await asyncio.open_connection(
            "127.0.0.1", self.shop.site.port
        )
        writer.write(f"GET {url} HTTP/1.1\r\n{self._headers}\r\n".encode())
        head = await reader.readuntil(b"\r\n\r\n")
        length = re.search(rb"Content-Length: (\d+)", head)
        if not head.startswith(b"HTTP/1.1 200") or b"HX-Redirect" in head or not length:
            raise OSError(head)
        return await reader.readexactly(int(length[1]))

    def leave(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None


Scripts = Sequence[Sequence[Step]]


async def _warm_up(shop: Shop, scripts: Scripts) -> None:
    """Fill the cache of versions, so that any growth later on is a leak."""

    async def configure(script: Sequence[Step]) -> None:
        customer = Customer(shop)
        for step in script:
            await customer.click(step, shop.version)
        customer.leave()

    small = shop.modeler.fetch("/workbench/megane/download/")
    for _ in range(settings.CACHED_VERSIONS):
        shop.publish(small)
        await asyncio.gather(*map(configure, scripts[:8]))


async def _keep_clicking(shop: Shop, scripts: Scripts, seed: int, end: float) -> list[Outcome]:
    """Every one to three seconds. Each new configuration starts on the version then on sale."""
    rng, customer, outcomes = random.Random(seed), Customer(shop), list[Outcome]()
    while True:
        version = shop.version
        for step in rng.choice(scripts):
            await asyncio.sleep(rng.uniform(1, 3))
            if time.monotonic() > end:
                customer.leave()
                return outcomes
            outcomes.append(await customer.click(step, version))


def _keep_publishing(shop: Shop, start: float) -> None:
    data = (MODELS / WORKBOOK).read_bytes()
    for upload in range(UPLOADS):
        time.sleep(max(0, start + upload * SECONDS / UPLOADS - time.monotonic()))
        shop.publish(data)


async def _watch_memory(shop: Shop) -> list[int]:
    sizes = []
    for _ in range(4):
        await asyncio.sleep(SECONDS / 4)
        sizes.append(shop.web_memory())
    return sizes


async def _crowd(shop: Shop, scripts: Scripts, customers: int) -> tuple[list[Outcome], list[int]]:
    await _warm_up(shop, scripts)
    gc.freeze()  # or the generator's own pauses would count against the site
    start = time.monotonic()
    clicking = asyncio.gather(*(_keep_clicking(shop, scripts, seed, start + SECONDS) for seed in range(customers)))
    outcomes, memory, _ = await asyncio.gather(
        clicking, _watch_memory(shop), asyncio.to_thread(_keep_publishing, shop, start)
    )
    gc.unfreeze()
    return [outcome for own in outcomes for outcome in own], memory


def _under_load(scripts: Scripts, customers: int, release: Path | None = None) -> tuple[list[Outcome], list[int]]:
    with Site(WEB_PROCESSES="2") as site:
        if release:
            site.command = [sys.executable, str(release / "manage.py")]
        site.set_up(MODELS / WORKBOOK).start("broker", "worker", "serve")
        return asyncio.run(_crowd(Shop(site, is_release=release is not None), scripts, customers))


def _is_whole_board(expected: Expected, html: bytes) -> bool:
    """The release answers with every value, group by group."""
    return expected.variants in html and _RELEASE_STATE.findall(html) == list(expected.after.values())


def _verdicts(
    work: str, product: Configurable, outcomes: list[Outcome], is_right: Callable[[Expected, bytes], bool]
) -> Row:
    answered = sorted((own for own in outcomes if own.body is not None), key=attrgetter("step.url"))
    errors, wrong = len(outcomes) - len(answered), 0
    for step, same in groupby(answered, attrgetter("step")):
        expected = Expected.of(product, step.choices)
        wrong += sum(not is_right(expected, gzip.decompress(outcome.body or b"")) for outcome in same)
    work = f"{work}, {len(outcomes):,} clicks, {UPLOADS} uploads published"
    return Row(work, f"{errors} errors, {wrong} wrong", "", "none", errors + wrong == 0)


def _scripts(product: Configurable) -> Scripts:
    return [
        [Step(choices, click_url(product, choices, _ANY_VERSION)) for choices in sequence(product.model, seed)]
        for seed in range(_SCRIPTS)
    ]


def load() -> Iterator[Row]:
    product = megane()
    scripts = _scripts(product)
    outcomes, memory = _under_load(scripts, CUSTOMERS)
    with last_release() as folder:
        released, released_memory = _under_load(scripts, RELEASE_CUSTOMERS, folder)
    yield _verdicts(f"{CUSTOMERS} customers", product, outcomes, Expected.is_met_by)
    yield _verdicts(f"{RELEASE_CUSTOMERS} customers on the last release", product, released, _is_whole_board)
    ours, base = ([outcome.seconds for outcome in own] for own in (outcomes, released))
    other = f"the last release with {RELEASE_CUSTOMERS}"
    slow, slow_base = (statistics.quantiles(times, n=20)[-1] for times in (ours, base))
    yield at_most(f"A click among {CUSTOMERS} customers, 95th percentile", slow, other, slow_base, 1)
    yield Row("Their median", show(statistics.median(ours)), f"{other}: {show(statistics.median(base))}", "", None)
    sizes, base_sizes = (", ".join(f"{size / 1e6:.0f}" for size in own) + " MB" for own in (memory, released_memory))
    is_flat = memory[-1] < 1.05 * memory[1]
    work = f"A web process, every {SECONDS // 4} s"
    yield Row(work, sizes, f"{other}: {base_sizes}", "within 5% in the second minute", is_flat)
