"""The role of each column, from the guesses about all of them."""

from collections import Counter
from collections.abc import Sequence

from catalog.formats.survey.blocks import CHOICE, CODE, EMPTY, HIDDEN, PRICE, REMARK, ROLES, UNUSED, Block, Column
from catalog.formats.survey.columns import guessing
from catalog.formats.survey.columns.bands import upper_end_of
from catalog.formats.survey.columns.blanks import as_likely_filled
from catalog.formats.survey.columns.guessing import Guess
from catalog.formats.survey.context import Survey
from catalog.formats.survey.doubts import Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import without_brackets
from catalog.formats.survey.regions import Use
from catalog.product import columns as own_columns
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold, quote

_REPEATED = "a repeat"
_LONG_LIST = 12
_OWN = {own_columns.PRICE: PRICE, own_columns.CODE: CODE, own_columns.NOTE: REMARK}


def assign_roles(blocks: Sequence[Block], survey: Survey) -> None:
    uses = Counter(fold(column.name) for block in blocks if not block.negative for column in block.columns)
    sizes = {fold(upper_end_of(column, survey)) for block in blocks if not block.negative for column in block.columns}
    guesses = {block: {c: _guess(block, c, survey) for c in block.columns if not c.role} for block in blocks}
    _keep_joining_codes(guesses)
    for block, own in guesses.items():
        if block.negative:
            _doubt_strangers(block, own, uses, sizes - {""}, survey)
        topics = _topics(block)
        given = {column: survey.interview.given.get(block.region.key_for(topics[column])) for column in own}
        for role in PRICE, CODE:
            _keep_one(block, own, role, given)
        _settle_weak_guesses(block, own, {column for column in own if uses[fold(column.name)] > 1})
        for column, guess in own.items():
            _ask(block, column, guess, topics[column], survey)
        _check(block, survey)


def _guess(block: Block, column: Column, survey: Survey) -> Guess:
    if survey.known.has(column.name) or not column.cells:
        return guessing.CHOICE
    for header, role in _OWN.items():
        if fold(column.name).startswith(fold(header)):
            return Guess(role, rank=-1)
    if column.name and any(fold(own.name) == fold(column.name) for own in block.columns[: block.columns.index(column)]):
        return Guess(UNUSED, _REPEATED)
    guess = guessing.guess(column, has_header=bool(block.region.header))
    if guess == guessing.CHOICE and not block.region.header and _is_the_only_figure(column, block):
        return Guess(PRICE, "prices", 3)
    return guessing.CHOICE if guess.role == EMPTY and survey.known.settings.blank_is_any else guess


def _is_the_only_figure(column: Column, block: Block) -> bool:
    """And the last of several columns."""
    if column is not block.columns[-1] or len(block.columns) < 3:
        return False
    return [own for own in block.columns if looks.share(own.cells, looks.is_number) > 0.8] == [column]


def _topics(block: Block) -> dict[Column, str]:
    seen: Counter[str] = Counter()
    topics = {}
    for column in block.columns:
        seen[name := fold(column.name or column.fallback)] += 1
        topics[column] = f"role/{name}" + (f"/{seen[name]}" if seen[name] > 1 else "")
    return topics


def _keep_joining_codes(guesses: dict[Block, dict[Column, Guess]]) -> None:
    """A table of only codes and their prices is tied to the others by that code."""
    for block, own in guesses.items():
        if block.choices or any(guess.role == CHOICE or guess.weak for guess in own.values()):
            continue
        for key in [column for column, guess in own.items() if guess.role == CODE and guess.seems]:
            others = [
                (its, c) for its in guesses.values() for c in its if c is not key and fold(c.name) == fold(key.name)
            ]
            if any(column.counts.keys() & key.counts.keys() for _, column in others):
                for its, column in [(own, key), *others]:
                    its[column] = Guess(HIDDEN, "the article numbers that tie the tables together")


def _doubt_strangers(
    block: Block, guesses: dict[Column, Guess], uses: Counter[str], sizes: set[str], survey: Survey
) -> None:
    """A column that only a forbidden list knows can take any other value, which switches the list off.

    `sizes` are the names that columns such as “Width up to” will get.
    """
    strangers = [column for column in guesses if not uses[fold(column.name)] and not survey.known.has(column.name)]
    strangers = [column for column in strangers if fold(without_brackets(column.name)[0]) not in sizes]
    for column, guess in guesses.items():
        is_stranger = column in strangers and len(strangers) < len(block.columns)
        if guess.seems and guess.role in (PRICE, CODE):
            guesses[column] = Guess(REMARK, guess.seems)
        elif is_stranger and (guess.role == CHOICE or guess.weak):
            guesses[column] = Guess(REMARK, "remarks, since no other sheet knows it")


