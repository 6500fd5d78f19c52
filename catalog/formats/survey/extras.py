"""A list of single things with a price each, such as accessories. As a table, it would sell exactly one of them."""

from collections.abc import Sequence

from catalog.formats.survey.blocks import CODE, PRICE, REMARK, Block, Column
from catalog.formats.survey.columns.values import folded_values
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.money import money_in
from catalog.formats.survey.evidence.words import words
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold, quote

_ONE, _AT_MOST_ONE, _ANY = "one", "optional", "any"


def find_extras(blocks: Sequence[Block], survey: Survey) -> None:
    """Only beside something else that has a price."""
    priced = {block: prices for block in blocks if not block.negative and (prices := block.with_role(PRICE))}
    if len(priced) < 2 and not survey.known.settings.base_price:
        return
    lists = [block for block in priced if len(block.choices) == 1 and (block.is_foreign or block.is_part)]
    for block in lists:
        block.is_part |= any((money := money_in(raw)) and money.is_percentage for raw in priced[block].counts)
    main = next((block for block in priced if not (block.is_part or words("extras").occur_in(block.name))), None)
    for block in lists:
        others = [other for other in blocks if other is not block]
        name = _name_for(block, others)
        if survey.known.has(name) or any(other in priced and fold(name) in other.names for other in others):
            continue
        recommended = _likely(block.choices[0], name, priced[block])
        if not recommended or (block is main and recommended != _ANY):
            continue
        if (answer := _ask(block, recommended, survey)) != _ONE:
            _make_extras(block, name, answer)


def _name_for(block: Block, others: Sequence[Block]) -> str:
    """That of a sheet such as Accessories, where the header is only Item and ties it to no other table."""
    (column,) = block.choices
    is_general = any(words(meaning).name(column.name) for meaning in ("thing", "description"))
    if not is_general or not words("extras").name(block.name):
        return column.name
    namesakes = [own for other in others for own in other.choices if fold(own.name) == fold(column.name)]
    is_tied = bool(folded_values(*namesakes) & folded_values(column))
    return column.name if is_tied else block.name


def _likely(column: Column, name: str, prices: Column) -> str:
    """Blank where it is plainly one of them: a size or colour, or a list with a standard."""
    if "Type" in column.fields or any(words("without").spell(text) for text in column.texts):
        return ""
    if words("extras").occur_in(name):
        return _ANY
    if words("choice").occur_in(name) or any(map(_is_free, prices.counts)):
        return ""
    only_says_yes = all(len(text) > 1 and words("yes").spell(text) for text in map(shown, column.counts))
    return _AT_MOST_ONE if only_says_yes else _ONE


def _is_free(raw: Raw) -> bool:
    money = money_in(raw)
    return money.amount(".") == 0 if money else looks.is_dash(raw) or words("free").spell(shown(raw))


def _ask(block: Block, recommended: str, survey: Survey) -> str:
    (column,) = block.choices
    question = f"how many of the things under {quote(column.name)} can a customer take?"
    options = {_ONE: "Exactly one", _AT_MOST_ONE: "One, or none", _ANY: "Any number of them, or none"}
    return survey.ask(block.region, f"extras/{fold(column.name)}", block.place(column), question, options, recommended)


def _make_extras(block: Block, name: str, answer: str) -> None:
    """Their article numbers are not the product's, so they become notes."""
    (column,) = block.choices
    block.is_part, column.name = True, name
    column.fields["Multiple" if answer == _ANY else "Optional"] = "yes"
    if codes := block.with_role(CODE):
        codes.role = REMARK
