"""The computed numbers, article number and items of a configuration."""

from collections.abc import Iterator
from fractions import Fraction

from catalog.product.columns import CODE
from catalog.product.configurable import Configurable
from catalog.product.definition import ItemDef
from catalog.product.formulas.templates import Slot
from catalog.product.selling.matching import Facts, has, matching_rows
from catalog.syntax.numbers import plain
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import shown_decimal, spell
from engine.answer import Answer
from engine.cells import NO_VALUE, Cell
from engine.expressions import either
from engine.support.lazy import lazy
from engine.tables import Table


class Figures:
    """`items` needs an answer with one variant left."""

    def __init__(self, product: Configurable, answer: Answer) -> None:
        self.product, self.answer = product, answer

    @lazy
    def computed(self) -> dict[str, Fraction | None]:
        """`None` until a formula's inputs are settled."""
        return {name: self.answer.evaluate(expression) for name, expression in self.product.computed.items()}

    @property
    def shown(self) -> dict[str, Fraction]:
        """The computed characteristics that customers see, and that are known."""
        known = ((name, number) for name, number in self.computed.items() if number is not None)
        return {name: number for name, number in known if not self.product.characteristics[name].unseen}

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
        """`None` until all that it depends on is settled. The template wins over tables. Where these give several
        codes, all are named."""
        template = self.product.meanings.template
        uses_tables = not template or Slot(None, None) in template
        if uses_tables and not all(map(self._is_settled, self._code_tables)):
            return None
        if not template:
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

    @property
    def _code_tables(self) -> list[Table]:
        return [table for table in self.product.definition.tables if self.product.vocabulary.has_extra(table, CODE)]

    def _is_settled(self, table: Table) -> bool:
        condition = self.product.meanings.conditions.get(table.name)
        if condition is not None and (binds := self.answer.evaluate(either(condition, 1, 0))) != 1:
            return binds == 0 or self.answer.status == "complete"
        return self.answer.status == "complete" or all(self._facts.get(name, "") is not None for name in table.columns)

    def _listed_codes(self) -> Iterator[str]:
        product = self.product
        can_be_none = {own.name for own in product.choosable if own.can_be_none}
        for table in self._code_tables:
            condition = product.meanings.conditions.get(table.name)
            if condition is None or self.answer.evaluate(either(condition, 1, 0)):
                column = table.columns.index(CODE)
                for row in matching_rows(table, self._facts, can_be_none):
                    yield from map(str, table.cells[column][table.codes[row, column]].members)
