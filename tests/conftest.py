import functools
import os
import shutil
import subprocess
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest
from django.contrib.auth.models import Group, User
from django.test import Client

from catalog.drafts import pictures
from catalog.jobs import creating
from catalog.models import ApiKey, Product
from catalog.releases import publishing
from catalog.web import keys
from catalog.worker import importing, uploads
from engine.compilers import choosing
from engine.compilers.join import DEFAULT_BUDGET
from tests.helpers import ROOT, work, xlsx
from tests.receivers import SECRET, MailServer, Receiver

_SLOW_FIXTURES = {"blind", "shared", "libreoffice", "manage", "database_url"}
# The examples bring the same pictures to test after test.
_checked_once = functools.cache(pictures.checked)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if _SLOW_FIXTURES & set(getattr(item, "fixturenames", ())) or item.path.is_relative_to(ROOT / "tests/live"):
            item.add_marker("slow")
        if "db" in getattr(item, "fixturenames", ()):
            item.add_marker("database")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"CI allows no skips: {report.longrepr[-1]}"
    return report


@pytest.fixture(params=["join", "search", "sat"])
def back_end(request):
    return request.param


@pytest.fixture
def budget(back_end, monkeypatch):
    """With this budget, every model is answered by the back end, whatever its size."""
    if back_end == "sat":
        return 0
    compiler = {"join": choosing.joined, "search": choosing.searched}[back_end]
    monkeypatch.setattr(choosing, "compilers_for", lambda constraints: [compiler])
    return DEFAULT_BUDGET


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "models").is_dir():
        pytest.skip("the reference models and answers are not in ../shared")
    return folder


@pytest.fixture
def libreoffice(tmp_path):
    """Open a file in LibreOffice and save it in another format."""
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")

    def resave(path, kind):
        options = [f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to", kind]
        subprocess.run([program, *options, "--outdir", tmp_path / "saved", path], check=True, capture_output=True)
        return tmp_path / "saved" / f"{path.stem}.{kind}"

    return resave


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
            query = f"?{parts.query}" if parts.query else ""
            return f"{parts.scheme}://{parts.netloc}/{names[-1]}{query}"

        yield create
        for name in names:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    return "" if request.param == "sqlite" else request.getfixturevalue("new_database")()


@pytest.fixture
def example(db, monkeypatch):
    """Import and publish an example, and return its product."""
    monkeypatch.setattr(creating, "QUIET_SECONDS", 0)
    monkeypatch.setattr(pictures, "checked", _checked_once)

    def publish(name):
        version, _ = importing.import_file(importing.EXAMPLES / name)
        publishing.publish(version, "test")
        return version.product

    return publish


@pytest.fixture
def publish(example):
    """Import and publish some sheets, and return their product."""

    def published(sheets, slug="desk"):
        job = uploads.upload_model(slug, f"{slug}.xlsx", xlsx(sheets), "test")
        work()
        job.refresh_from_db()
        assert job.problems == []
        publishing.publish(job.product.versions.get(number=job.result["version"]), "test")
        return Product.objects.get(slug=slug)

    return published


@pytest.fixture
def shirt(example):
    return example("t-shirt")


@pytest.fixture
def bicycle(example):
    return example("bicycle")


@pytest.fixture
def blind(example):
    return example("roller-blind")


@pytest.fixture
def signed_in(db):
    def client_of(name, *groups, **flags):
        user = User.objects.create_user(name, **flags)
        user.groups.set(Group.objects.filter(name__in=groups))
        client = Client()
        client.force_login(user)
        return client

    return client_of


@pytest.fixture
def modeler(signed_in):
    return signed_in("modeler", "Modelers", "Publishers", is_staff=True)


@pytest.fixture
def ask(client):
    def post(product, route, status=200, **body):
        response = client.post(f"/api/v1/products/{product.slug}/{route}", body, "application/json")
        assert response.status_code == status, response.content
        return response.json()

    return post


@pytest.fixture
def seller(signed_in):
    return signed_in("seller", "Sales")


@pytest.fixture
def keyed(db):
    """Returns a function that gives a client whose key has these rights, or else all."""

    def client_with(*rights):
        secret = keys.create_key("ERP", rights or ApiKey.Right.values, "test")
        return Client(headers={"Authorization": f"Bearer {secret}"})

    return client_with


@pytest.fixture
def mail_server(settings):
    server = MailServer().start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_URL, settings.EMAIL_HOST, settings.EMAIL_PORT = server.url, "127.0.0.1", server.port
    settings.SALES_EMAIL, settings.DEFAULT_FROM_EMAIL = ["sales@shop.example"], "sales@shop.example"
    yield server
    server.stop()


@pytest.fixture
def receiver(settings):
    with Receiver().running() as own:
        settings.WEBHOOK_URL, settings.WEBHOOK_SECRET = own.url, SECRET
        yield own
