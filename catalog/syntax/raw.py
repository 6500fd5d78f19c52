"""What a spreadsheet cell holds before it is read: text, a number as shown, or damage."""

from decimal import Decimal
from typing import NamedTuple

from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold


class Number(NamedTuple):
    """`is_percentage` says that it is shown a hundred times as large, and not just with a % after it."""

    value: Decimal
    shown: str
    is_percentage: bool = False


class Damaged(NamedTuple):
    """A cell that is an error wherever its value matters."""

    cause: str
    shown: str = ""


Raw = str | Number | Damaged  # "" is a blank cell

UNCALCULATED = Damaged("a formula that was never calculated; open the file in a spreadsheet program and save it")

DATE_CAUSE = "a date; if the spreadsheet made it from a range such as 1-5, format the column as text and retype it"


def error_cell(code: str) -> Damaged:
    return Damaged(f"the spreadsheet error {code}", code)


def text_of(raw: Raw) -> str:
    if isinstance(raw, Damaged):
        raise Unreadable(f"the cell holds {raw.cause}")
    return shown(raw)


def shown(raw: Raw) -> str:
    return raw if isinstance(raw, str) else raw.shown


def text_cell(text: str) -> str:
    """Text that nobody can see is a blank."""
    return text if fold(text[:100]) or fold(text) else ""
