"""XCSP, DIMACS and CLib files."""

import pytest

from tests.catalog.formats.samples import CLIB, DIMACS, XCSP
from tests.helpers import count, read, refusal, zipped


def test_xcsp_dimacs_and_rule_files():
    assert count(read(XCSP.encode(), "m.xml")) == 7
    formula = read(DIMACS.encode(), "m.cnf")
    assert ([c.name for c in formula.characteristics], count(formula)) == (["big one", "not", "3"], 4)
    assert count(read(b"p cnf 1 1\n0\n", "m.cnf")) == 0
    assert count(read(zipped({"r/1.pm": CLIB}), "m.zip")) == 3


@pytest.mark.parametrize(
    ("name", "content", "problem"),
    [
        ("m.xml", XCSP.replace('reference="R"', 'reference="global:allDifferent"'), "global:allDifferent"),
        ("m.xml", XCSP.replace("conflicts", "soft"), "its relation is soft"),
        ("m.xml", XCSP.replace("1 1|", "1|"), "does not have 2 values"),
        ("m.xml", XCSP.replace("1..2", "1..999999999"), "more than 20,000 values"),
        ("m.cnf", DIMACS.replace("-2", "-9"), "m.cnf, line 4: “-9”"),
        ("m.cnf", DIMACS.replace("3 2", "3 5"), "cut short"),
        ("1.pm", CLIB.replace("B = z and", "B = z or"), "1, line 4"),
        ("t.csv", 'A,B\nx,"y\nz,w\n', "t!A2: a quote"),
        ("t.pdf", "%PDF", "not read"),
        ("t.xlsx", "A,B\n", "rename it to .csv"),
        ("t.csv", "", "empty"),
    ],
)
def test_other_formats_name_their_faults(name, content, problem):
    assert problem in refusal(content.encode(), name)
