"""A model's characteristics, and the other columns of its tables, by any spelling."""

from collections.abc import Container, Iterator, Sequence

from catalog.product.columns import CODE, PRICE, extra_column, with_columns
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.terms import Terms
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, hint, quote
from engine.tables import Table


class Vocabulary:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        separator = definition.settings.decimal_separator
        self._terms = {fold(c.name): Terms(c, separator) for c in definition.characteristics}

    @property
    def names(self) -> Container[str]:
        """Folded."""
        return self._terms

    def __iter__(self) -> Iterator[Terms]:
        return iter(self._terms.values())

    def find(self, name: str) -> Terms | None:
        return self._terms.get(fold(name))

    def __getitem__(self, name: str) -> Terms:
        if terms := self.find(name):
            return terms
        known = (characteristic.name for characteristic in self.definition.characteristics)
        raise Unreadable(f"there is no characteristic {quote(name)}{hint(name, known)}")

    def find_column(self, name: str) -> Terms | None:
        """A table's column: a characteristic, or else one such as [Price]."""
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
        if self.find(characteristic.name):
            raise Unreadable(f"the characteristic {quote(characteristic.name)} is declared twice")
        if len(self._terms) >= limits.CHARACTERISTICS:
            raise Unreadable(f"a model has at most {limits.CHARACTERISTICS:,} characteristics")
        self.definition.characteristics.append(characteristic)
        terms = Terms(characteristic, self.definition.settings.decimal_separator, learns=True)
        self._terms[fold(characteristic.name)] = terms
        return terms
