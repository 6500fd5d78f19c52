"""Tables that would change the product in a way that nobody means, if they were read like the others."""

from collections import defaultdict

from catalog.formats.survey.blocks import PRICE, Block, Column
from catalog.formats.survey.columns.values import folded_values
from catalog.formats.survey.context import LEAVE_OUT, READ, Survey, examples
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import words
from catalog.syntax.text import fold


def find_exceptions(blocks: list[Block], survey: Survey) -> None:
    """One row that allows everything says nothing, unless a table with the same columns lists the exceptions."""
    plain = [block for block in blocks if block.choices and not (block.negative or block.is_foreign or block.is_part)]
    everything = {block.names: block for block in reversed(plain) if len(block.rows) == 1 < len(block.choices)}
    for block in plain:
        if (whole := everything.get(block.names, block)) is block:
            continue
        listed = {fold(column.name): folded_values(column) for column in whole.choices}
        if any(survey.known.has(name) or len(own) < 2 for name, own in listed.items()):
            continue
        if all(folded_values(column) <= listed[fold(column.name)] for column in block.choices):
            question = f"{examples([whole.name])} already allows every combination. What does this table list?"
            options = {"forbidden": "The exceptions, which are not sold", "allowed": "The only ones that are sold"}
            answer = survey.ask(block.region, "exceptions", block.place(block.choices[0]), question, options)
            block.negative = answer == "forbidden"


def without_strays(blocks: list[Block], survey: Survey) -> list[Block]:
    """Beside a price list, a grid or an order guide, a table that is tied to none of them is mostly something else,
    such as technical data. Read as choices, it would multiply the variants."""
    if not any(block.is_foreign or block.is_part for block in blocks):
        return blocks
    main = [block for block in blocks if block.is_foreign or block.is_part or block.with_role(PRICE)]
    values = defaultdict[str, set[str]](set)
    for column in (column for block in main for column in block.choices):
        values[fold(column.name)].update(folded_values(column))

    def is_tied(column: Column) -> bool:
        if survey.known.has(column.name):
            return True
        own = folded_values(column)
        if fold(column.name) not in values:
            return words("choice").name(column.name)
        return not own or bool(own & values[fold(column.name)]) or looks.share(own, looks.measure_in) > 0.5

    for block in (block for block in blocks if block not in main and not block.negative):
        if not any(map(is_tied, block.choices)):
            region = block.region
            question = "this has nothing in common with the other tables. Is it part of the product?"
            options = {LEAVE_OUT: "No, leave it out", READ: "Yes, its columns are further choices"}
            if survey.ask(region, "stray", (region.rows[0], region.columns[0]), question, options) == LEAVE_OUT:
                region.is_skipped = True
                survey.interview.withdraw(region.key_for(""), but=region.key_for("stray"))
    return [block for block in blocks if not block.region.is_skipped]
