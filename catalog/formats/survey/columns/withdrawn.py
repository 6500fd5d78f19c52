"""Rows that the file itself takes back: struck out, or marked as not sold."""

from catalog.formats.files.sheet import Place, Sheet
from catalog.formats.survey.blocks import ALLOWED, BARRED, CHOICE, CODE, HIDDEN, PRICE, Block
from catalog.formats.survey.columns.marks import meanings_of
from catalog.formats.survey.context import LEAVE_OUT, READ, STRUCK, UNTICKED, Survey, so_many
from catalog.formats.survey.doubts import Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.regions import Region
from catalog.syntax.raw import shown
from catalog.syntax.text import quote


def without_struck_parts(sheet: Sheet, survey: Survey) -> Sheet:
    """Of a cell that is half struck out, such as an old price beside the new one, only the rest."""
    rests = {place: rest.strip(" ,;/\n") for place, rest in sheet.fonts.unstruck.items()}
    if not rests:
        return sheet
    place = min(rests, key=lambda own: (not looks.is_number(rests[own]), own))
    whole, rest = quote(shown(sheet.get(*place))), quote(rests[place])
    others = f", as in {so_many(len(rests) - 1, 'more cell')}" if len(rests) > 1 else ""
    question = f"a part of {whole} is struck out{others}. What counts?"
    options = {LEAVE_OUT: f"Only what is not struck out: {rest}", READ: f"All of it: {whole}"}
    weight = Weight.CERTAIN if looks.is_number(rests[place]) else Weight.DOUBTFUL
    if survey.ask(survey.region_of(sheet), "struck-parts", place, question, options, weight=weight) == READ:
        return sheet
    copy = sheet.copy()
    for (row, column), text in rests.items():
        copy.put(row, column, text)
    return copy


def leaves_out_struck(region: Region, places: list[Place], survey: Survey) -> bool:
    others = f", as {'is' if len(places) == 2 else 'are'} {len(places) - 1:,} more" if len(places) > 1 else ""
    question = f"this is struck out{others}. Does it still count?"
    options = {LEAVE_OUT: "No, leave out what is struck out", READ: "Yes, read it like the rest"}
    return survey.ask(region, "struck", places[0], question, options) == LEAVE_OUT


def drop_withdrawn(block: Block, survey: Survey) -> None:
    answers = survey.row_answers(block.region)
    if answers:
        block.drop([entry for entry, row in enumerate(block.rows) if answers.get(row) == LEAVE_OUT], UNTICKED)
    if block.region.sheet.fonts.struck:
        struck = {entry: place for entry, place in _struck(block).items() if answers.get(block.rows[entry]) != READ}
        if struck and leaves_out_struck(block.region, sorted(set(struck.values())), survey):
            block.drop(struck, STRUCK)
    for column in (column for column in block.columns if column.role in (ALLOWED, BARRED)):
        places = {raw: block.place(column, entry) for entry, raw in reversed(list(enumerate(column.cells)))}
        meanings = meanings_of(places, block.region, survey)
        sold = {raw for raw in places if meanings.get(raw) is (column.role == ALLOWED)}
        block.negative |= not sold  # a list that only says no
        block.drop(column.where(sold if block.negative else places.keys() - sold), f"by {quote(column.name)}")


def _struck(block: Block) -> dict[int, Place]:
    """By entry. In a grid, the mark or amount itself may be struck out, or the label of its row or column."""
    fonts, found = block.region.sheet.fonts, {}
    telling = [column for column in block.columns if column.role in (CHOICE, HIDDEN, PRICE, CODE)]
    header = block.region.header[-1:]
    for entry, row in enumerate(block.rows):
        places = [block.place(column, entry) for column in telling] if row in fonts.struck else []
        places += [(top, column.sources[entry]) for column in telling if column.sources for top in header]
        if place := next((place for place in places if fonts.is_struck(*place)), None):
            found[entry] = place
    return found
