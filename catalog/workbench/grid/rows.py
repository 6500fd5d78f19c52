"""What the grid edits, as rows of text."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from catalog.drafts.rows import load_draft
from catalog.models import Product
from catalog.product.columns import PRICE
from catalog.product.definition import Definition
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log
from catalog.syntax.text import fold
from engine.cells import NO_VALUE, Cell
from engine.support.arrays import Array

Kind = Literal["text", "values", "numbers", "amount", "mark", "rule", "formula", "swatch"]
# A row's index and its texts, as the editor last saw them.
Origin = tuple[int, list[str]]


class Column(NamedTuple):
    """`options` has what a cell offers, each with its label."""

    name: str
    kind: Kind = "text"
    label: str = ""
    options: Sequence[tuple[str, str]] = ()


@dataclass(eq=False)
class Row:
    """One that was edited. `index` and `was` are `None` for a new row, which goes last unless it is `above` another."""

    texts: list[str]
    index: int | None = None
    was: list[str] | None = None
    delete: bool = False
    pasted: bool = False
    above: Origin | None = None
    errors: dict[int, str] = field(default_factory=dict)

    @property
    def changed(self) -> bool:
        # An input field drops line breaks, and that is no edit.
        was = [text.replace("\n", " ").strip() for text in self.was or [""] * len(self.texts)]
        return self.delete or [text.strip() for text in self.texts] != was

    @property
    def origin(self) -> str:
        return json.dumps([self.index, self.was])

    @property
    def cells(self) -> list[tuple[str, str]]:
        return [(text.replace("\n", " "), self.errors.get(j, "")) for j, text in enumerate(self.texts)]


# The rows that there are to be, in their order. One that stays as it is stands there by its index.
Plan = Sequence[int | Row]
# A problem about `plan[n]` has the row n + FIRST_ROW, as in a sheet with a header.
FIRST_ROW = 2


class Grid:
    """Row r shows `texts[j][codes[r, j]]` in column j. `token` changes whenever the rows do."""

    name: str
    token: str
    columns: list[Column]
    texts: list[list[str]]
    codes: Array
    is_crossed = False

    def __init__(self, product: Product) -> None:
        self.product = product
        self.definition: Definition = load_draft(product, with_tables=False)
        self.vocabulary = Vocabulary(self.definition)
        self.notes: list[str] = []  # what `apply` did beyond the rows

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    def show(self, rows: Sequence[Sequence[str]]) -> None:
        known: list[dict[str, int]] = [{} for _ in self.columns]
        codes = [[own.setdefault(text, len(own)) for own, text in zip(known, row, strict=True)] for row in rows]
        self.texts = [list(own) for own in known]
        self.codes = np.array(codes, np.int32).reshape(len(rows), len(self.columns))

    def __len__(self) -> int:
        return len(self.codes)

    def row(self, index: int) -> list[str]:
        return [column[code] for column, code in zip(self.texts, self.codes[index].tolist(), strict=True)]

    def _where(self, wanted: Mapping[int, list[bool]]) -> list[int]:
        keep = np.ones(len(self), np.bool_)
        for column, flags in wanted.items():
            keep &= np.array(flags, np.bool_)[self.codes[:, column]]
        found: list[int] = np.flatnonzero(keep).tolist()
        return found

    def filtered(self, queries: Sequence[str]) -> list[int]:
        return self._where({j: self.matches(j, query) for j, query in enumerate(queries) if query.strip()})

    def matches(self, column: int, query: str) -> list[bool]:
        """By a part of a cell's text, or of the label of a value in it."""
        wanted = fold(query)
        labelled = {text for text, label in self.columns[column].options if wanted in fold(label)}
        return [wanted in fold(text) or not labelled.isdisjoint(text.split("; ")) for text in self.texts[column]]

    def apply(self, plan: Plan, add_values: bool, log: Log) -> None:
        """Read the edited rows, and change the model in memory. Raises `ModelError` or `Refused`."""
        raise NotImplementedError

    def store(self) -> None:
        """After `apply`, and within `edit_draft`."""
        raise NotImplementedError


def digest_of(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def column_of(terms: Terms, vocabulary: Vocabulary) -> Column:
    own = terms.characteristic
    if not vocabulary.find(own.name):
        return Column(own.name, "amount" if own.name == PRICE else "text")
    members = [*own.members, NO_VALUE] if own.can_be_none else own.members
    options = {terms.write(Cell.of(member)): terms.label(member) for member in members}
    kind: Kind = "numbers" if own.numeric else "values"
    if own.name == vocabulary.definition.settings.price_characteristic:
        kind = "amount"
    return Column(own.name, kind, own.label if own.label != own.name else "", [*options.items(), ("*", "any value")])
