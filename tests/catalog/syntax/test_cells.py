"""What a cell and a number mean."""

from decimal import Decimal

import pytest

from catalog.product.definition import CharacteristicDef, Definition, ValueDef
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.numbers import read_interval, read_number
from catalog.syntax.problems import Unreadable
from engine import ANY, Cell, Interval

TEXTS = ["Red", "Blue", "Black, matte", "A; B", "*", '15" wheel', "10-12", "Crème brûlée", "0", "NA", "None", "null"]


@pytest.fixture
def vocabulary():
    characteristics = [
        CharacteristicDef("Text", values=[ValueDef(text) for text in TEXTS]),
        CharacteristicDef("Number", kind="decimal", values=[ValueDef(Interval(-100, 5000))], unit="cm"),
        CharacteristicDef("Whole", kind="integer", values=[ValueDef(Interval(0, 100))]),
    ]
    return Vocabulary(Definition(characteristics=characteristics))


@pytest.mark.parametrize(
    ("written", "cell"),
    [
        *((text, Cell.of(text)) for text in TEXTS if text != "*"),
        *(
            (text, Cell.of("Red", "Blue"))
            for text in ("Red; Blue", "{Red, Blue}", "red\nBLUE", "Red;Blue;", "{Red; Blue}")
        ),
        ('"A; B"; Red', Cell.of("A; B", "Red")),
        ('{"Black, matte", 15" wheel}', Cell.of("Black, matte", '15" wheel')),
        ("“A; B”", Cell.of("A; B")),
        ('"*"', Cell.of("*")),
        (" * ", ANY),
        ("<> Red", ~Cell.of("Red")),
        ("<> A; B", ~Cell.of("A; B")),
        ("<>{Red, Blue}", ~Cell.of("Red", "Blue")),
        ("\u00a0CRE\u0300ME\u00a0BRÛLÉE\u200b", Cell.of("Crème brûlée")),
        ("10\u201312", Cell.of("10-12")),
    ],
)
def test_text_cells(vocabulary, written, cell):
    assert vocabulary["text"].cell(written) == cell


@pytest.mark.parametrize(
    ("written", "members"),
    [
        *(
            (text, [Interval(10, 20)])
            for text in (
                "10 - 20",
                "10..20",
                "10\u201320",
                "10 cm - 20CM",
                "10 cm. - 20 cm.",
                "10cm..20cm",
                "[10, 20]",
                "[10;20]",
            )
        ),
        (">5", [Interval(5, None, low_open=True)]),
        ("≥ 5", [Interval(5, None)]),
        ("<= 5", [Interval(None, 5)]),
        (">5 - <9", [Interval(5, 9, low_open=True, high_open=True)]),
        ("5 - <9", [Interval(5, 9, high_open=True)]),
        ("[5,9)", [Interval(5, 9, high_open=True)]),
        ("-5 - -1", [Interval(-5, -1)]),
        ("1,5", [Decimal("1.5")]),
        ("1.234,5", [Decimal("1234.5")]),
        ("1 800", [1800]),
        ("0,125", [Decimal("0.125")]),
        ("0.30000000000000004", [Decimal("0.3")]),
        ("007", [7]),
        ("{1, [5, 9), 12}", [1, Interval(5, 9, high_open=True), 12]),
        ("{1,5; 2,5}", [Decimal("1.5"), Decimal("2.5")]),
    ],
)
def test_numeric_cells(vocabulary, written, members):
    assert vocabulary["Number"].cell(written) == Cell.of(*members)


@pytest.mark.parametrize(
    ("name", "written", "cause"),
    [
        ("Text", "Rde", "did you mean “Red”"),
        ("Text", "Red, Blue", "no value “Red, Blue”"),
        ("Text", "{Red, Blue", "does not end with }"),
        ("Text", '"Red; Blue', "never closed"),
        ("Text", "Red; *", "stands alone"),
        ("Text", "{}", "names no value"),
        ("Text", "R\x00ed", "control character"),
        ("Number", "20 - 10", "backwards"),
        ("Number", "[5, 5)", "holds no number"),
        ("Number", "1,800", "1800 or 1.8"),
        ("Number", "1.800", "1800 or 1.8"),
        ("Number", "{1,5}", "one number or two"),
        ("Number", "1,2,3", "not a number"),
        ("Number", "5 kg", "not a number"),
        ("Number", "NaN", "not a number"),
        ("Number", "1e999", "at most 24 digits"),
        ("Number", "6000", "outside the values"),
        ("Number", "2026-01-05", "a date"),
        ("Whole", "2.5", "whole numbers"),
    ],
)
def test_cells_that_are_refused(vocabulary, name, written, cause):
    with pytest.raises(Unreadable, match=cause):
        vocabulary[name].cell(written)


def test_the_decimal_separator_settles_two_readings():
    assert [read_number("1,800", separator) for separator in ",."] == [Decimal("1.8"), 1800]


@pytest.mark.parametrize("text", ["1m20", "1 m 200", "1m.5", "5 m2", "1 - 1m20"])
def test_a_unit_between_digits_does_not_join_them(text):
    with pytest.raises(Unreadable):
        read_interval(text, unit="m")


@pytest.mark.parametrize("text", ["1m-2m", "1 m - 2 m.", "1m..2m", "[1 m, 2 m]"])
def test_a_unit_may_follow_each_end(text):
    assert read_interval(text, unit="m") == Interval(1, 2)
