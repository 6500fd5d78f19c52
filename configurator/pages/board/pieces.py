"""HTML as a tree of elements with ids, so that two states of a page can be told apart."""

import re
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

from django.template.loader import get_template
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

# Where a template takes other pieces. Users' text cannot hold it, since it is escaped.
SLOT = "<!--slot-->"


class Piece(NamedTuple):
    """One element. The `inner` pieces stand in its slots: `texts` holds what is before, between and after those."""

    id: str
    texts: tuple[str, ...]
    inner: tuple[Sequence["Piece"], ...] = ()

    def html(self) -> str:
        if not self.inner:
            return self.texts[0]
        parts = [self.texts[0]]
        for pieces, text in zip(self.inner, self.texts[1:], strict=True):
            parts += [*(piece.html() for piece in pieces), text]
        return "".join(parts)


def piece(element_id: str, html: str, *inner: Sequence[Piece]) -> Piece:
    return Piece(element_id, tuple(html.split(SLOT)), inner)


def differing(old: Piece, new: Piece) -> list[Piece]:
    """The smallest pieces of `new` that make `old` the same, if each replaces the element with its id."""
    if old.texts != new.texts:
        return [new]
    found = []
    for olds, news in zip(old.inner, new.inner, strict=True):
        if len(olds) != len(news):
            return [new]
        for before, after in zip(olds, news, strict=True):
            if before is after:
                continue
            if before.id != after.id:
                return [new]
            if before.texts != after.texts:
                found.append(after)
            elif after.inner:
                found += differing(before, after)
    return found


def fragment(template: str, texts: Mapping[str, object] | None = None, **context: Hashable) -> str:
    """A template is rendered once for each `context`, so a newly published version starts warm.

    `texts` are filled in afterwards. The template may print them and ask whether they are blank, and nothing else.
    """
    filled = {name: text for name, text in (texts or {}).items() if text != ""}
    parts = list(_rendered(get_language(), template, tuple(filled), **context))
    parts[1::2] = [_escaped(filled[name]) for name in parts[1::2]]
    return "".join(parts)


def _escaped(text: object) -> str:
    return text if isinstance(text, SafeString) else escape(str(text))


@lru_cache(8_000)
def _rendered(language: str, template: str, names: tuple[str, ...], /, **context: Hashable) -> list[str]:
    """HTML and the names of texts, in turns."""
    marks = {name: mark_safe(f"<!--text {name}-->") for name in names}
    return re.split(r"<!--text (\w+)-->", rendered(template, context | marks))


def rendered(template: str, context: dict[str, Any]) -> SafeString:
    """Indentation is not sent."""
    html = get_template(f"configurator/board/{template}.html").render(context)
    return mark_safe(re.sub(r"\s*\n\s*", " ", html).strip())
