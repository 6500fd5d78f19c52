"""The rows that the grid's form sends."""

import json
from dataclasses import dataclass, field

from django.core.exceptions import BadRequest
from django.http import QueryDict

from catalog.syntax.text import fold
from catalog.workbench.grid.clipboard import read_block


@dataclass
class Row:
    """`index` and `was` are `None` for a new row."""

    texts: list[str]
    index: int | None = None
    was: list[str] | None = None
    delete: bool = False
    pasted: bool = False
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


def posted_rows(data: QueryDict) -> tuple[list[str], list[Row]]:
    try:
        header = [str(name) for name in json.loads(data.get("header", ""))]
        rows = []
        for number, origin in enumerate(data.getlist("origin")):
            index, was = json.loads(origin)
            texts = data.getlist(f"r{number}")
            if len(texts) != len(header) or (was is not None and len(was) != len(header)):
                raise ValueError
            rows.append(Row(texts, index, was and [str(text) for text in was], f"d{number}" in data))
    except (ValueError, TypeError):
        raise BadRequest("the grid's form is damaged") from None
    for texts in read_block(data.get("pasted", "")):
        if list(map(fold, texts)) != list(map(fold, header)):
            cells = [*texts, *[""] * len(header)]
            rows.append(Row(cells[: len(header)] if not any(cells[len(header) :]) else texts, pasted=True))
    return header, rows
