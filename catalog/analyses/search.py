"""Where a product model uses a value, found by its code or its label."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from catalog.product.definition import Definition
from catalog.product.formulas.places import Written, all_written
from catalog.product.formulas.reading import Formulas
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.numbers import read_interval
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold
from engine.cells import Cell, Member
from engine.support.lazy import lazy
from engine.tables import Table


class InTable(NamedTuple):
    """`naming` counts the rows whose cell spells the value out, and `holding` all whose cell takes it in."""

    table: Table
    column: int
    naming: int
    holding: int


class Search:
    def __init__(self, definition: Definition, query: str) -> None:
        self.definition, self.query = definition, fold(query)
        self.vocabulary = Vocabulary(definition)

    def finds(self, *texts: str) -> bool:
        return any(self.query in fold(text) for text in texts)

    def values(self) -> list[tuple[Terms, Member]]:
        """Those that are spelled just so come first. A number is also found within a range."""
        found = []
        for terms in self.vocabulary:
            own = terms.characteristic
            members = [value.member for value in own.values if self.finds(terms.shown(value.member), value.label)]
            found += [(terms, member) for member in dict.fromkeys([*self._number_of(terms), *members])]
        return sorted(found, key=lambda own: self.query not in (fold(own[0].shown(own[1])), fold(own[0].label(own[1]))))

    def _number_of(self, terms: Terms) -> list[Member]:
        if not terms.characteristic.numeric or terms.characteristic.formula:
            return []
        try:
            number = read_interval(self.query, terms.separator, terms.characteristic.unit)
        except Unreadable:
            return []
        return [number] if number.is_point and terms.admits(Cell.of(number)) else []

    def in_tables(self, terms: Terms, member: Member) -> Iterator[InTable]:
        """Every table that has its characteristic, also those without a row for it."""
        own = terms.characteristic
        for table in (table for table in self.definition.tables if own.name in table.columns):
            column = table.columns.index(own.name)
            cells, sizes = table.cells[column], np.bincount(table.codes[:, column]).tolist()
            domain = own.domain().refined([Cell.of(member), *cells])
            wanted = domain.mask(Cell.of(member))
            holding = [(cell, size) for cell, size in zip(cells, sizes, strict=True) if domain.mask(cell) & wanted]
            naming = sum(size for cell, size in holding if not cell.negated)
            yield InTable(table, column, naming, sum(size for _, size in holding))

    def in_extra_columns(self) -> Iterator[InTable]:
        """Article numbers, notes and prices."""
        for table in self.definition.tables:
            for column, (name, cells) in enumerate(table.mentions()):
                if not self.vocabulary.find(name):
                    terms = self.vocabulary.column(name)
                    flags = np.array([self.finds(terms.write(cell)) for cell in cells], np.bool_)
                    if count := int(flags[table.codes[:, column]].sum()):
                        yield InTable(table, column, count, count)

    @lazy
    def _mentions(self) -> list[tuple[Written, set[tuple[str, Member | None]]]]:
        texts = all_written(self.definition, Formulas(self.vocabulary, lenient=True))
        return [(own, {(one.characteristic, one.value) for one in own.read().mentions}) for own in texts]

    def in_formulas(self, terms: Terms, member: Member) -> list[Written]:
        return [own for own, mentions in self._mentions if (terms.characteristic.name, member) in mentions]

    def in_conditions(self, terms: Terms, member: Member) -> list[str]:
        """The items and references that name it."""
        name = terms.characteristic.name
        rows = self.definition.condition_rows()
        return list(dict.fromkeys(place for place, row in rows if name in row and member in row[name].members))
