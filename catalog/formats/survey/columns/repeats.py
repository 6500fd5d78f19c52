"""Rows of a price list that give one variant two prices or two article numbers."""

from collections import defaultdict

from catalog.formats.survey.blocks import CODE, PRICE, Block
from catalog.formats.survey.context import READ, Survey, so_many
from catalog.syntax.raw import Number, shown
from catalog.syntax.text import fold

_HIGHEST, _FIRST, _LAST = "highest", "first", "last"


def drop_repeats(block: Block, survey: Survey) -> None:
    prices, codes = block.with_role(PRICE), block.with_role(CODE)
    telling = [column for column in (prices, codes) if column]
    if not (block.is_foreign or block.is_part) or not telling or not block.choices:
        return
    folded = [{raw: fold(shown(raw)) for raw in column.counts} for column in block.choices]
    keys = list(
        zip(*(map(own.get, column.cells) for own, column in zip(folded, block.choices, strict=True)), strict=True)
    )
    if len(set(keys)) == len(keys):
        return
    alike = defaultdict(list)
    for entry, key in enumerate(keys):
        alike[key].append(entry)
    groups = [own for own in alike.values() if any(len({c.cells[entry] for entry in own}) > 1 for c in telling)]
    if not groups:
        return
    first, second = groups[0][0], groups[0][1]
    what = " or ".join(name for name, column in (("price", prices), ("article number", codes)) if column)
    others = f"; {so_many(len(groups), 'variant')} are listed so" if len(groups) > 1 else ""
    question = f"this repeats the choices of row {block.rows[first]} with another {what}{others}. Which one counts?"
    options = {_HIGHEST: "That with the highest price"} if prices else {}
    options |= {_FIRST: "The first", _LAST: "The last", READ: "All, and I will sort it out in the workbench"}
    answer = survey.ask(block.region, "repeats", block.place(telling[0], second), question, options)

    if answer == READ:
        return
    for own in groups:
        kept = own[-1] if answer == _LAST else own[0]
        if prices and answer == _HIGHEST:
            kept = max(own, key=lambda entry: raw.value if isinstance(raw := prices.cells[entry], Number) else 0)
        own.remove(kept)
    block.drop([entry for own in groups for entry in own], "a repeat")
