"""Cells that say in words what Varitab writes in signs: “all”, “not Red”, and lists by comma or slash."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping

from catalog.formats.survey.blocks import CODE, Block, Column
from catalog.formats.survey.columns.values import Values, is_syntax, values_in
from catalog.formats.survey.context import READ, Survey, examples
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import phrase, words
from catalog.syntax.cells import write_text
from catalog.syntax.ordering import size_rank
from catalog.syntax.text import fold, quote
from engine.cells import NO_VALUE

_MEANT = "meant"
_SEPARATORS = {"comma": ",", "slash": "/", "bar": "|"}


def read_phrases(block: Block, values: Values, survey: Survey) -> None:
    for column in block.choices if not block.is_settled else ():
        if (own := survey.known.characteristic(column.name)) and own.free:
            continue
        if block.is_foreign and block.with_role(CODE):  # each row is one article, so a second line is no second value
            column.replace({text: looks.text_of(text) for text in column.texts if "\n" in text})
        for step in _read_lists, _read_ranges, _read_all, _read_negations:
            texts = [
                text for text in column.texts if not is_syntax(text) and not survey.known.is_value(column.name, text)
            ]
            step(block, column, texts, values, survey)


def _ask(block: Block, column: Column, topic: str, meanings: Mapping[str, str], meant: str, survey: Survey) -> None:
    """`meanings` has each text in Varitab's signs."""
    if not meanings:
        return
    place = block.place(column, column.where(meanings)[0])
    question = (
        f"what {'do' if len(meanings) > 1 else 'does'} {examples(list(meanings))} mean under {quote(column.name)}?"
    )
    options = {_MEANT: meant, READ: "One value, just as it is written"}
    if survey.ask(block.region, f"{topic}/{fold(column.name)}", place, question, options) == _MEANT:
        column.replace(meanings)


def _read_ranges(block: Block, column: Column, texts: list[str], values: Values, survey: Survey) -> None:
    """Of sizes or years, where the column also has values inside them."""
    if block.with_role(CODE) and block.is_foreign and not words("year").occur_in(column.name):
        return
    ends = {
        text: match.groups()
        for text in texts
        if (match := re.fullmatch(r"(\w{1,4}) ?(?:-|to|bis) ?(\w{1,4})", fold(text)))
    }
    if not ends or ((own := survey.known.characteristic(column.name)) and own.numeric):
        return
    sold = [text for text in values.sold(column.name).values() if text not in ends]
    spans = {text: inside for text, pair in ends.items() if len(inside := _between(pair[0], pair[1], sold)) > 1}
    covered = Counter([*sold, *(value for inside in spans.values() for value in inside)])
    overlap = any(covered[value] > 1 for inside in spans.values() for value in inside)
    meanings = {text: "; ".join(inside) for text, inside in spans.items() if overlap}
    _ask(block, column, "ranges", meanings, "Every value from the first to the last", survey)


def _between(low: str, high: str, sold: list[str]) -> list[str]:
    if re.fullmatch(r"(19|20)\d\d" * 2, low + high):
        return list(map(str, range(int(low), int(high) + 1)))
    first, last = size_rank(low), size_rank(high)
    if first is None or last is None:
        return []
    return [text for text in sold if (rank := size_rank(text)) is not None and first <= rank <= last]


def _read_all(block: Block, column: Column, texts: list[str], values: Values, survey: Survey) -> None:
    def says_all(text: str) -> bool:
        first, _, rest = phrase(text).partition(" ")
        noun = rest.rpartition(" ")[2]
        return first in words("all").phrases and (
            not rest or (rest.count(" ") < 2 and noun[:3] == phrase(column.name)[:3])
        )

    if found := list(filter(says_all, texts)):
        own = survey.known.characteristic(column.name)
        if (own and own.members) or values.sold(column.name).keys() - set(map(fold, found)):
            every = f"<> {NO_VALUE}" if NO_VALUE in column.counts else "*"
            _ask(block, column, "all", dict.fromkeys(found, every), "Every value", survey)


