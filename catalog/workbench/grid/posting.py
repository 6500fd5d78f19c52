"""The edited rows that the grid sends, from its form or as JSON."""

import json
from typing import TypeVar

from django.core.exceptions import BadRequest
from django.http import HttpRequest, QueryDict
from pydantic import BaseModel, ValidationError

from catalog.syntax.text import fold
from catalog.workbench.grid.clipboard import read_block
from catalog.workbench.grid.rows import Origin, Row

Sent = TypeVar("Sent", bound=BaseModel)


class _SentRow(BaseModel):
    """`texts` is `None` for a row that is deleted."""

    texts: list[str] | None
    origin: Origin | None = None
    above: Origin | None = None


class SentEdit(BaseModel):
    header: list[str]
    token: str
    rows: list[_SentRow]
    add_values: bool = False
    only_check: bool = False

    def edited_rows(self) -> list[Row]:
        rows = []
        for own in self.rows:
            index, was = own.origin or (None, None)
            texts = (was if own.texts is None else own.texts) or []
            if len(texts) != len(self.header) or len(was or texts) != len(texts):
                raise BadRequest("a row does not fit the header")
            rows.append(Row(texts, index, was, delete=own.texts is None, above=own.above))
        return rows


def sent(request: HttpRequest, kind: type[Sent]) -> Sent:
    """It comes as a file, which may be larger than a form."""
    try:
        return kind.model_validate_json(request.FILES["sent"].read())  # type: ignore[union-attr]
    except (KeyError, ValidationError):
        raise BadRequest("the grid's request is damaged") from None


def posted_rows(data: QueryDict) -> tuple[list[str], list[Row]]:
    try:
        header = [str(name) for name in json.loads(data.get("header", ""))]
        rows = []
        for number, origin in enumerate(data.getlist("origin")):
            index, was = json.loads(origin)
            texts = data.getlist(f"r{number}")
            if len(texts) != len(header) or (was is not None and len(was) != len(header)):
                raise ValueError
            rows.append(
                Row(
                    texts,
                    None if index is None else int(index),
                    was and [str(text) for text in was],
                    f"d{number}" in data,
                )
            )
    except (ValueError, TypeError):
        raise BadRequest("the grid's form is damaged") from None
    for texts in read_block(data.get("pasted", "")):
        if list(map(fold, texts)) != list(map(fold, header)):
            cells = [*texts, *[""] * len(header)]
            rows.append(Row(cells[: len(header)] if not any(cells[len(header) :]) else texts, pasted=True))
    return header, rows
