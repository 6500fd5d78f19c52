"""What a product's formulas mean, each read when it is first needed."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from catalog.product.definition import Definition, ItemDef
from catalog.product.formulas import places
from catalog.product.formulas.reading import Formulas
from catalog.product.formulas.templates import Slot
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable, refuse
from engine.cells import ANY, Cell
from engine.expressions import Expression
from engine.prices import PriceLine
from engine.rules import Compound, Formula, Is, Rule
from engine.support.lazy import lazy
from engine.tables import Table


class Meanings:
    """A text that cannot be read raises `ModelError`. Once `computed` has been read, threads may share it."""

    def __init__(self, definition: Definition, vocabulary: Vocabulary) -> None:
        self.definition, self.vocabulary, self.formulas = definition, vocabulary, Formulas(vocabulary)

    def place(self, subject: str) -> str:
        title = subject[:1].upper() + subject[1:]
        return f"{self.definition.places[subject]} ({subject})" if subject in self.definition.places else title

    @contextmanager
    def reading(self, subject: str) -> Iterator[None]:
        try:
            yield
        except Unreadable as error:
            refuse(self.place(subject), str(error))

    def rule(self, subject: str, text: str) -> Formula:
        try:
            return self.formulas.rule(text).meaning
        except Unreadable as error:
            refuse(self.place(subject), str(error))

    @lazy
    def computed(self) -> dict[str, Expression]:
        found = {}
        for own in (own for own in self.definition.characteristics if own.formula):
            with self.reading(places.formula_of(own.name)):
                found[own.name] = self.formulas.computed(own.name).meaning
        return found

    @lazy
    def lines(self) -> list[PriceLine]:
        lines = []
        for line in self.definition.pricing:
            with self.reading(places.line_of(line.name)):
                when = self.formulas.rule(line.when, priced=True).meaning if line.when else None
                lines.append(PriceLine(line.name, self.formulas.formula(line.amount, priced=True).meaning, when))
        return lines

    @lazy
    def quantities(self) -> dict[str, Expression]:
        """By item, for those that have a formula."""
        found = {}
        for item in (item for item in self.definition.items if item.formula):
            with self.reading(places.item_of(item.name)):
                found[item.name] = self.formulas.formula(item.formula).meaning
        return found

    @lazy
    def template(self) -> list[str | Slot]:
        with self.reading(places.ARTICLE_NUMBER):
            text = self.definition.settings.article_number
            return self.formulas.template(text).meaning if text else []

    @lazy
    def conditions(self) -> dict[str, Formula]:
        """By table."""
        return {name: self.rule(places.table_of(name), text) for name, text in self.definition.conditions.items()}

    @lazy
    def usages(self) -> list[Table | Rule]:
        """For each item, the variants that use it."""
        return [self._usage(item) for item in self.definition.items]

    def _usage(self, item: ItemDef) -> Table | Rule:
        table = item.table(self._chosen)
        columns = (self.vocabulary[name].characteristic for name in table.columns)
        return Rule(item.name, self.uses(item)) if any(own.formula or own.multiple for own in columns) else table

    def uses(self, item: ItemDef) -> Formula:
        return Compound("or", tuple(self._row(row or {self._chosen: ANY}) for row in item.rows))

    def _row(self, cells: Mapping[str, Cell]) -> Formula:
        computed = self.computed
        tests = (computed[name].within(cell) if name in computed else Is(name, cell) for name, cell in cells.items())
        return Compound("and", tuple(tests))

    @lazy
    def _chosen(self) -> str:
        return next(own.name for own in self.definition.characteristics if not own.formula)
