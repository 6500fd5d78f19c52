"""Sheets written as text, and what the survey makes of them."""

import re
from copy import copy
from itertools import product

from openpyxl.styles import Font

from catalog.formats.reading import read_model
from catalog.formats.survey.doubts import Interview
from catalog.product.selling.figures import Figures
from catalog.syntax.numbers import plain
from catalog.syntax.problems import Log
from catalog.syntax.spelling import spell
from engine import Cell, Choice, Interval
from tests.helpers import configurable, xlsx


def book(**sheets):
    """` / ` ends a row and `|` a cell. A cell in `*` is bold, one in `~` struck out, and `<` merges with its left.

    An underscore in a sheet's name stands for a space.
    """

    def cell(text):
        return None if not text else float(text) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d\d?)?", text) else text

    def dress(last):
        for sheet in last.parent:
            for row in sheet.iter_rows():
                for own in row:
                    if match := re.fullmatch(r"([*~])(.+)\1", str(own.value)):
                        own.value, own.font = cell(match[2]), Font(bold=match[1] == "*", strike=match[1] == "~")
                line = "".join("<" if own.value == "<" else "." for own in row)
                for span in re.finditer(r"\.<+", line):
                    sheet.merge_cells(None, row[0].row, span.start() + 1, row[0].row, span.end())

    rows = {name: [list(map(cell, row.split("|"))) for row in text.split(" / ")] for name, text in sheets.items()}
    return xlsx({name.replace("_", " "): own for name, own in rows.items()}, dress)


class Reading:
    def __init__(self, data, name="file.xlsx", mode="guess", given=(), wanted=None):
        data = data.encode() if isinstance(data, str) else data
        self.interview, self.log = Interview(mode, dict(given), wanted), Log()
        self.source = data, name, mode
        self.definition = read_model(name, data, self.log, interview=self.interview)
        self.product = configurable(self.definition)

    @property
    def names(self):
        return [own.name for own in self.product.visible]

    @property
    def count(self):
        return self.product.model.answer().count

    @property
    def questions(self):
        return [str(doubt.question) for doubt in self.interview.open]

    def answering(self, words, answer):
        """Read again, with this answer to the doubt whose question has these words."""
        (doubt,) = (own for own in self.interview.doubts.values() if words in str(own.question))
        (key,) = (key for key, label in doubt.options.items() if label.startswith(answer))
        return Reading(*self.source, given={**copy(self.interview.given), doubt.key: key})

    @property
    def variants(self):
        """Each as its values, then its price and code if it has them. Found by trying every combination."""
        found = set()
        ranges = [[*_members(own), *(["(none)"] if own.can_be_none else [])] for own in self.product.visible]
        for values in product(*map(dict.fromkeys, ranges)):
            choices = [Choice(name, Cell.of(value)) for name, value in zip(self.names, values, strict=True)]
            if variant := self.product.model.answer(choices).finish(self.product.defaults):
                price = self.product.quoted_prices(choices)
                code = Figures(self.product, self.product.answer_for(variant)).code
                extras = [f"={plain(price.low)}"] if price else []
                found.add(" ".join([*map(spell, values), *extras, *([f"#{code}"] if code else [])]))
        return found


def _members(characteristic):
    for member in characteristic.members:
        if isinstance(member, str) or member.is_point:
            yield member
        else:
            yield from (Interval(n, n) for n in range(int(member.low), int(member.high) + 1) if member.holds(n))


def listed(text):
    return set(text.split(", "))
