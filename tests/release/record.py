"""Make a small site with the code of commit 9405c51, and keep its backups and what it answered.

    python -m tests.release.record CHECKOUT FOLDER EMPTY_POSTGRESQL_URL

A recording is never made again: a later release gets a folder of its own.
"""

import gzip
import json
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from tests.live.site import PASSWORD, Site, Visitor, eventually
from tests.release.observing import choices, observe, observe_waiting_jobs

DESK = {
    "Model": 'Name,Desk\nCurrency,EUR\nDecimal separator,","\nBase price,1000\nTable message: Frames,Wide needs steel.',
    "Characteristics": """Name,Label,Type,Unit,Values,Default,Priority,Hidden
Width,,integer,cm,80 - 200,140,2,
Thickness,,decimal,in,"1,125; 1,5","1,125",,
Top,Table top,text,,Oak; Walnut; Glass,Oak,,
Frame,,text,,,,,
Terms,,text,,List; Dealer,List,,yes""",
    "Values": """Characteristic,Value,Label,Price,Swatch,Description
Width,161 - 200,,"49,90",,
Top,Walnut,Noyer foncé,120,#5c4033,Oiled.
Terms,Dealer,,-400,,""",
    "Frames": "Width,Frame\n80 - 160,Wood; Steel\n>160,Steel",
    "Rules": "Name,Rule,Message\nGlass,Top = Glass -> Width <= 160,Glass spans 160 cm at most.",
    "Items": "Item,Set,Quantity,Frame\nWooden leg,Legs,4,Wood\nSteel leg,Legs,4,Steel",
    "References": "Name,Expect,Width,Top\nBest seller,valid,140,Oak",
    "Notes": "Kept as text.",
}
SET_UP = f"""
from catalog import importing
from catalog.pictures import add_picture
for path in sorted(importing.EXAMPLES.glob("bicycle/pictures/*.png")):
    add_picture(Product.objects.get(slug="bicycle"), path.name, path.read_bytes())
User.objects.create_user("modeler", password={PASSWORD!r}).groups.add(Group.objects.get(name="Modelers"))
User.objects.create_user("publisher", is_staff=True).groups.add(Group.objects.get(name="Publishers"))
"""
PACKED_LINKS = """
from configurator.links import pack
print(f"/p/desk/?v=1&z={pack([[2, 1], [-2, '170'], [3, 0, 1]])}")
print(f"/p/t-shirt/?v=1&c=Color:Red&do=undo&t={pack([[[[0, 2]]], []])}")
"""


def import_desk(site, more_sheets, *flags):
    (folder := site.folder / "desk").mkdir(exist_ok=True)
    for name, text in (DESK | more_sheets).items():
        (folder / f"{name}.csv").write_text(text + "\n")
    site.manage("import_model", folder, *flags)


def request_quote(site, slug, name, **values):
    question = {"version": Visitor(site).ask(slug)["version"], "choices": choices(**values)}
    question |= {"name": name, "email": "customer@example.com", "note": "=1+1\nÀ bientôt"}
    Visitor(site).ask(slug, "quotes", **question)
    return {"slug": slug, "question": question}


def edit_value(site, modeler, slug, old, **fields):
    query = f"v = Value.objects.get(value={old!r}); print(v.characteristic_id, v.pk, v.position)"
    owner, pk, position = site.manage("shell", "-v0", "-c", query).split()
    modeler.post(f"/workbench/{slug}/characteristics/{owner}/values/{pk}/", position=position, **fields)


def use(site, examples):
    """Do what modelers and customers do, and return what they keep."""
    site.set_up(examples / "t-shirt", examples / "bicycle").manage("shell", "-c", SET_UP)
    modeler = Visitor(site.start("broker", "worker", "serve")).sign_in(username="modeler")
    import_desk(site, {}, "--publish")
    quotes = [request_quote(site, "desk", "First", Width="170", Thickness="1.125", Top="Walnut")]
    import_desk(site, {"NOT Heavy": "Top,Frame\nGlass,Wood"}, "--publish")
    quotes.append(request_quote(site, "desk", "Second", Width="80", Thickness="1.5", Top="Glass"))
    quotes.append(request_quote(site, "t-shirt", "Third", Color="Red", Size="Large"))
    import_desk(site, {"NOT Heavy": "Top,Frame\nGlass; Walnut,Wood"})
    edit_value(site, modeler, "desk", "Oak", value="Smoked oak", label="Chêne fumé", price="12.5")
    modeler.wait_for("desk", "Draft compiled")
    modeler.post("/workbench/desk/ask/", analysis="partial", names=["Top", "Frame"])
    analysis = re.search(r"/workbench/desk/jobs/\d+/", modeler.fetch("/workbench/desk/ask/").decode())[0]
    eventually(lambda: "Valid combinations" in modeler.get(analysis))
    site.kill("worker")
    site.kill("broker")
    modeler.post("/workbench/t-shirt/", ("waiting.csv", b"Color,Size\nRed,Small\nBlue,*\nGreen,Large\n"))
    edit_value(site, modeler, "bicycle", "Leather", value="Leather", price="129")
    links = [
        "/p/t-shirt/?c=Color:Red,Size!Large",
        "/p/bicycle/?v=1&c=Nameplate:a~,b~:c~!~~,Luggage:1.125,Height:150+-+157,Use:City;+Touring",
        "/p/desk/?v=1&c=Top:Glass,Frame:Wood",
        "/p/desk/?v=2&c=Width:170,Thickness:1.125",
        *site.manage("shell", "-v0", "-c", PACKED_LINKS).split(),
    ]
    upload = re.search(r"/workbench/desk/uploads/\d+/", modeler.fetch("/workbench/desk/history/").decode())[0]
    return {"links": links, "quotes": quotes, "upload": upload, "analysis": analysis + "result.xlsx"}


def back_up(site, folder, postgresql):
    """The same rows for both databases, saved as docs/deployment.md says."""
    with closing(sqlite3.connect(site.folder / "varitab.sqlite3")) as database:
        database.execute("VACUUM INTO ?", [str(site.folder / "backup")])
    (folder / "varitab.sqlite3.gz").write_bytes(gzip.compress((site.folder / "backup").read_bytes(), mtime=0))
    skipped = "--exclude=contenttypes", "--exclude=auth.permission"
    site.manage("dumpdata", "--natural-foreign", *skipped, "--output", site.folder / "rows.json")
    with Site(DATABASE_URL=postgresql) as other:
        other.command = site.command
        other.manage("migrate")
        other.manage("loaddata", site.folder / "rows.json")
    subprocess.run(
        ["pg_dump", "--format=custom", "--no-owner", "--file", folder / "varitab.dump", postgresql], check=True
    )


def record(checkout, folder, postgresql):
    folder.mkdir()
    secret = "the key of a recorded test site"
    with Site(SECRET_KEY=secret) as site:
        site.command = [sys.executable, str(checkout / "manage.py")]
        kept = use(site, checkout / "catalog/examples")
        workbook = Visitor(site).sign_in().fetch("/workbench/desk/download/?layout=written")
        (folder / "desk.xlsx").write_bytes(workbook)
        back_up(site, folder, postgresql)
        seen = observe(site, kept, folder) | observe_waiting_jobs(site)
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(answer)}" for name, answer in seen.items())
    (folder / "answers.json").write_text(f"{{\n{lines}\n}}\n")
    (folder / "kept.json").write_text(json.dumps(kept | {"secret": secret}, indent=1) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), sys.argv[3])
