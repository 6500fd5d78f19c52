"""The largest rises and falls of what customers pay for the same choices.

The engine finds the largest differences in all that the diagram adds up. Price lines and hidden choices are beyond
it, so each example is then priced as a quote would be, and is called the largest only where that is proved.
"""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from catalog.analyses.results import Result, Section
from catalog.product.compiling import engine_model
from catalog.product.configurable import Configurable
from catalog.syntax.numbers import unambiguous
from catalog.syntax.spelling import spell_amount
from engine.analyses.compare import aligned
from engine.analyses.repricing import Repricing, repricing
from engine.cells import Cell, Interval, Value
from engine.choices import Choice
from engine.compiled import CompiledModel
from engine.support import bits

EXAMPLES, _PROBED_VALUES, _NAMED = 5, 30, 15
AMOUNTS = ["Before", "After", "Change", "%"]

Variant = Mapping[str, Value]


class Priced(NamedTuple):
    variant: Variant
    before: Decimal
    after: Decimal

    @property
    def change(self) -> Decimal:
        return self.after - self.before


def price_of(product: Configurable, choices: Sequence[Choice], quantity: int = 1) -> Decimal | None:
    """Of one piece, with all else filled in as on a quote."""
    variant = product.model.answer(choices).finish(product.defaults)
    if variant is None or product.model.prices is None:
        return None
    prices = product.answer_for(variant).price_with(product.meanings.lines, quantity)
    return None if prices is None else prices.low


def add_price_changes(result: Result, old: Configurable, new: Configurable) -> None:
    currencies = [own.definition.settings.currency for own in (old, new)]
    if old.model.prices is None or new.model.prices is None:
        if old.model.prices is not new.model.prices:
            result.summary.append("The product now has prices." if new.model.prices else "It no longer has prices.")
    elif currencies[0] != currencies[1]:
        result.summary.append(f"The currency changes from {' to '.join(own or 'none' for own in currencies)}.")
    else:
        _Comparison(old, new).add_to(result)


class _Comparison:
    def __init__(self, old: Configurable, new: Configurable) -> None:
        self.old, self.new = old, new
        apart = {own.name for side in (old, new) for own in side.choosable if own.unseen}
        apart |= {side.definition.settings.price_characteristic for side in (old, new)}
        both = aligned(engine_model(old.definition), engine_model(new.definition), apart)
        self.shared = both.new.lowered.shape.lifted_names(both.common)
        self.joint: Repricing = repricing(both)
        self.has_lines = bool(old.meanings.lines or new.meanings.lines)

    def add_to(self, result: Result) -> None:
        if (bounds := self.joint.falling.answer().price) is None:
            result.summary.append("The two have no variant in common, so no prices can be compared.")
        elif bounds == (0, 0) and self._lines_agree():
            result.summary.append("No price changes.")
        else:
            variants = [*self._extremes(self.joint.rising), *self._extremes(self.joint.falling), *self._probes()]
            tried = [priced for variant in variants if (priced := self._priced(variant))]
            self._add(result, "rise", [own for own in tried if own.change > 0], max(bounds[1], Decimal(0)))
            self._add(result, "fall", [own for own in tried if own.change < 0], min(bounds[0], Decimal(0)))

    def _lines_agree(self) -> bool:
        old, new = ([line.added.node for line in side.meanings.lines] for side in (self.old, self.new))
        names = {name for node in new for name in node.names if name in self.new.characteristics}
        return old == new and names <= set(self.shared)

    def _add(self, result: Result, word: str, found: list[Priced], bound: Decimal) -> None:
        by_change = {own.change: own for own in reversed(found)}
        largest = [by_change[change] for change in sorted(by_change, key=abs, reverse=True)[:EXAMPLES]]
        is_proved = not self.has_lines and bound == (largest[0].change if largest else 0)
        if not largest:
            result.summary.append(f"No price {word}s." if is_proved else f"No price {word}s in the examples tried.")
            return
        money, top = self.new.money, largest[0]
        subject = f"The largest price {word}{'' if is_proved else ' in the examples tried'}"
        result.summary.append(f"{subject} is {money(abs(top.change))}, from {money(top.before)} to {money(top.after)}.")
        rows = [[self._described(own.variant), *amounts(own.before, own.after)] for own in largest]
        result.sections.append(Section(f"Largest price {word}s", [["Example", *AMOUNTS], *rows], numeric=[1, 2, 3, 4]))

    def _described(self, variant: Variant) -> str:
        more = "; …" if len(self.shared) > _NAMED else ""
        return self.new.describe_variant(variant, self.shared[:_NAMED]) + more

    def _priced(self, variant: Variant) -> Priced | None:
        shared = {name: variant[name] for name in self.shared}
        before, after = (price_of(side, side.choices_for(shared)) for side in (self.old, self.new))
        return None if before is None or after is None else Priced(variant, before, after)

    def _extremes(self, model: CompiledModel) -> Iterator[Variant]:
        """The cheapest variant, and the cheapest with some values that cost a little more."""
        answer, by_price = model.answer(), dict[Decimal, list[Choice]]()
        for name in self.shared:
            for state, price in zip(answer.values(name), answer.lowest_prices(name), strict=True):
                if price is not None and state.value is not None:
                    by_price.setdefault(price, [Choice(name, Cell.of(state.value))])
        for choices in [[], *(by_price[price] for price in sorted(by_price)[1:EXAMPLES])]:
            if variant := model.answer(choices).finish():
                yield variant

    def _probes(self) -> Iterator[Variant]:
        """For price lines: with each of some values, all numbers at their least and at their greatest."""
        if not self.has_lines:
            return
        model = self.joint.falling
        numeric = [name for name in self.shared if self.new.characteristics[name].numeric]
        in_lines = {
            name for side in (self.old, self.new) for own in side.meanings.lines for name in own.added.node.names
        }
        listed = (name for name in self.shared if name in in_lines and name not in numeric)
        states = ((name, state) for name in listed for state in model.answer().values(name))
        starts = ([Choice.of(name, own.value)] for name, own in states if own.value and own.changes is not None)
        for start in [[], *islice(starts, _PROBED_VALUES)]:
            for greatest in (False, True):
                choices = list(start)
                for name in numeric:
                    choices += _end_of(model, choices, name, greatest)
                if variant := model.answer(choices).finish():
                    yield variant


def _end_of(model: CompiledModel, choices: Sequence[Choice], name: str, greatest: bool) -> list[Choice]:
    pieces, left = model.answer(choices).left(name)
    if not (numbers := left & bits.span(0, len(pieces.intervals))):
        return []
    interval: Interval = pieces.intervals[numbers.bit_length() - 1 if greatest else bits.first(numbers)]
    end = interval.high if greatest else interval.low
    return [Choice.of(name, end if end.is_finite() and interval.holds(end) else interval)]


def amounts(before: Decimal, after: Decimal) -> list[str]:
    share = unambiguous(round(100 * (after - before) / abs(before), 1)) if before else ""
    return [*map(spell_amount, (before, after, after - before)), share]
