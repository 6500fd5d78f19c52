"""A model's characteristics, and the other columns of its tables, by any spelling."""

from collections.abc import Container, Iterator, Sequence

from catalog.product.columns import CODE, PRICE, extra_column, with_columns
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.terms import Terms
from catalog.syntax import limits
from catalog.syntax.names import Spellings
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, hint, quote
from engine.tables import Table


class Vocabulary:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self._terms = {own.name: self._terms_of(own) for own in definition.characteristics}
        self._names = Spellings(self._terms)

    def _terms_of(self, own: CharacteristicDef, *, learns: bool = False) -> Terms:
        settings = self.definition.settings
        return Terms(own, settings.decimal_separator, learns=learns, case_matters=settings.case_matters)

    @property
    def names(self) -> Container[str]:
        """Folded."""
        return self._names.folded

    def __iter__(self) -> Iterator[Terms]:
        return iter(self._terms.values())

    def find(self, name: str) -> Terms | None:
        meant = self._names.meant(name)
        return None if meant is None else self._terms[meant]

    def is_taken(self, name: str) -> bool:
        return name in self._terms if self.definition.settings.case_matters else fold(name) in self.names

    def refuse_ambiguous(self, name: str) -> None:
        self._names.refuse_ambiguous(name)

    def __getitem__(self, name: str) -> Terms:
        if terms := self.find(name):
            return terms
        self.refuse_ambiguous(name)
        known = (characteristic.name for characteristic in self.definition.characteristics)
        raise Unreadable(f"there is no characteristic {quote(name)}{hint(name, known)}")

    def find_column(self, name: str) -> Terms | None:
        """A table's column: a characteristic, or else one such as [Price]."""
        self.refuse_ambiguous(name)
        return self.find(name) or extra_column(name, self.definition.settings)

    def column(self, name: str) -> Terms:
        return self.find_column(name) or self[name]

    def check_columns(self, names: Sequence[str], negative: bool) -> None:
        if not any(map(self.find, names)):
            raise Unreadable("a table needs a column for a characteristic")
        for name in (name for name in (PRICE, CODE) if negative and name in names and not self.find(name)):
            raise Unreadable(f"a table of forbidden combinations cannot have a {name}")

    def is_plain(self, table: Table) -> bool:
        """Whether it means no more than its rows, so that other rows with the same combinations mean the same."""
        return all((terms := self.find(name)) and terms.characteristic.is_plain for name in table.columns)

    def combinations(self, table: Table) -> Table:
        """The table with its characteristics' columns alone."""
        return with_columns(table, [name for name in table.columns if self.find(name)])

    def has_extra(self, table: Table, column: str) -> bool:
        return column in table.columns and not self.find(column)

    def add(self, characteristic: CharacteristicDef) -> Terms:
        if self.is_taken(characteristic.name):
            raise Unreadable(f"the characteristic {quote(characteristic.name)} is declared twice")
        if len(self._terms) >= limits.CHARACTERISTICS:
            raise Unreadable(f"a model has at most {limits.CHARACTERISTICS:,} characteristics")
        self.definition.characteristics.append(characteristic)
        terms = self._terms[characteristic.name] = self._terms_of(characteristic, learns=True)
        self._names.add(characteristic.name)
        return terms