def _keep_one(block: Block, guesses: dict[Column, Guess], role: str, given: dict[Column, str | None]) -> None:
    rivals = [column for column, guess in guesses.items() if guess.role == role and given[column] in (None, role)]
    best = min(rivals, key=lambda column: (given[column] is None, guesses[column].rank), default=None)
    if block.with_role(role) or any(answer == role and column not in rivals for column, answer in given.items()):
        best = None
    for column in (column for column in rivals if column is not best and guesses[column].seems):
        guess = guesses[column]
        guesses[column] = Guess(REMARK, f"other {guess.seems}, which are not to be used", 1, guess.weak)


def _settle_weak_guesses(block: Block, guesses: dict[Column, Guess], shared: set[Column]) -> None:
    """Make a choice of each column that it takes to tell the rows apart."""
    is_list = block.is_foreign or any(g.role in (PRICE, CODE) and g.seems and not g.weak for g in guesses.values())
    choices = [c for c in block.columns if c.role == CHOICE or (c in guesses and guesses[c].role == CHOICE)]
    for column in choices if is_list else ():
        if column in guesses and _names_the_others(column, choices):
            guesses[column] = Guess(REMARK, "a description", weak=True)
    for column, guess in guesses.items():
        is_told = guess.rank == 0 or (guess.role == CODE and len(block.rows) >= _LONG_LIST)
        is_described = is_told and guessing.is_unique(column) and len(choices) > 1 and column not in shared
        if guess.weak and not (is_list or is_described):
            guesses[column] = guessing.CHOICE
    weak = [column for column, guess in guesses.items() if guess.weak]
    telling = [c for c, guess in guesses.items() if guess.role == PRICE or (guess.weak and guess.rank == 0)]
    telling = telling or [column for column, guess in guesses.items() if guess.role == CODE]

    def chosen() -> list[Column]:
        return [column for column in block.columns if (column.role or guesses[column].role) in (CHOICE, HIDDEN)]

    while weak and (left := _clashes(chosen(), telling) if chosen() else len(block.rows) + 1):
        after = {column: _clashes([*chosen(), column], telling) for column in weak}
        best = min(weak, key=lambda column: (guesses[column].role == CODE, after[column], len(column.counts)))
        if after[best] < 0.9 * left:
            guesses[best] = guessing.CHOICE
        weak.remove(best)
    if not chosen() and (last := [c for c, guess in guesses.items() if guess.seems or not c.name]):
        guesses[min(last, key=lambda column: guesses[column].role not in (CODE, REMARK))] = guessing.CHOICE


def _names_the_others(column: Column, choices: list[Column]) -> bool:
    """As “Mug, red, large” does."""
    others = [other for other in choices if other is not column]
    entries = range(min(len(column.cells), 50))

    def holds(entry: int) -> bool:
        text, parts = fold(shown(column.cells[entry])), [fold(shown(other.cells[entry])) for other in others]
        return all(part in text for part in parts) and any(1 < len(part) < len(text) for part in parts)

    return bool(others) and guessing.is_unique(column) and sum(map(holds, entries)) > 0.8 * len(entries)


def _clashes(choices: list[Column], telling: list[Column]) -> int:
    """How many rows agree with another in every choice, and yet differ."""
    keys: list[tuple[Raw, ...]] = list(zip(*as_likely_filled(choices), strict=True))
    return len(set(zip(keys, *(column.cells for column in telling), strict=True))) - len(set(keys))


def _ask(block: Block, column: Column, guess: Guess, topic: str, survey: Survey) -> None:
    name = quote(column.name) if column.name else "this column"
    question, weight = f"what is {name}?", Weight.QUIET
    if guess.seems:
        question, weight = f"{name} looks like {guess.seems}. What is it?", Weight.DOUBTFUL
    if guess.seems == _REPEATED:
        question = f"the column {name} is repeated. What is this one?"
    if not column.name and block.region.header and not block.is_grid and guess.role != EMPTY:
        question, weight = "this cell's column has no header. What is it?", Weight.DOUBTFUL
    first = None if column.name or block.is_grid else next((e for e, raw in enumerate(column.cells) if raw), None)
    options = {role: label for role, label in ROLES.items() if role != EMPTY or guess.role == EMPTY}
    column.role = survey.ask(block.region, topic, block.place(column, first), question, options, guess.role, weight)
    block.region.uses[column.index] = Use(column.role, block.region.key_for(topic))
    if column.role in (PRICE, CODE) and guess.rank >= 0:
        block.is_foreign = True
    if column.role == HIDDEN:
        column.fields["Hidden"] = "yes"
        if guess.role == HIDDEN:
            survey.own.set("Article number", f"{{{looks.text_of(column.name)}}}")


def _check(block: Block, survey: Survey) -> None:
    for role in PRICE, CODE:
        if len(rivals := [column for column in block.columns if column.role == role]) > 1 and block.is_foreign:
            message = f"only one column can be the {ROLES[role].lower()}, and {quote(rivals[0].name)} is"
            survey.log.problem(block.region.sheet.name, message, *block.place(rivals[1]))
