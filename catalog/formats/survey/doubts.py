"""The questions that a file leaves open, and the answers to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

from catalog.formats.files.sheet import Sheet
from catalog.formats.survey.regions import Region
from catalog.syntax.problems import Problem
from catalog.syntax.text import fold

# The keys of the doubts about a whole file.
PRODUCT, CURRENCY_KEY = "product", "currency"

# What becomes of a doubt that nobody has answered: the file is read as written where it can be, with a warning;
# or the recommended answer is taken; or it is taken for now, to be shown to someone who then answers.
Mode = Literal["warn", "guess", "ask"]


class Weight(IntEnum):
    QUIET = 0  # no doubt, but the review page lets it be changed
    DOUBTFUL = 1
    CERTAIN = 2  # as written, the file is certainly misread
    UNGUESSABLE = 3


@dataclass(frozen=True)
class Doubt:
    """`key` is the same for the same question about next week's file. `options` has each answer's words by its key."""

    key: str
    question: Problem
    options: Mapping[str, str]
    recommended: str
    weight: Weight = Weight.DOUBTFUL

    @property
    def in_full(self) -> str:
        return f"{self.question.message} Recommended: {self.options[self.recommended]}."


@dataclass
class Interview:
    """Follows one read. `product` names the one that is wanted from a file with several."""

    mode: Mode = "warn"
    given: Mapping[str, str] = field(default_factory=dict)
    product: str | None = None
    doubts: dict[str, Doubt] = field(default_factory=dict)
    # What the survey saw, for the review page.
    sheets: Sequence[Sheet] = ()
    regions: Sequence[Region] = ()

    def ask(self, doubt: Doubt) -> str:
        """A key that was asked before has the same answer."""
        earlier = self.doubts.get(doubt.key)
        if earlier is None or earlier.weight == Weight.QUIET:
            self.doubts[doubt.key] = doubt
        answer = self.answer(self.doubts[doubt.key])
        return answer if answer in doubt.options else doubt.recommended

    def withdraw(self, start: str, but: str) -> None:
        """Forget the doubts whose keys start so, since they no longer matter."""
        self.doubts = {key: doubt for key, doubt in self.doubts.items() if key == but or not key.startswith(start)}

    def is_answered(self, doubt: Doubt) -> bool:
        return self.given.get(doubt.key) in doubt.options

    def answer(self, doubt: Doubt) -> str:
        return self.given[doubt.key] if self.is_answered(doubt) else doubt.recommended

    def matters(self, doubt: Doubt) -> bool:
        """Whether it was a doubt, or someone changed it."""
        return doubt.weight > Weight.QUIET or self.answer(doubt) != doubt.recommended

    @property
    def open(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts.values() if doubt.weight > Weight.QUIET and not self.is_answered(doubt)]

    def pick_product(self, source: str, titles: Mapping[str, str]) -> str:
        """`titles` has the name of each product by its key."""
        names = [key if fold(key) == fold(title) else f"{key} ({title})" for key, title in titles.items()]
        listed = ", ".join(names[:50]) + (f" and {len(names) - 50:,} more" if len(names) > 50 else "")
        weight = Weight.UNGUESSABLE if len(titles) > 1 else Weight.QUIET
        question = f"the file holds {len(titles):,} products. Which one is to be imported?"
        if self.product is not None:
            found = [key for key in titles if fold(key) == fold(self.product)]
            found = found or [key for key, title in titles.items() if fold(title) == fold(self.product)]
            self.given = {**self.given, PRODUCT: found[0] if len(found) == 1 else ""}
            weight = Weight.UNGUESSABLE
        if self.mode != "ask" and self.given.get(PRODUCT) not in titles:
            question = f"name one of its products with --product: {listed}"
        return self.ask(Doubt(PRODUCT, Problem(source, question), titles, next(iter(titles)), weight))
