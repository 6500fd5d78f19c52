import os
import shutil
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest
from playwright.sync_api import expect, sync_playwright


@pytest.fixture
def new_database():
    """Returns a function that makes an empty PostgreSQL database and gives its URL."""
    if not (url := os.environ.get("TEST_DATABASE_URL")):
        pytest.skip("TEST_DATABASE_URL names no PostgreSQL server")
    names = []
    with psycopg.connect(url, autocommit=True) as server:

        def create():
            names.append(f"varitab_{uuid.uuid4().hex}")
            server.execute(f"CREATE DATABASE {names[-1]}")
            parts = urlsplit(url)
            return f"{parts.scheme}://{parts.netloc}/{names[-1]}" + f"?{parts.query}" * bool(parts.query)

        yield create
        for name in names:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    return "" if request.param == "sqlite" else request.getfixturevalue("new_database")()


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
