"""What users stored with a release opens whole today, and programs get the answers that they got then."""

import gzip
import json
import subprocess
from pathlib import Path

import pytest

from tests.helpers import read
from tests.live.site import Site, Visitor
from tests.release.observing import observe, observe_waiting_jobs

RECORDINGS = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json"))
SEARCH = "from configurator.sales.finding import found; print(*(own.name for own in found('bientot desk')))"


def recorded_part(today, recorded):
    """Today's answer without the fields that were added since."""
    if isinstance(today, dict) and isinstance(recorded, dict):
        return {key: recorded_part(value, recorded[key]) for key, value in today.items() if key in recorded}
    if isinstance(today, list) and isinstance(recorded, list) and len(today) == len(recorded):
        return [recorded_part(*pair) for pair in zip(today, recorded, strict=True)]
    return today


def restore(site, folder, database_url):
    if database_url:
        subprocess.run(["pg_restore", "--no-owner", "--dbname", database_url, folder / "varitab.dump"], check=True)
    else:
        (site.folder / "varitab.sqlite3").write_bytes(gzip.decompress((folder / "varitab.sqlite3.gz").read_bytes()))


@pytest.mark.parametrize("folder", RECORDINGS, ids=lambda folder: folder.name)
def test_a_released_site_opens_whole_and_answers_as_it_did(folder, database_url):
    kept, recorded = (json.loads((folder / name).read_text()) for name in ("kept.json", "answers.json"))
    with Site(DATABASE_URL=database_url, SECRET_KEY=kept["secret"]) as site:
        restore(site, folder, database_url)
        site.manage("migrate", "catalog", "0010")  # an upgrade may stop halfway
        site.manage("migrate")
        assert site.manage("shell", "-v0", "-c", SEARCH).split() == ["Second", "First"]
        today = observe(site.start("serve"), kept, folder)
        draft = Visitor(site).sign_in().fetch("/workbench/desk/download/?layout=written")
        assert read(draft) == read((folder / "desk.xlsx").read_bytes())
        today |= observe_waiting_jobs(site)
        for name, answer in recorded.items():
            assert recorded_part(today[name], answer) == answer, name
        assert "Traceback" not in site.log
