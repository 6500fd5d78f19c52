"""Numbers as a spreadsheet shows them."""

import pytest

from catalog.formats.files.number_formats import number_cell
from engine import Interval
from tests.helpers import read, rows_of, xlsx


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
        ("0.5", "# ?/?", "1/2"),
        ("24.375", '# ??/??\\"', '24 3/8"'),
        ("2", "# ?/?", "2"),
        ("-1.5", "?/?", "-3/2"),
        ("0.5", "# ??/16", "8/16"),
        ("1", '[=1]0" door";0" doors"', "1 door"),
        ("4", '[=1]0" door";0" doors"', "4 doors"),
        ("0", '"Yes";;"No"', "No"),
        ("-3", '+0;\\-0" left"', "-3 left"),
        ("-3", "0;[Red]0", "-3"),
        ("0", '0.00;-0.00;"-"', "0.00"),
        ("1500", '0.0,"k"', "1.5k"),
        ("2500000", '[>=1000000]0.0,,"M";[>=1000]0,"k";0', "2.5M"),
        ("999", '[>=1000000]0.0,,"M";[>=1000]0,"k";0', "999"),
    ],
)
def test_a_number_in_a_text_column_is_read_as_shown(stored, number_format, shown):
    assert number_cell(stored, number_format).shown == shown


def percentages(number_format):
    def adjust(sheet):
        sheet["A2"].number_format = number_format

    return xlsx(
        {"Characteristics": [["Name", "Type", "Unit"], ["Tilt", "decimal", "%"]], "T": [["Tilt"], [15]]}, adjust
    )


FORMATS = [('0"%"', 15), ("0\\%", 15), ('0.0" %"', 15), ("General", 15), ("0%", 1500), ('0%" up"', 1500)]


@pytest.mark.parametrize(("number_format", "number"), FORMATS)
def test_only_a_true_percentage_is_a_hundred_times_as_large(number_format, number):
    assert rows_of(read(percentages(number_format))) == [[[Interval(number, number)]]]


@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_the_same_once_libreoffice_has_saved_it(kind, libreoffice, tmp_path):
    for number_format, number in FORMATS[0], FORMATS[4]:
        (tmp_path / "t.xlsx").write_bytes(percentages(number_format))
        assert rows_of(read(libreoffice(tmp_path / "t.xlsx", kind).read_bytes())) == [[[Interval(number, number)]]]
