"""What a cell, a number and a rule mean."""

from decimal import Decimal

import pytest

from catalog.definition import CharacteristicDef, Definition, ValueDef
from catalog.formats.grid import number_cell
from catalog.formats.numbers import read_number
from catalog.formats.problems import Unreadable
from catalog.formats.vocabulary import Vocabulary
from engine import ANY, Cell, Interval
from tests.helpers import count, read, refusal

TEXTS = ["Red", "Blue", "Black, matte", "A; B", "*", '15" wheel', "10-12", "Crème brûlée", "0", "NA", "None", "null"]


@pytest.fixture
def vocabulary():
    characteristics = [
        CharacteristicDef("Text", values=[ValueDef(text) for text in TEXTS]),
        CharacteristicDef("Number", "decimal", [ValueDef(Interval(-100, 5000))], unit="cm"),
        CharacteristicDef("Whole", "integer", [ValueDef(Interval(0, 100))]),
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


@pytest.mark.parametrize(
    ("stored", "number_format", "shown"),
    [
        ("38", "General", "38"),
        ("0.30000000000000004", "General", "0.3"),
        ("1E+15", "General", "1000000000000000"),
        ("12", "000", "012"),
        ("0", "0", "0"),
        ("1.5", "0.00", "1.50"),
        ("-1.5", "0.0#", "-1.5"),
        ("1234567", "#,##0", "1,234,567"),
        ("0.25", "0%", "25%"),
        ("1234", "000\\-000", "001-234"),
        ("40", '0" cm"', "40 cm"),
        ("7", "@", "7"),
        ("1234", "0.00E+00", "1234"),
    ],
)
def test_a_number_in_a_text_column_is_read_as_shown(stored, number_format, shown):
    assert number_cell(stored, number_format).shown == shown


def with_rule(rule):
    declared = [[name, "text", "0; 1"] for name in "ABC"] + [
        ["Max load", "decimal", "1; 2.5; 4"],
        ["or", "text", "x y; and"],
    ]
    return {"Characteristics": [["Name", "Type", "Values"], *declared], "Rules": [["Rule"], [rule]]}


@pytest.mark.parametrize(
    ("rule", "variants"),
    [
        ("A = 1 or B = 1 and C = 1", 5 * 6),
        ("(A = 1 or B = 1) and C = 1", 3 * 6),
        ("not A = 1 and B = 1", 2 * 6),
        ("NOT not A=1", 4 * 6),
        ("A = 1 -> B = 1 -> C = 1", 7 * 6),
        ("A=1->B=1 <-> C = 1", 4 * 6),
        ("A = 1 <-> B = 1 <-> C = 1 <-> A = 0", 4 * 6),
        ("a in {0, 1} and b not in {0}", 4 * 6),
        ("Max load > 2,5", 16),
        ('"Max load" <= 2.5 and "or" = "and"', 16),
        ('"or" != x y', 24),
    ],
)
def test_rules(rule, variants):
    assert count(read(with_rule(rule))) == variants


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("A = 1 and and B = 1", "at character 11: “A = 1 and ▶and B = 1”"),
        ("(A = 1", "expected ), at character 7"),
        ("A 1", "expected a comparison"),
        ('A = "1', "at character 5"),
        ("A = 1 -> Max lod = 1", "at character 10, there is no characteristic “Max lod”; did you mean “Max load”"),
        ("A = 2", "at character 5, A has no value “2”"),
        ("A > 0", "compares numbers"),
        ("(" * 5000 + "A = 1" + ")" * 5000, "nest more than 50"),
    ],
)
def test_a_bad_rule_is_pointed_at(rule, cause):
    message = refusal(with_rule(rule))
    assert message.startswith("Rules!A2: ")
    assert cause in message


def test_long_and_deep_rules_within_the_limits_compile():
    assert count(read(with_rule("not " * 4000 + "A = 1 " + "-> A = 1 " * 1500))) == 48
    deep = "A = 1"
    for _ in range(50):
        deep = f"not (B = 1 and {deep} or C = 0 -> A = 1 <-> B = 1)"
    assert 0 < count(read(with_rule(deep))) < 48
