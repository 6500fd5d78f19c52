"""The columns that make a characteristic stepped, optional, multiple or computed."""

import pytest

from tests.helpers import configurable, count, findings, read, refusal


def declaring(header, *rows):
    return {"Characteristics": [["Name", "Type", "Values", *header], *rows]}


def test_steps_count_from_the_low_end_of_each_range():
    product = configurable(read(declaring(["Step"], ["Width", "decimal", "1 - 2.1; 10.1 - 10.7; 24 1/2", "¼"])))
    assert product.model.answer().count == 5 + 3 + 1
    assert product.model.answer([product.choice("Width", "24½")]).count == 1
    with pytest.raises(ValueError, match=r"in steps of 0\.25, such as 10\.1 or 10\.35"):
        product.choice("Width", "10.25")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Step", "Second"),
        ("Step", 2),
        ("Optional", "for dealers"),
        ("Pattern", "Herringbone"),
        ("Formula", "H2O"),
        ("Applies when", "outdoors"),
        ("Multiple", "sometimes"),
        ("Steps", 1),
        ("Options", "x"),
    ],
)
def test_a_column_that_means_something_else_is_skipped_with_a_doubt(header, cell):
    sheets = declaring([header], ["Top", "", "Oak; Ash", cell])
    (doubt,) = findings(sheets, "doubt")
    assert (count(read(sheets)), doubt["severity"]) == (2, "warning")
    assert doubt["message"].startswith("Characteristics!D")


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        (["Step"], ["W", "integer", "1 - 9", 0.5], "D2: the step of W must be"),
        (["Step"], ["W", "integer", "< 9", 2], "D2: the steps of W need a lowest number"),
        (["Applies when"], ["W", "integer", "1 - 9", "Drvie = x"], "D2: at character 1"),
        (["Formula"], ["W", "integer", "1 - 9", "2 * 3"], "C2: W is computed, so it takes no Values"),
        (["Multiple"], ["T", "", "a; *", "yes"], "D2: only a list of texts"),
        (["Pattern"], ["T", "", "*", "(a"], "D2: “(a” is no pattern"),
        (["Max length"], ["T", "", "*", 201], "D2: a length is a whole number from 1 to 200"),
    ],
)
def test_a_column_that_is_meant_is_not_skipped(header, row, cause):
    assert f"Characteristics!{cause}" in refusal(declaring(header, row))


def test_a_chemical_formula_stays_a_remark():
    sheets = declaring(["Formula"], ["Binder", "", "", "Ca(OH)2"]) | {"Mixes": [["Binder"], ["Lime"], ["Putty"]]}
    assert (count(read(sheets)), len(findings(sheets, "doubt"))) == (2, 1)


def test_free_text_keeps_to_its_length_and_pattern_whatever_the_pattern():
    product = configurable(read(declaring(["Max length", "Pattern"], ["Name", "", "*", 150, "(a+)+b?"])))
    assert product.choice("Name", "aab").cell.single == "aab"
    for text, cause in ("a" * 149 + "!", "not of the form"), ("a" * 151, "at most 150"):
        with pytest.raises(ValueError, match=cause):
            product.choice("Name", text)
