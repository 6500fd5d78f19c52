"""Doubts about Varitab's own sheets, and sheets that are one of them under another name."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.declarations import OWNER, SETTINGS
from catalog.formats.survey.blocks import PRICE, Block, Column
from catalog.formats.survey.columns.prices import Prices
from catalog.formats.survey.columns.values import is_syntax
from catalog.formats.survey.columns.withdrawn import leaves_out_struck
from catalog.formats.survey.context import READ, Survey, examples
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.own_sheets import REQUIRED, columns_of, header_of
from catalog.formats.survey.regions import Region
from catalog.syntax.problems import Problem
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold, quote

_MEANT = "meant"
_COMPARES = re.compile(r"[\w\")] ?(?:[=≠≤≥<>]|!=| in \{)")

# A row of one of Varitab's own sheets by header.
Fields = dict[str, Raw]


def is_own_by_another_name(region: Region, survey: Survey) -> bool:
    """If so, its rows are added to that sheet."""
    for name, what, rows in (
        ("Rules", "rules", _rules(region)),
        ("Characteristics", "choices and their values", _declarations(region)),
    ):
        if found := list(rows):
            question = f"this looks like a list of {what}, which belongs on a sheet named {name}. What is it?"
            options = {_MEANT: f"A list of {what}", READ: "A table of combinations"}
            if survey.ask(region, "own-sheet", found[0][0], question, options) == READ:
                return False
            struck = [place for place, _ in found if region.sheet.fonts.is_struck(*place)]
            skipped = struck if struck and leaves_out_struck(region, struck, survey) else []
            for place, fields in (pair for pair in found if pair[0] not in skipped):
                survey.own.append(name, fields, Problem(region.sheet.name, "", *place))
            return True
    return False


def _headed(region: Region, meanings: dict[str, str]) -> tuple[int, dict[str, int]] | None:
    """The first row with a header for each meaning, and their columns."""
    for row in region.rows[:10]:
        names = dict(zip(region.filled(row), region.texts(row), strict=True))
        found = {
            key: next((c for c, name in names.items() if words(own).name(name)), None) for key, own in meanings.items()
        }
        if None not in found.values() and len(set(found.values())) == len(found):
            return row, {key: column for key, column in found.items() if column is not None}
    return None


def _rules(region: Region) -> Iterator[tuple[tuple[int, int], Fields]]:
    sheet = region.sheet
    header, columns = _headed(region, {"if": "if", "then": "then"}) or _headed(region, {"": "rule"}) or (0, {})
    if not columns and len(region.columns) == 1 and looks.share(region.cells(region.rows[-1]), _implies):
        header, columns = region.rows[0] - _implies(region.cells(region.rows[0])[0]), {"": region.columns[0]}
    rows = region.below(header) if columns else []
    if not rows or any(
        looks.share(region.column(c, rows), lambda raw: _COMPARES.search(shown(raw))) < 0.6 for c in columns.values()
    ):
        return
    names = {c: looks.name_in(sheet.get(header, c)) for c in sheet.filled(header) if c not in columns.values()}
    message = next((column for column, name in names.items() if words("message").name(name)), None)
    title = next((column for column, name in names.items() if words("attribute_name").name(name)), None)
    for row in rows:
        parts = [shown(sheet.get(row, column)) for column in columns.values()]
        rule = " -> ".join(f"({part})" for part in parts) if len(parts) > 1 else parts[0]
        if any(parts):
            yield (
                (row, min(columns.values())),
                {"Rule": rule, "Message": sheet.get(row, message), "Name": sheet.get(row, title)},
            )


def _implies(raw: Raw) -> bool:
    return bool(_COMPARES.search(shown(raw)) and re.search(r"->|→|\bthen\b", shown(raw), re.I))


def _declarations(region: Region) -> Iterator[tuple[tuple[int, int], Fields]]:
    found = _headed(region, {"Name": "owner", "Values": "values"}) or _headed(
        region, {"Name": "attribute_name", "Values": "values"}
    )
    if found:
        header, columns = found
        named = {
            looks.name_in(region.sheet.get(header, c)): c for c in region.filled(header) if c not in columns.values()
        }
        for row in region.below(header):
            yield (row, columns["Values"]), {name: region.sheet.get(row, c) for name, c in (named | columns).items()}


def is_table_by_own_name(sheet: Sheet, survey: Survey) -> bool:
    """Such as a list of articles on a sheet named Items."""
    required = REQUIRED.get(fold(sheet.name))
    if required is None or header_of(sheet, required):
        return False
    region = survey.region_of(sheet)
    if len(region.columns) < 2 or any(_rules(region)) or any(_declarations(region)):
        return False
    question = (
        f"a sheet named {sheet.name} needs a header with {required}; rename the sheet if it is a table. Is it one?"
    )
    options = {_MEANT: "Yes, it is a table of combinations", READ: "No"}
    return survey.ask(region, "table", (region.rows[0], region.columns[0]), question, options) == _MEANT


def are_price_lines(region: Region) -> bool:
    """With a column too many. The strict reader has a doubt of its own about that."""
    headers = set(map(fold, region.texts(region.rows[0])))
    return fold(region.sheet.name) == "pricing" and {"name", "amount"} <= headers


def mend_declarations(survey: Survey) -> None:
    """What has to be settled before the declarations can be known."""
    if "model" in survey.own.sheets:
        _turn_settings(survey.own.sheets["model"], survey)
    for name, sheet in survey.own.sheets.items():
        header = header_of(sheet, REQUIRED[name]) if name in REQUIRED else 0
        struck = [
            (row, next(c for c in range(bits.bit_length()) if bits >> c & 1))
            for row, bits in sheet.fonts.struck.items()
        ]
        struck = sorted(place for place in struck if place[0] > (header or 0) and place[0] in sheet.rows)
        if struck and leaves_out_struck(survey.region_of(sheet), struck, survey):
            for row, _ in struck:
                del sheet.rows[row]
    if (sheet := survey.own.sheets.get("characteristics", Sheet(""))).rows and (header := header_of(sheet, "Name")):
        _read_comma_lists(sheet, header, survey)


def _turn_settings(sheet: Sheet, survey: Survey) -> None:
    """The Model sheet has a key and then its value in each row. People also write the keys across, or second."""
    known = set(map(fold, SETTINGS))
    keys = [
        (row, c) for row in islice(sheet.rows, 50) for c in sheet.filled(row) if fold(shown(sheet.get(row, c))) in known
    ]
    left = min((sheet.filled(row)[0] for row in sheet.rows), default=0)
    if len(keys) > 1 and all(row == keys[0][0] for row, _ in keys) and keys[0][0] + 1 in sheet.rows:
        where, values = "below it", [(row + 1, column) for row, column in keys]
    elif keys and all(column == left + 1 for _, column in keys):
        where, values = "to its left", [(row, left) for row, _ in keys]
    else:
        return
    question = f"the value of a setting stands to its right. Is that of {quote(shown(sheet.get(*keys[0])))} {where}?"
    if survey.ask(survey.region_of(sheet), "turned", keys[0], question, {_MEANT: "Yes", READ: "No"}) == _MEANT:
        pairs = [[sheet.get(*key), sheet.get(*value)] for key, value in zip(keys, values, strict=True)]
        sheet.rows = dict(enumerate(pairs, keys[0][0]))


def _read_comma_lists(sheet: Sheet, header: int, survey: Survey) -> None:
    column = columns_of(sheet, header).get("values")
    texts = {row: shown(sheet.get(row, column)) for row in sheet.below(header)}
    plain = {row: text for row, text in texts.items() if not is_syntax(text) and not re.search("[;\n]", text)}
    lists = {row: parts for row, text in plain.items() if len(parts := re.split(r"(?<!\d),|,(?!\d)|\|| / ", text)) > 1}
    if column is None or not lists:
        return
    first = min(lists)
    question = (
        f"values are separated by semicolons, and {examples([texts[row] for row in lists])} has none. What is meant?"
    )
    options = {
        _MEANT: f"Several values, such as {examples([part.strip() for part in lists[first]])}",
        READ: "One value",
    }
    if survey.ask(survey.region_of(sheet), "comma-lists", (first, column), question, options) == _MEANT:
        for row, parts in lists.items():
            sheet.put(row, column, "; ".join(part.strip() for part in parts if part.strip()))


def mend_prices(survey: Survey) -> None:
    """The base price, and the surcharges on the Values sheet."""
    own = survey.own
    if place := own.settings().get("base price"):
        _read_prices(own.sheets["model"], [place[0]], Column(place[1], "", [], PRICE), survey, None)
    sheet = own.sheets.get("values", Sheet(""))
    if not (header := header_of(sheet, "Value")):
        return
    columns = columns_of(sheet, header)
    if (column := columns.get("price")) is None and (column := _price_column(sheet, header, survey)) is None:
        return
    name, rows = looks.name_in(sheet.get(header, column)), list(sheet.below(header))
    sheet.put(header, column, "Price")

    def named(entry: int) -> tuple[str, Raw]:
        owner, value = (sheet.get(rows[entry], columns.get(fold(key))) for key in (OWNER, "Value"))
        return looks.text_of(owner), value

    _read_prices(sheet, rows, Column(column, name, [], PRICE), survey, named)


def _price_column(sheet: Sheet, header: int, survey: Survey) -> int | None:
    """One that no formula uses as an attribute."""
    for column in sheet.filled(header):
        name = looks.name_in(sheet.get(header, column))
        is_price = (
            words("price").occur_in(name)
            and not words("price_kind").occur_in(name)
            and not words("cost").occur_in(name)
        )
        cells = (sheet.get(row, column) for row in sheet.below(header))
        if is_price and not survey.known.mentions(name) and looks.share(cells, looks.is_number) > 0.5:
            question = f"surcharges stand under “Price”, and this column is called {quote(name)}. Are they surcharges?"
            options = {_MEANT: "Yes, add them to the price", READ: "No"}
            if (
                survey.ask(survey.region_of(sheet), f"price/{fold(name)}", (header, column), question, options)
                == _MEANT
            ):
                return column
    return None


def _read_prices(
    sheet: Sheet, rows: list[int], column: Column, survey: Survey, named: Callable[[int], tuple[str, Raw]] | None
) -> None:
    column.cells = [sheet.get(row, column.index) for row in rows]
    Prices(Block(survey.region_of(sheet), sheet.name, rows, [column]), column, survey, table=False, named=named).read()
    for row, raw in zip(rows, column.cells, strict=True) if sheet.name in survey.touched else ():
        sheet.put(row, column.index, raw)