def _read_negations(block: Block, column: Column, texts: list[str], values: Values, survey: Survey) -> None:
    rests = {text: rest for text in texts if (rest := _negated(text))}
    if not rests:
        return
    sold = {key: text for key, text in values.sold(column.name).items() if text not in rests}
    meanings = {}
    for text, rest in rests.items():
        parts = [rest] if fold(rest) in sold else _parts(rest, ",/;")
        if parts and set(map(fold, parts)) < sold.keys():
            left_out = [*map(write_text, parts), *([NO_VALUE] if NO_VALUE in column.counts else [])]
            meanings[text] = f"<> {{{', '.join(left_out)}}}"
    _ask(block, column, "not", meanings, "Every value but those named", survey)


def _negated(text: str) -> str:
    if text.startswith("!"):
        return text.lstrip("!= ")
    return words("not").after(text) or ""


def _parts(text: str, separators: str) -> list[str]:
    """A last “or” separates too. A comma or slash between digits is part of a number."""
    pieces = re.split(rf"(?<!\d)[{separators}]|[{separators}](?!\d)|[;\n]", text)
    if len(pieces) == 1 and len(numbers := re.split(f"[{separators}]", text)) > 2 and "/" not in text:
        pieces = numbers
    *first, last = pieces
    ends, spoken = [last], last.split()
    for position, word in enumerate(spoken[1:-1] if len(spoken) < 20 else (), 1):
        if word.islower() and words("or").spell(word):
            ends = [" ".join(spoken[:position]), " ".join(spoken[position + 1 :])]
    return [part.strip() for part in [*first, *ends] if part.strip()]


def _read_lists(block: Block, column: Column, texts: list[str], values: Values, survey: Survey) -> None:
    """Where each row has an article number, it is one variant, and “Black/White” one colour."""
    if block.with_role(CODE) and block.is_foreign:
        return
    for topic, separator in _SEPARATORS.items():
        candidates = [text for text in texts if separator in text or (separator == "," and " or " in text)]
        lists = {text: parts for text in candidates if len(parts := _parts(text, separator)) > 1 and not _negated(text)}
        if not lists:
            continue
        sold = values.sold(column.name)
        if block.negative:
            lists = {text: parts for text, parts in lists.items() if fold(text) not in sold}
        alone = {*sold, *map(fold, values_in([column]))}
        if lists and _are_lists(lists.values(), alone, separator, column, survey):
            meanings = {text: "; ".join(map(write_text, parts)) for text, parts in lists.items()}
            meant = f"Several values each, such as {examples(next(iter(lists.values())))}"
            _ask(block, column, topic, meanings, meant, survey)
            texts = [text for text in texts if text not in lists]


def _are_lists(lists: Collection[list[str]], alone: set[str], separator: str, column: Column, survey: Survey) -> bool:
    """“Black, matte” is none. In a list the parts are of one kind, or values themselves, or change their place."""
    own = survey.known.characteristic(column.name)
    if own and own.numeric:
        return any(all(map(looks.measure_in, parts)) for parts in lists)
    are_values = sum(all(fold(part) in alone for part in parts) for parts in lists)
    if survey.known.is_closed(column.name):
        return are_values > 0
    if are_values >= max(1, len(lists) / 2):
        return True
    kinds = looks.is_size, looks.is_colour, looks.measure_in
    long_enough = [parts for parts in lists if len(parts) > 2 or separator != "/"]
    if sum(any(all(map(kind, parts)) for kind in kinds) for parts in long_enough) >= len(lists) / 2:
        return True
    if any(map(looks.is_prose, (" ".join(parts[:2]) for parts in lists))) or (separator == "/" and not long_enough):
        return False
    positions = defaultdict(set)
    for parts in lists:
        for position, part in enumerate(parts):
            positions[fold(part)].add(position)
    total = sum(map(len, lists))
    moves = sum(len(own) > 1 for own in positions.values()) >= len(positions) / 4
    differs = len(set(map(len, lists))) > 1 or any(part in alone for part in positions)
    is_plural = phrase(column.name).endswith(("s", "en")) and total > 2 * len(lists)
    return moves or (differs and total > 2 * len(lists) and len(positions) < total) or is_plural
