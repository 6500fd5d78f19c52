"""Texts in other languages, under headers such as `Label:de`."""

import re
from collections.abc import Iterable, Mapping

from catalog.product.fields.kinds import Line, Prose, Scope
from catalog.syntax.text import fold

# By the header of each, such as "Label:de".
Translations = dict[str, str]
_HEADER = re.compile(r"(.+?) ?: ?([a-z]{2})(?:[-_]([a-z]{2}))?")
_PROSE = ("Description", "Message")


def key_of(header: str, translatable: Iterable[str]) -> str | None:
    """The usual spelling of a header, if it is that of a translation of one of these."""
    match = _HEADER.fullmatch(fold(header))
    name = next((name for name in translatable if match and fold(name) == match[1]), None)
    if match is None or name is None:
        return None
    return f"{name}:{match[2]}-{match[3].upper()}" if match[3] else f"{name}:{match[2]}"


def kind_of(key: str) -> Line:
    return Prose() if key.startswith(_PROSE) else Line()


def keys_in(all_translations: Iterable[Translations]) -> list[str]:
    """Each key once, language by language."""
    keys = {key for translations in all_translations for key in translations}
    return sorted(keys, key=lambda key: key.split(":")[::-1])


def translation(translations: Translations, header: str, languages: Iterable[str]) -> str:
    """The text in the first of these languages that has one; else blank."""
    if not translations:
        return ""
    return next(filter(None, (translations.get(f"{header}:{language}") for language in languages)), "")


class Translated(Line):
    """All translations of one thing. In a sheet each has a column of its own."""

    def show(self, value: Mapping[str, str], scope: Scope) -> str:
        return "; ".join(f"{key} = {text}" for key, text in sorted(value.items()))
