"""A list of options: each row names a characteristic, one of its values, and perhaps what that adds to the price."""

from catalog.formats.survey.blocks import CHOICE, PRICE, UNUSED, Block, Column, filled_down
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.finding.headers import Headers
from catalog.formats.survey.finding.odd_rows import without_repeats
from catalog.formats.survey.layouts.grids import Fit
from catalog.formats.survey.regions import Region, Use
from catalog.syntax.raw import Raw
from catalog.syntax.text import fold, quote


def fit(region: Region, headers: Headers, survey: Survey) -> Fit | None:
    names = headers.head.names
    owner = next((column for column, name in names.items() if _heads_owners(name)), None)
    later = {column: name for column, name in names.items() if owner is not None and column > owner}
    value = next(
        (column for column, name in later.items() if words("value").name(name) or words("owner").name(name)), None
    )
    if owner is None or value is None or survey.known.has(names[owner]) or survey.known.has(names[value]):
        return None
    price = next((column for column, name in later.items() if words("price").occur_in(name)), None)

    def read(name: str) -> list[Block]:
        rows = without_repeats(region, headers.ask(may_be_missing=False))
        used = {owner: Use(CHOICE), value: Use(CHOICE)} | ({} if price is None else {price: Use(PRICE)})
        region.uses = dict.fromkeys(region.columns, Use(UNUSED)) | used
        listed: dict[str, tuple[str, list[int]]] = {}
        for row, raw in zip(rows, filled_down(region.column(owner, rows)), strict=True):
            if raw and region.sheet.get(row, value) not in ("", raw):
                listed.setdefault(fold(looks.text_of(raw)), (looks.text_of(raw), []))[1].append(row)
            else:
                region.left_out[row] = "no value"
        return [block(title, own) for title, own in listed.values()]

    def block(title: str, rows: list[int]) -> Block:
        columns = [Column(value, title, region.column(value, rows), CHOICE)]
        if price is not None:
            amounts: list[Raw] = ["0" if not raw or looks.is_dash(raw) else raw for raw in region.column(price, rows)]
            columns.append(Column(price, names[price], amounts, PRICE))
        return Block(region, title, rows, columns, is_settled=True, is_part=True)

    others = [
        name for column, name in names.items() if column not in (owner, value, price) and not looks.only_describes(name)
    ]
    is_likely = not others and not (
        words("owner").name(names[value]) and words("owner").name(names[owner]) and price is None
    )
    because = (
        f"{quote(names[owner])} seems to name the choices, and {quote(names[value])} their values" if is_likely else ""
    )
    return Fit("A list of options: customers choose one value for each", read, because)


def _heads_owners(name: str) -> bool:
    return words("owner").name(name) or words("group").name(name)
