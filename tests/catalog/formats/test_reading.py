"""Zips, limits and damage, whatever the format."""

import random

import pytest

from catalog.formats.sheets.starter import starter_workbook
from catalog.syntax import limits
from catalog.syntax.problems import Log, ModelError
from tests.catalog.formats.samples import CLEAN, CLIB, DIMACS, FEATUREIDE, TABLE, UVL, XCSP, delimited, rewritten
from tests.helpers import count, read, refusal, rows_of, xlsx, zipped
from tests.seeds import seeds


def test_zips_as_finder_and_explorer_make_them():
    files = {
        "m/": "",
        "m/T.csv": delimited(),
        "__MACOSX/m/._T.csv": b"\0\5",
        "m/.DS_Store": b"\0",
        "m\\NOT U.csv": "Stoff\nNA\n",
    }
    log = Log()
    assert count(read(zipped(files | {"m/photo.png": b"x", "m/plan.pdf": b"x"}), "m.zip", log)) == 2
    assert log.notes == ["m/plan.pdf: skipped, since it is no model file"]
    assert rows_of(read(zipped({"m.xlsx": xlsx({"T": TABLE})}), "m.zip")) == CLEAN


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("FILE_BYTES", 100, "larger than"),
        ("UNPACKED_BYTES", 100, "unpacks to"),
        ("CELLS", 5, "cells"),
        ("SHEETS", 1, "sheets"),
        ("VALUES", 1, "values"),
    ],
)
def test_limits(monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    assert cause in refusal({"T": TABLE, "U": TABLE})
    assert cause in refusal(zipped({"T.csv": delimited(), "U.csv": delimited()}), "m.zip")


def test_xml_entities_are_off():
    doctype = b'<!DOCTYPE x [<!ENTITY e "boom">]>'
    assert "entities" in refusal(
        rewritten(xlsx({"T": TABLE}), lambda part: part.replace(b"<worksheet", doctype + b"<worksheet"))
    )
    assert "entities" in refusal(doctype + b"<instance>&e;</instance>", "m.xml")


def test_damaged_files_are_refused_or_read_but_never_crash():
    rng, refused = random.Random(1), 0

    def damaged(data):
        data = bytearray(data)
        for _ in range(rng.randint(0, 3)):
            data[rng.randrange(len(data))] = rng.choice(b'<>"0-;,\n\0x{\xff9')
        return bytes(data)

    workbook = starter_workbook()
    for _ in seeds(150):
        samples = {"m.xml": XCSP, "m.cnf": DIMACS, "m.pm": CLIB, "m.csv": delimited()}
        samples |= {"f.uvl": UVL, "f.xml": FEATUREIDE}
        files = {name: damaged(text.encode()) for name, text in samples.items()}
        files |= {
            "a.xlsx": damaged(workbook),
            "b.xlsx": rewritten(workbook, lambda p: damaged(p) if rng.random() < 0.15 else p),
        }
        for name, data in files.items():
            try:
                count(read(data, name))
            except ModelError:
                refused += 1
    assert refused > 3 * len(seeds(150))
