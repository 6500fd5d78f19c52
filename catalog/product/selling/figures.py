"""The computed numbers, article number and items of a configuration."""

from collections.abc import Iterator
from fractions import Fraction

from catalog.product.columns import CODE
from catalog.product.configurable import Configurable
from catalog.product.definition import ItemDef
from catalog.product.formulas.templates import Slot
from catalog.product.selling.matching import Facts, has, matching_rows
from catalog.syntax.numbers import as_typed, plain
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import shown_decimal, spell
from engine.answer import Answer
from engine.cells import NO_VALUE, Cell
from engine.expressions import either
from engine.support.lazy import lazy


class Figures:
    """`code` and `items` need an answer with one variant left."""

    def __init__(self, product: Configurable, answer: Answer) -> None:
        self.product, self.answer = product, answer

    @lazy
    def computed(self) -> dict[str, Fraction | None]:
        """`None` until a formula's inputs are settled."""
        return {name: self.answer.evaluate(expression) for name, expression in self.product.computed.items()}

    def shown(self) -> list[tuple[str, str]]:
        """The title and value of each computed characteristic that customers see, and that is known."""
        rows, separator = [], self.product.definition.settings.decimal_separator or "."
        for name, number in self.computed.items():
            if number is not None and not (own := self.product.characteristics[name]).unseen:
                rounded = shown_decimal(round(number, 4) or number)
                rows.append((own.title, f"{as_typed(rounded, separator)} {own.unit}".rstrip()))
        return rows

    @lazy
    def _facts(self) -> Facts:
        return {own.name: self.answer.settled(own.name) for own in self.product.choosable} | self.computed

    @property
    def items(self) -> list[tuple[ItemDef, Fraction]]:
        """Each with its quantity for one piece. One whose formula gives 0 is left out."""
        used = (
            item
            for item in self.product.definition.items
            if any(all(has(cell, self._facts[name]) for name, cell in row.items()) for row in item.rows)
        )
        return [(item, quantity) for item in used if (quantity := self._quantity(item))]

    def _quantity(self, item: ItemDef) -> Fraction:
        if not item.formula:
            return Fraction(item.quantity)
        if (quantity := self.answer.evaluate(self.product.meanings.quantities[item.name])) is None:
            raise Unreadable(f"the quantity of {item.name} divides by zero for these choices")
        return quantity

    @property
    def code(self) -> str | None:
        """The template wins over tables. Where these give several codes, all are named."""
        if not (template := self.product.meanings.template):
            return " + ".join(dict.fromkeys(self._listed_codes())) or None
        parts = [part if isinstance(part, str) else self._filled(part) for part in template]
        return None if None in parts else "".join(filter(None, parts))

    def _filled(self, slot: Slot) -> str | None:
        """No value leaves its place empty, and several are joined by +."""
        if slot.characteristic is None:
            return "+".join(dict.fromkeys(self._listed_codes()))
        fact = self._facts[slot.characteristic]
        if fact is None or isinstance(fact, Fraction):
            return None if fact is None else plain(shown_decimal(fact))
        if fact == NO_VALUE and self.product.characteristics[slot.characteristic].can_be_none:
            return ""
        values = fact if isinstance(fact, tuple) else (fact,)
        if slot.attribute is None:
            return "+".join(map(spell, values))
        texts = slot.attribute.texts.items()
        return "+".join(next(text for member, text in texts if Cell.of(member).holds(value)) for value in values)

    def _listed_codes(self) -> Iterator[str]:
        product = self.product
        can_be_none = {own.name for own in product.choosable if own.can_be_none}
        for table in (table for table in product.definition.tables if product.vocabulary.has_extra(table, CODE)):
            condition = product.meanings.conditions.get(table.name)
            if condition is None or self.answer.evaluate(either(condition, 1, 0)):
                column = table.columns.index(CODE)
                for row in matching_rows(table, self._facts, can_be_none):
                    yield from map(str, table.cells[column][table.codes[row, column]].members)
