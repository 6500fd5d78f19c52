"""Numbers as a spreadsheet shows them."""

import pytest

from catalog.formats.files.number_formats import number_cell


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
