import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.live.site import Site


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")):
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=30_000)
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def open_page(browser):
    """Returns a function that opens a page of a site. A script error or a breach of the CSP fails the test."""
    contexts, errors = [], []

    def opened(site, path, width=1440, **options):
        contexts.append(browser.new_context(base_url=site.url, viewport={"width": width, "height": 850}, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: "Content Security" in message.text and errors.append(message.text))
        page.goto(path)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture(scope="session")
def shop():
    """A running site with the examples, which the tests of the customer's pages share."""
    with Site() as site:
        yield site.start("run")


@pytest.fixture(scope="session")
def megane(shop, shared):
    shop.manage("import_model", shared / "models/megane.xlsx", "--publish")
