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


@pytest.mark.parametrize(
    ("domain", "tuples"),
    [
        ("-1..+1", "+1 +1|-1 00"),
        ("-1 0 +1", "1 01|-1 -0"),
        ('<interval min="-1" max="0"/> <i>1</i>', "<tuple><i>1</i><i>1</i></tuple><tuple><i>-1</i><i>0</i></tuple>"),
        ('-1 <interval min="0" max="+1"/>', "1 1|-1 0"),
    ],
)
def test_xcsp_numbers_in_any_spelling(domain, tuples):
    definition = read(XCSP.replace("-1 1..2", domain).replace("1 1|-1 2", tuples).encode(), "m.xml")
    assert [int(value) for value in definition.characteristics[0].members] == [-1, 0, 1]
    assert [[int(cell.single) for cell in row] for row in definition.tables[0]] == [[1, 1], [-1, 0]]


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        (
            "<relations>",
            '<quantification><block quantifier="forall" scope="a"/></quantification><relations>',
            "<quantification>",
        ),
        ("1..2", "<set/>", "<set> is not read inside <domain>"),
        ("1..2", "1..x", "not a range"),
        ("1..2", '<interval min="1"/>', "needs whole numbers"),
    ],
)
def test_what_xcsp_holds_besides_is_refused_by_name(old, new, problem):
    assert problem in refusal(XCSP.replace(old, new).encode(), "m.xml")


@pytest.mark.parametrize(("space", "end"), [("\t", "\n"), (" ", "\r"), (" \t", "\r\n")])
def test_dimacs_with_any_white_space(space, end):
    assert count(read(DIMACS.replace(" ", space).replace("\n", end).encode(), "m.cnf")) == 4
