import pytest

from catalog.drafts.rows import load_draft
from catalog.workbench.grid.clipboard import read_block, write_block
from engine import ANY, Cell
from tests.helpers import grid_form

# What a spreadsheet puts on the clipboard, and the cells that it copied.
BLOCKS = [
    ('"*"\t*\r\n', [['"*"', "*"]]),
    ('"""*"""\tx', [['"*"', "x"]]),
    ('"A; B"\t"A"; "B"\n\n', [['"A; B"', '"A"; "B"']]),
    ('15" wheel\t"15"" wheel"', [['15" wheel', '15" wheel']]),
    ('"a\nb"\t\r\n\tc', [["a\nb", ""], ["", "c"]]),
    ('"open\tx', [['"open', "x"]]),
]


@pytest.mark.parametrize(("block", "rows"), BLOCKS)
def test_a_cell_keeps_its_own_quotes(block, rows):
    assert read_block(block) == read_block(write_block(rows)) == rows


def test_a_pasted_star_in_quotes_is_no_wildcard(publish, modeler):
    product = publish({"T": [["A", "B"], ['"*"', "x"], ["y", "z"]]})
    url = product.tables.get().get_absolute_url()
    modeler.post(url, grid_form(modeler.get(url)) | {"pasted": '"*"\t*'})
    assert load_draft(product).tables[0].row(2) == (Cell.of("*"), ANY)
