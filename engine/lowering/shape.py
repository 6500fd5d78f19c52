"""How a lowered model's characteristics stand for those that its author wrote."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from engine.arithmetic.nodes import ZERO, Lookup, Node, Variable, call, has, negation, substituted
from engine.cells import ANY, Cell, Member, Value
from engine.choices import Choice
from engine.domains import Domain, UnknownName
from engine.limits import FormulaError
from engine.rules import Comparison, Compound, Formula, Is
from engine.support.lazy import lazy

PICKED = Cell.of("yes")


def pick_name(name: str, value: str) -> str:
    return f"{name}\0{value}"


def pick_domain(name: str, value: str) -> Domain:
    return Domain.text(pick_name(name, value), ["no", "yes"])


@dataclass(frozen=True)
class Shape:
    """Each value of the `multiples` is a yes-or-no characteristic: a pick. The others decide each of the `helpers`,
    such as a price table's amount, which therefore add no variants; each has the origin that it serves, if just one."""

    multiples: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    helpers: Mapping[str, int | None] = field(default_factory=dict)

    @lazy
    def picks(self) -> dict[str, tuple[str, str]]:
        """The characteristic and value of each pick."""
        return {pick_name(name, value): (name, value) for name, values in self.multiples.items() for value in values}

    def title(self, name: str) -> str:
        """How a person names a lowered characteristic: a pick is called like `Extras = Hook`."""
        return " = ".join(self.picks.get(name, [name]))

    def lowered_names(self, names: Iterable[str]) -> list[str]:
        return [own for name in names for own in self._picks_in(name, ANY) or [name]]

    def lifted_names(self, names: Iterable[str]) -> list[str]:
        own = (self.picks[name][0] if name in self.picks else name for name in names if name not in self.helpers)
        return list(dict.fromkeys(own))

    def _picks_in(self, name: str, cell: Cell) -> list[str]:
        values = self.multiples.get(name, ())
        if unknown := [member for member in cell.members if member not in values]:
            raise UnknownName(f"{name} has no value {unknown[0]!r}")
        return [pick_name(name, value) for value in values if cell.holds(value)]

    def lowered_choices(self, choices: Iterable[Choice]) -> list[Choice]:
        """A choice of several values of a multiple characteristic picks, or declines, each of them."""
        if not self.multiples:
            return list(choices)
        lowered = []
        for choice in choices:
            if choice.characteristic not in self.multiples:
                lowered.append(choice)
                continue
            declines = choice.exclude != choice.cell.negated
            picks = self._picks_in(choice.characteristic, Cell(choice.cell.members))
            lowered += (Choice(pick, PICKED, declines, choice.priority) for pick in picks)
        return lowered

    def lifted_choices(self, choices: Iterable[Choice]) -> tuple[Choice, ...]:
        def lifted(choice: Choice) -> Choice:
            name, value = self.picks[choice.characteristic]
            return Choice(name, Cell.of(value), choice.exclude, choice.priority)

        if not self.multiples:
            return tuple(choices)
        return tuple(lifted(choice) if choice.characteristic in self.picks else choice for choice in choices)

    def choices_of(self, variant: Mapping[str, Value]) -> list[Choice]:
        """The choices that leave just these values."""
        choices: list[Choice] = []
        for name, value in variant.items():
            if isinstance(value, tuple):
                choices += (Choice.of(name, own, exclude=own not in value) for own in self.multiples[name])
            else:
                choices.append(Choice.of(name, value))
        return choices

    def lifted_variant(self, variant: Mapping[str, Member]) -> dict[str, Value]:
        return {
            name: tuple(v for v in self.multiples[name] if PICKED.holds(variant[pick_name(name, v)]))
            if name in self.multiples
            else variant[name]
            for name in self.lifted_names(variant)
        }

    def lowered_formula(self, formula: Formula) -> Formula:
        if not self.multiples:
            return formula
        if isinstance(formula, Compound):
            return Compound(formula.connective, tuple(map(self.lowered_formula, formula.parts)))
        if isinstance(formula, Comparison):
            return Comparison(self.lowered_node(formula.node))
        if isinstance(formula, Is) and (name := formula.characteristic) in self.multiples:
            picks = [Is(pick, PICKED) for pick in self._picks_in(name, Cell(formula.cell.members))]
            some = Compound("or", tuple(picks)) if picks else Is(self.lowered_names([name])[0], Cell())
            return ~some if formula.cell.negated else some
        return formula

    def lowered_node(self, node: Node) -> Node:
        return substituted(node, self._lowered_leaf) if node.names & self.multiples.keys() else node

    def _lowered_leaf(self, leaf: Node) -> Node:
        if isinstance(leaf, Variable) and leaf.name in self.multiples:
            raise FormulaError(f"{leaf.name} is a set of values, not a number")
        if not isinstance(leaf, Lookup) or leaf.name not in self.multiples:
            return leaf
        if leaf.is_test:
            ((cell, _),) = leaf.amounts
            some = call("any", ZERO, *(has(pick, PICKED) for pick in self._picks_in(leaf.name, Cell(cell.members))))
            return negation(some) if cell.negated else some
        amounts = {pick: amount for cell, amount in reversed(leaf.amounts) for pick in self._picks_in(leaf.name, cell)}
        return call("sum", ZERO, *(Lookup(pick, [(PICKED, amounts[pick])]) for pick in self.picks if pick in amounts))
