"""The lists of words in words.toml, and how a text is matched against one."""

import re
import tomllib
from functools import cache, cached_property, lru_cache
from pathlib import Path

from anyascii import anyascii

from catalog.syntax import limits

_BRACKETED_END = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]*)[)\]}]\s*$")


@lru_cache(20_000)
def _phrase(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace("°", "").replace("º", ""))
    return " ".join(re.findall(r"[a-z0-9]+|[#%]", anyascii(spaced).lower()))


def phrase(text: str) -> str:
    """Plain words with single spaces: `Unit_Price (€)` gives `unit price eur`."""
    return _phrase(text[: limits.NAME_LENGTH])


def without_brackets(text: str) -> tuple[str, str]:
    """`Width (mm)` gives `Width` and `mm`."""
    match = _BRACKETED_END.search(text) if len(text) <= limits.NAME_LENGTH else None
    return (text[: match.start()], match[1].strip()) if match else (text, "")


class Words:
    def __init__(self, listed: str) -> None:
        self._listed = [word.strip() for word in listed.split(",")]
        self.phrases = {phrase(word) for word in self._listed}

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        parts = (r"\w*".join(map(phrase, word.split("*"))) for word in self._listed)
        return re.compile(rf"(?<!\w)(?:{'|'.join(parts)})(?!\w)")

    def spell(self, text: str) -> bool:
        """Whether the whole text is one of the words."""
        return bool(self._pattern.fullmatch(phrase(text)))

    def name(self, text: str) -> bool:
        """The same, but a bracket may follow, as in a header."""
        return self.spell(without_brackets(text)[0])

    def after(self, text: str) -> str | None:
        """What follows, if the text starts with one of the words."""
        parts = text.split(maxsplit=3)
        length = next((n for n in (3, 2, 1) if len(parts) >= n and self.spell(" ".join(parts[:n]))), None)
        return None if length is None else " ".join(parts[length:])

    def before(self, text: str) -> str | None:
        """What precedes, if the text ends with one of the words."""
        parts = text.rsplit(maxsplit=3)
        length = next((n for n in (3, 2, 1) if len(parts) >= n and self.spell(" ".join(parts[-n:]))), None)
        return None if length is None else " ".join(parts[:-length])

    def occur_in(self, text: str) -> bool:
        return bool(self._pattern.search(phrase(text)))


@cache
def _lists() -> dict[str, Words]:
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return {meaning: Words(listed) for meaning, listed in tomllib.loads(text).items()}


def words(meaning: str) -> Words:
    return _lists()[meaning]
