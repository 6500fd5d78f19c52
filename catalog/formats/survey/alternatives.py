"""Several price lists or grids in one file. Unless told otherwise, all would hold at once and their prices add up."""

from collections import defaultdict
from itertools import pairwise

from catalog.formats.survey.blocks import PRICE, Block, free_name
from catalog.formats.survey.columns.values import folded_values
from catalog.formats.survey.context import Survey, examples
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import words
from catalog.syntax.cells import in_quotes, write_text
from catalog.syntax.text import fold
from engine.cells import NO_VALUE

_ONE_OF, _ALL, _PRODUCTS = "one", "all", "products"


def relate(blocks: list[Block], survey: Survey) -> list[Block]:
    """Return the blocks that are left. Each has its final name by now."""
    rivals = _rivals(blocks, survey)
    if len(rivals) < 2:
        return blocks
    names = [block.name for block in rivals]
    options = {
        _ONE_OF: "Alternatives: a customer chooses one of them",
        _ALL: "Parts of one product: all hold, and their prices add up",
        _PRODUCTS: "Separate products: import one of them",
    }
    recommended = _ONE_OF if _exclude_each_other(rivals) or _are_alike(rivals) else _ALL
    if survey.interview.product is not None:
        recommended = _PRODUCTS
    question = f"how do the tables {examples(names)} belong together?"
    second = rivals[1]
    answer = survey.ask(second.region, "together", second.place(second.choices[0]), question, options, recommended)
    if answer != _ALL:
        survey.touched.update(block.region.sheet.name for block in rivals)
    if answer == _ONE_OF:
        _make_alternatives(rivals, blocks, survey)
    elif answer == _PRODUCTS:
        picked = survey.interview.pick_product(rivals[0].region.sheet.name, {name: name for name in names})
        survey.own.set("Name", picked)
        for block in (block for block in rivals if block.name != picked):
            block.region.is_skipped = True
    return [block for block in blocks if not block.region.is_skipped]


def _rivals(blocks: list[Block], survey: Survey) -> list[Block]:
    whole = [block for block in blocks if block.choices and not (block.negative or block.is_part)]
    whole = [block for block in whole if not survey.own.has_condition(block.region.sheet.name)]
    priced = [block for block in whole if block.is_foreign and block.with_role(PRICE)]
    priced = [block for block in priced if not words("surcharge").occur_in(block.name)]
    if len(priced) > 1:
        return priced
    alike = defaultdict(list)
    for block in whole:
        if len(block.choices) > 1 and not any(survey.known.has(column.name) for column in block.choices):
            alike[block.names].append(block)
    return next((own for own in alike.values() if _exclude_each_other(own)), [])


def _are_alike(blocks: list[Block]) -> bool:
    return len({block.names for block in blocks}) < len(blocks)


def _exclude_each_other(blocks: list[Block]) -> bool:
    """Whether two of them share a characteristic but none of its values, so that together they allow nothing."""
    listed = defaultdict(list)
    for column in (column for block in blocks for column in block.choices):
        if "Type" not in column.fields and all(not text.startswith(("*", "<", ">", "{")) for text in column.texts):
            listed[fold(column.name)].append(folded_values(column))
    return any(one and other and one.isdisjoint(other) for own in listed.values() for one, other in pairwise(own))


def _make_alternatives(rivals: list[Block], blocks: list[Block], survey: Survey) -> None:
    declared = {fold(terms.characteristic.name) for terms in survey.known.vocabulary}
    name = free_name("Range", declared.union(*(block.names for block in blocks)))
    survey.own.declare(name, {"Values": "; ".join(write_text(block.name) for block in rivals)})
    users = defaultdict(list)
    for block in rivals:
        block.condition = f"{in_quotes(name)} = {in_quotes(block.name)}"
        for folded in block.names:
            users[folded].append(in_quotes(block.name))
    for column in (column for block in rivals for column in block.choices):
        if len(own := users[fold(column.name)]) < len(rivals) and not survey.known.has(column.name):
            column.fields["Applies when"] = f"{in_quotes(name)} in {{{', '.join(own)}}}"
    # A table in which a characteristic is never without a value would not bind where it is.
    optional = {fold(column.name) for block in blocks for column in block.choices if NO_VALUE in column.counts}
    for block in rivals:
        for column in (own for own in block.choices if fold(own.name) in optional and NO_VALUE not in own.counts):
            rule = f"{block.condition} -> {in_quotes(column.name)} != {NO_VALUE}"
            survey.own.append("Rules", {"Name": looks.shortened(f"{block.name} has a {column.name}"), "Rule": rule})
