"""Starting, installing, scaling out and restoring, as the README and docs/deployment.md describe them."""

import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from catalog.worker.importing import EXAMPLES
from tests.live.site import ROOT, Site, Visitor

QUOTE = {"choices": [{"characteristic": "Size", "value": "Small"}], "name": "n", "email": "n@example.com"}


def processes_of(site):
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            if f"DATA_DIR={site.folder}\0".encode() in (folder / "environ").read_bytes():
                found[int(folder.name)] = (folder / "cmdline").read_text()
        except OSError:
            continue
    return found


def test_run_starts_everything_heals_stops_and_keeps_its_data(tmp_path):
    if not Path("/proc/self").exists():
        pytest.skip("finding the processes needs /proc")
    (model := tmp_path / "My Mugs.csv").write_text("Colour\nRed\nBlue\n")
    with Site(MODELS=str(model)) as site:
        site.start("run")
        password = re.search(r"password (\S+)", site.log)[1]
        modeler = Visitor(site).sign_in(password)
        assert [modeler.ask(slug)["count"] for slug in ("t-shirt", "t-shirt-extended", "my-mugs")] == [
            "11",
            "120120",
            "2",
        ]
        for pid in (pid for pid, command in processes_of(site).items() if "celery" in command):
            os.kill(pid, signal.SIGKILL)
        modeler.post("/workbench/", ("new.csv", b"A\nx\n"))
        modeler.wait_for("new", "Draft checked")
        site.kill("run")
        assert processes_of(site) == {}
        site.start("run")
        assert "Draft checked" in Visitor(site).sign_in(password).get("/workbench/new/")
        assert (site.log.count("password"), modeler.ask("my-mugs")["version"]) == (1, 1)
        assert "Traceback" not in site.log


def test_two_machines_share_only_postgresql_and_redis(new_database):
    with Site() as hub:
        common = {
            "DATABASE_URL": new_database(),
            "REDIS_URL": f"redis+socket://{hub.folder}/broker.sock",
            "SECRET_KEY": "k",
        }
        hub.start("broker")
        with Site(**common) as one, Site(**common) as two:
            one.set_up(EXAMPLES / "t-shirt").start("serve")
            two.start("serve", "worker")
            first, second = Visitor(one).sign_in(), Visitor(two).sign_in()
            assert first.ask("t-shirt") == second.ask("t-shirt")
            # The only worker is on the other machine; then both have one.
            for version, modeler in (2, first), (3, second):
                modeler.post("/workbench/t-shirt/", ("t.csv", "\n".join("A123"[: version + 1]).encode()))
                modeler.wait_for("t-shirt", f"The draft is version {version}")
                modeler.post(f"/workbench/t-shirt/versions/{version}/publish/")
                assert first.ask("t-shirt") == second.ask("t-shirt")
                assert first.ask("t-shirt")["count"] == str(version)
                if "worker" not in one.processes:
                    one.start("worker")
            assert {path.name for site in (one, two) for path in site.folder.iterdir()} == {"log"}


def test_a_backup_restores_on_a_new_machine(database_url, request, tmp_path):
    target = database_url and request.getfixturevalue("new_database")()
    with Site(DATABASE_URL=database_url) as old, Site(DATABASE_URL=target) as new:
        old.set_up(EXAMPLES / "t-shirt").start("serve")
        quote = Visitor(old).ask("t-shirt", "quotes", **QUOTE)
        if database_url:
            subprocess.run(["pg_dump", "--format=custom", "--file", tmp_path / "dump", database_url], check=True)
            subprocess.run(["pg_restore", "--no-owner", "--dbname", target, tmp_path / "dump"], check=True)
        else:
            with closing(sqlite3.connect(old.folder / "varitab.sqlite3")) as database:
                database.execute("VACUUM INTO ?", [str(new.folder / "varitab.sqlite3")])
        modeler = Visitor(new.start("serve")).sign_in()
        assert modeler.ask("t-shirt") == Visitor(old).ask("t-shirt")
        assert quote["reference"] in modeler.get(f"/q/{quote['token']}/")
        assert modeler.fetch("/workbench/t-shirt/uploads/1/").startswith(b"PK")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_varitab_serves_the_examples(source, tmp_path):
    if not os.environ.get("CI"):
        pytest.skip("it downloads packages, so it runs only under CI=true")
    if source == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT], check=True)
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    package = next(tmp_path.glob("*.whl")) if source == "wheel" else f"git+{ROOT.resolve().as_uri()}"
    subprocess.run([tmp_path / "venv/bin/pip", "install", "-q", "-c", ROOT / "requirements.txt", package], check=True)
    with Site() as site:
        site.command = [str(tmp_path / "venv/bin/varitab")]
        visitor = Visitor(site.start("run"))
        assert "120,120 variants" in visitor.get("/p/t-shirt-extended/")
        assert "Warenkorb" in visitor.get("/?lang=de")
        page = visitor.fetch("/p/bicycle/").decode()
        assets = set(re.findall(r'(?:src|href)="(/(?:static|pictures)/[^"]+)"', page))
        assert len(assets) >= 8
        assert all(visitor.fetch(asset) for asset in assets)
        assert "no issues" in site.manage("check")
        # Only here are the test tools absent, so only here would a missing dependency of the worker show.
        visitor.sign_in(re.search(r"password (\S+)", site.log)[1]).post("/workbench/", ("new.csv", b"A\nx\n"))
        visitor.wait_for("new", "Draft checked")
        assert visitor.fetch("/workbench/new/download/").startswith(b"PK")
        assert "Traceback" not in site.log
    shutil.rmtree(tmp_path / "venv")
