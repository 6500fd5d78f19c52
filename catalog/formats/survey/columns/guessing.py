"""What one column is likely for, by its header and its cells."""

import re
from typing import NamedTuple

from catalog.formats.survey import blocks
from catalog.formats.survey.blocks import Column
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.money import currencies_of, money_in, sign_in
from catalog.formats.survey.evidence.words import phrase, without_brackets, words
from catalog.syntax import limits
from catalog.syntax.raw import Raw, shown

_MANY = 50


class Guess(NamedTuple):
    """`seems` completes “it looks like”. Of several prices or codes, that of the lowest `rank` is taken.

    A `weak` guess holds only in a list of articles, and only while other columns tell the rows apart.
    """

    role: str
    seems: str = ""
    rank: int = 0
    weak: bool = False


CHOICE = Guess(blocks.CHOICE)


def guess(column: Column, *, has_header: bool) -> Guess:
    if not any(column.counts):
        return Guess(blocks.EMPTY)
    if _is_row_number(column, has_header):
        return Guess(blocks.ROW_NUMBER, "row numbers")
    found = _by_header(column) or _by_cells(column, has_header)
    if found is None and not column.name and has_header and "" in column.counts:
        return Guess(blocks.REMARK, "remarks")
    return found or _weakly(column) or CHOICE


def is_unique(column: Column) -> bool:
    filled = len(column.cells) - column.counts[""]
    return len(column.counts) - ("" in column.counts) >= 0.9 * filled


def _is_row_number(column: Column, has_header: bool) -> bool:
    if (column.name and not words("row_number").spell(column.name)) or len(column.cells) < 2 or not is_unique(column):
        return False
    texts = [shown(raw).strip().rstrip(".)") for raw in column.cells if raw]
    if not all(re.fullmatch(r"[1-9]\d{0,8}|0", text) for text in texts):
        return False
    numbers = list(map(int, texts))
    step = min(numbers) if min(numbers) == 10 else 1
    is_dense = min(numbers) <= step and max(numbers) <= 2 * step * len(numbers)
    return is_dense and (has_header or numbers == list(range(numbers[0], numbers[0] + len(numbers))))


def _by_header(column: Column) -> Guess | None:
    name, cells = column.name, column.cells
    are_numbers = looks.share(cells, lambda raw: looks.is_number(raw) and "%" not in shown(raw)) >= 0.4
    are_marks = len(column.counts) <= 12 and all(looks.mark_in(raw) is not None for raw in column.counts)
    if words("code").occur_in(name):
        return Guess(blocks.CODE, "article numbers")
    if words("cost").occur_in(name) and looks.share(cells, looks.is_number) >= 0.4:
        return Guess(blocks.COST, "your costs")
    tells_stock = looks.share(cells, lambda raw: words("stock").occur_in(shown(raw))) > 0.5
    if (words("stock").occur_in(name) and (are_numbers or are_marks)) or (tells_stock and words("allowed").name(name)):
        return Guess(blocks.STOCK, "stock levels")
    is_priced = words("price").occur_in(name) and not words("price_kind").occur_in(name)
    if is_priced and (are_numbers or (words("price").name(name) and looks.share(cells, _has_digit) > 0)):
        return Guess(blocks.PRICE, "prices", 2 if words("other_price").occur_in(name) else 0)
    if are_numbers and (
        words("bare_price").name(name) or sign_in(name) or currencies_of(column.fields.get("Unit", ""))
    ):
        return Guess(blocks.PRICE, "prices", 1)
    if words("forbidden").name(name) and are_marks:
        return Guess(blocks.BARRED, "a mark for the rows that are not sold")
    if words("allowed").name(name) and are_marks:
        return Guess(blocks.ALLOWED, "a mark for the rows that are sold")
    if words("currency").name(name) and all(currencies_of(shown(raw)) for raw in column.counts if raw):
        return Guess(blocks.CURRENCY, "the prices' currency")
    if (words("bare_code").name(name) or (words("row_number").spell(name) and are_numbers)) and is_unique(column):
        return Guess(blocks.CODE, "article numbers", 1)
    if words("barcode").occur_in(name) and is_unique(column):
        return Guess(blocks.CODE, "article numbers", 2)
    if words("picture").name(name) and looks.share(cells, looks.is_link) > 0.5:
        return Guess(blocks.PICTURE, "pictures")
    last_word = phrase(without_brackets(name)[0]).rpartition(" ")[2]
    is_chatty = "" in column.counts or looks.share(cells, lambda raw: " " in shown(raw) or looks.is_date(raw)) > 0.5
    if (words("remark").name(name) or (words("remark").spell(last_word) and is_chatty)) and looks.share(
        cells, looks.is_picture
    ) < 0.6:
        return Guess(blocks.REMARK, "remarks")
    return None


def _by_cells(column: Column, has_header: bool) -> Guess | None:
    cells = column.cells
    if looks.share(cells, looks.is_picture) > 0.6:
        return Guess(blocks.PICTURE, "pictures")
    if looks.share(cells, looks.is_link) > 0.6:
        return Guess(blocks.REMARK, "links")
    if looks.share(cells, looks.has_currency) > 0.6 or (not has_header and looks.share(cells, _has_cents) > 0.9):
        return Guess(blocks.PRICE, "prices", 3)
    if looks.share(cells, lambda raw: len(shown(raw)) > limits.NAME_LENGTH and ";" not in shown(raw)) > 0.02:
        return Guess(blocks.REMARK, "text that is too long for a choice")
    if len(column.counts) > _MANY and looks.share(cells, _has_cents) > 0.9 and not looks.is_header(column.name):
        return Guess(blocks.PRICE, "prices", 3)
    is_numbered = len(cells) > _MANY and is_unique(column) and looks.share(cells, _is_long_number) > 0.9
    if is_numbered or len(column.counts) > limits.VALUES:
        return Guess(blocks.CODE, "article numbers", 3)
    return None


def _has_digit(raw: Raw) -> bool:
    return any(map(str.isdigit, shown(raw)))


def _is_long_number(raw: Raw) -> bool:
    return bool(re.fullmatch(r"\d{8,}", shown(raw)))


def _has_cents(raw: Raw) -> bool:
    return money_in(raw) is not None and bool(re.search(r"[.,]\d\d$", shown(raw)))


def _weakly(column: Column) -> Guess | None:
    name, cells = column.name, column.cells
    if words("choice").name(name):
        return None
    is_varied = len(column.counts) > len(cells) / 2
    if is_varied and (words("description").occur_in(name) or looks.share(cells, looks.is_prose) > 0.6):
        return Guess(blocks.REMARK, "a description", weak=True)
    is_figure = len(column.counts) > _MANY and looks.share(cells, looks.is_number) > 0.9
    is_constant = len(column.counts) == 1 and len(cells) >= 10
    if words("detail").occur_in(name) or is_figure or is_constant or looks.share(cells, looks.is_date) > 0.6:
        return Guess(blocks.REMARK, "a detail that nobody chooses", 1, weak=True)
    if (
        is_unique(column)
        and looks.share(cells, lambda raw: re.fullmatch(r"(?=.*\d)(?=.*[A-Z])[A-Z\d._/-]{5,}", shown(raw))) > 0.9
    ):
        return Guess(blocks.CODE, "article numbers", 3, weak=True)
    return None
