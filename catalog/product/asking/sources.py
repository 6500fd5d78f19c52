"""The tables and rules that a compiled model's constraints came from, in their modeler's words."""

from collections import defaultdict
from typing import NamedTuple

from catalog.product.definition import CharacteristicDef, RuleDef
from catalog.product.formulas.meanings import Meanings
from catalog.syntax.text import fold
from engine.cells import Cell
from engine.compiled import CompiledModel
from engine.diagrams.constraints import Constraint
from engine.rules import Is
from engine.support.lazy import lazy


class Source(NamedTuple):
    """A table or rule."""

    name: str
    message: str


class Applying(NamedTuple):
    characteristic: CharacteristicDef


class Counting(NamedTuple):
    characteristic: CharacteristicDef


class Sources:
    """`origins` has what each origin of the model's constraints stands for. A table is there by its name."""

    def __init__(self, meanings: Meanings, model: CompiledModel) -> None:
        self.meanings, self.definition, self.model = meanings, meanings.definition, model
        characteristics = self.definition.characteristics
        self.origins: list[str | RuleDef | Applying | Counting] = [
            *self.definition.table_names,
            *self.definition.rules,
            *(Applying(own) for own in characteristics if own.applies_when),
            *(Counting(own) for own in characteristics if own.multiple),
        ]
        self._private = {own.name for own in characteristics if own.private}

    @lazy
    def parts(self) -> dict[int | None, list[Constraint]]:
        """The constraints of each origin."""
        parts = defaultdict(list)
        for constraint in self.model.constraints:
            parts[constraint.origin].append(constraint)
        return dict(parts)

    def columns(self, origin: int) -> list[str]:
        """The chosen characteristics that it depends on."""
        columns = [name for constraint in self.parts.get(origin, ()) for name in constraint.columns]
        helpers = self.model.shape.helpers.keys() & set(columns)
        defining = (constraint for constraint in self.parts.get(None, ()) if helpers & set(constraint.columns))
        return self.model.shape.lifted_names([*columns, *(name for c in defining for name in c.columns)])

    def refines_a_value(self, own: CharacteristicDef) -> bool:
        """Whether it is a list like Core i5, which has a value just when Processor = Core i5."""
        if not own.can_be_none or own.optional or own.numeric or own.free:
            return False
        condition = self.meanings.formulas.rule(own.applies_when).meaning
        if not isinstance(condition, Is) or condition.cell != Cell.of(own.name):
            return False
        return not self.meanings.vocabulary[condition.characteristic].characteristic.unseen

    def name(self, origin: int) -> str:
        match self.origins[origin]:
            case Applying(own):
                return f"{own.name} applies when"
            case Counting(own):
                return f"Number of {own.name}"
            case RuleDef(name) | str(name):
                return name

    def for_modelers(self, origin: int) -> Source:
        match self.origins[origin]:
            case Applying(own):
                has = "must be chosen when" if not (own.optional or own.multiple) else "is offered when"
                message = f"{own.title} {has} {own.applies_when}, and is left out otherwise."
            case Counting(own):
                message = f"{own.title}: choose {how_many(own)}."
            case RuleDef(_, text, written):
                message = written or text
            case str(name):
                message = self.definition.messages.get(name) or self._general(origin)
        return Source(self.name(origin), message)

    def for_customers(self, origin: int) -> Source:
        """Of what touches a private characteristic, only the message that was written for customers is told."""
        if not self.is_private(origin):
            return self.for_modelers(origin)
        own = self.origins[origin]
        written = (
            own.message if isinstance(own, RuleDef) else isinstance(own, str) and self.definition.messages.get(own)
        )
        return Source("Product rule", written or self._general(origin))

    def is_private(self, origin: int) -> bool:
        if not self._private:
            return False
        own = self.origins[origin]
        text = (
            own.text
            if isinstance(own, RuleDef)
            else own.characteristic.applies_when
            if isinstance(own, Applying)
            else ""
        )
        names = [*self.columns(origin), *(self.meanings.formulas.rule(text).names if text else ())]
        return any(name in names or fold(name) in fold(self.name(origin)) for name in self._private)

    def _general(self, origin: int) -> str:
        columns = set(self.columns(origin)) - self._private
        titles = [own.title for own in self.definition.characteristics if own.name in columns]
        if not titles:
            return "Limits what can be made."
        return f"Limits the {'combinations' if len(titles) > 1 else 'values'} of {', '.join(titles)}."


def how_many(own: CharacteristicDef) -> str:
    least, most = own.multiple or (0, None)
    if most is None:
        words = f"at least {least}" if least else "any number"
    else:
        words = str(most) if least == most else f"{least} to {most}" if least else f"up to {most}"
    return f"{words}, or none" if own.optional and least else words
