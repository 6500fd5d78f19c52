"""An ordinary sheet reads like a clean one, and an ambiguous one is refused at its cell."""

import pytest

from catalog.syntax import limits
from catalog.syntax.problems import Log
from tests.catalog.formats.samples import CLEAN, TABLE, delimited
from tests.helpers import count, read, refusal, rows_of


@pytest.mark.parametrize(
    "rows",
    [
        [["Spring range"], [], *TABLE],
        [["Spring range"], *TABLE],
        [["Exported:", "today"], [], *TABLE],
        [[], [], *([None, None, *row] for row in TABLE)],
        [[row[0], None, row[1]] for row in TABLE],
        [*TABLE[:2], [], [" ", "\u00a0"], *TABLE[2:]],
        [*TABLE[:2], TABLE[0], *TABLE[2:]],
    ],
)
def test_titles_offsets_and_gaps(rows):
    assert rows_of(read({"Empty": [], "T": rows})) == CLEAN


def test_cross_tables():
    rows = [["A \\ B", "p", "q; r"], ["x", "✓", "no"], ["y", None, 1]]
    assert rows_of(read({"T": rows})) == [[["x"], ["p"]], [["y"], ["q", "r"]]]
    assert "T!B4: “maybe” is no mark" in refusal({"T": [*rows, ["z", "maybe"]]})


def test_blank_cells_may_be_declared_to_mean_any():
    assert (
        count(read({"Model": [["Blank cells", "any"]], "T": [["A", "B"], ["x", "1"], ["y", None], [None, "2"]]})) == 4
    )


def test_a_lone_sheet_is_a_table_whatever_its_name():
    assert rows_of(read(delimited().encode(), "items.csv")) == rows_of(read({"Model": TABLE})) == CLEAN


DECLARED = {"Characteristics": [["Name", "Values"], ["Color", "Red; Blue"]]}


@pytest.mark.parametrize(
    ("sheets", "problem"),
    [
        ({"T": [["A", "B"], ["x", None], ["y", "z"]]}, "T!B2: the cell is blank"),
        ({"T": [["A", "B"], ["x", "#REF!"]]}, "T!B2: the cell holds the spreadsheet error #REF!"),
        ({"T": [["A", "B"], ["x", "=A2"]]}, "T!B2: the cell holds a formula"),
        ({"T": [["A", "B"], ["x", "05-Jan"]]}, "T!B2: “05-Jan” looks like a date"),
        ({"T": [["A", "a "], ["x", "y"]]}, "T!B1: the column “a ” is repeated"),
        ({"T": [["A", "B"], ["x", "y"], ["x", "y"], ["x", "y", "z"]]}, "T!C4: this cell's column has no header"),
        ({"T": [["A", None, "C"], ["x", "y", "z"], ["u", "v", "w"]]}, "T!B1: this column has no header"),
        ({"T": [["A", None], ["x", "y"], ["x", "z"]]}, "T!B1: this column has no header"),
        ({"T": [["A", "B"], ["x", "*"]]}, "B has no values"),
        ({"NOT_T": [["A"], ["x"]]}, "starts with NOT and a space"),
        (
            DECLARED | {"T": [["Colour", "B"], ["Red", "y"]]},
            "T!A1: there is no characteristic “Colour”; did you mean “Color”?",
        ),
        (
            DECLARED | {"Values": [["Characteristic", "Value"], ["Color", "Bleu"]]},
            "Values!B2: Color has no value “Bleu”",
        ),
        (DECLARED | {"Values": [["Characteristic", "Value", "Prize"], ["Color", "Red", 1]]}, "did you mean “Price”?"),
        (DECLARED | {"Values": [["Characteristic", "Value", "Swatch"], ["Color", "Red", "url(x)"]]}, "Values!C2"),
        (DECLARED | {"Model": [["Price characteristic", "Color"]]}, "Model!B1: “Red” is not a number"),
        (DECLARED | {"References": [["Name", "Expect"], ["r", "perhaps"]]}, "References!B2"),
        (DECLARED | {"Items": [["Item", "Quantity"], ["a", 1], ["A", 2]]}, "Items!B3"),
        (DECLARED | {"Items": [["Size", "Color"], ["a", "Red"]]}, "rename the sheet if it is a table"),
        ({"Characteristics": [["Name", "Values"], ["A", "x; X"]]}, "Characteristics!B2: “X” is listed twice"),
        ({"Characteristics": [["Name", "Values", "Default"], ["A", "x", "y"]]}, "Characteristics!C2"),
        ({"Characteristics": [["Name", "Type", "Values"], ["A", "number", "1"]]}, "Characteristics!B2"),
        ({"Empty": []}, "there is no table"),
    ],
)
def test_a_fault_is_named_with_its_place(sheets, problem):
    assert problem in refusal(sheets)


def test_all_problems_come_at_once_up_to_a_cap():
    assert (
        len(refusal({"T": [["A", "B"], ["x", "#REF!"]], "U": [["A", "B"], ["#N/A", "y"], ["x", "{y"]]}).splitlines())
        == 3
    )
    lines = refusal({"T": [["A", "B"], *[["x", "y"], ["x", "#N/A"]] * 500]}).splitlines()
    assert lines[limits.PROBLEMS :] == ["T: stopped after 100 problems"]


def test_what_is_skipped_or_assumed_is_said():
    log = Log()
    read(
        DECLARED | {"Notes": [["hi"]], "_old": [["x"]], "T": [["Title"], [], ["Color", "Width"], ["Red", ">5"]]},
        log=log,
    )
    assert [note.split(":")[0] for note in log.notes] == ["Notes", "_old", "T!A1", "T", "T"]


def test_values_that_only_look_different_are_noted():
    log = Log()
    read({"Read me": [["x"], ["y"]], "T": [["A"], ["38"], ["38.0"], ["Red"], ["Red."], ["007"], ["7"]]}, log=log)
    assert [note.partition(": ")[2][:16] for note in log.notes[:-1]] == [
        "skipped, as its ",
        "“38” and “38.0” ",
        "“Red” and “Red.”",
    ]
