"""Which of several names a text means: the one that it spells exactly, or else the only one that it folds to."""

from collections.abc import Container, Iterable

from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, quote, tidy


def name_key(name: str, case_matters: bool) -> str:
    """Names with the same key are one name."""
    return tidy(name) if case_matters else fold(name)


class Spellings:
    def __init__(self, names: Iterable[str] = ()) -> None:
        self._exact: set[str] = set()
        self._alike: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    @property
    def folded(self) -> Container[str]:
        return self._alike

    def add(self, name: str) -> None:
        if name not in self._exact:
            self._exact.add(name)
            self._alike.setdefault(fold(name), []).append(name)

    def meant(self, text: str) -> str | None:
        if text in self._exact:
            return text
        alike = self._alike.get(fold(text), ())
        if len(alike) == 1:
            return alike[0]
        return tidy(text) if alike and tidy(text) in self._exact else None

    def refuse_ambiguous(self, text: str) -> None:
        if self.meant(text) is None and (alike := self._alike.get(fold(text))):
            raise Unreadable(f"{quote(text)} could be {' or '.join(map(quote, alike[:5]))}; mind the letter case")
