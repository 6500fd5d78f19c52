"""Where a configuration stands as a whole: its price, its progress, and what is known of it."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.product.selling.breakdown import breakdown, times
from catalog.product.selling.figures import Figures
from configurator.pages.board.board import Board, State
from configurator.pages.board.price_tags import PriceTags
from configurator.pages.board.question import Part, Question
from configurator.pages.board.stage import Stage, staged
from configurator.pages.visit import Visit
from configurator.sales.summary import Variant, bill, computed_rows
from engine.prices import PriceRange
from engine.support.lazy import lazy

_TOO_MANY_TO_READ = 10**18


class Standing:
    def __init__(self, board: Board, visit: Visit, earlier: State) -> None:
        self.board, self.visit = board, visit
        self.product, self.wording, self.answer = board.product, board.wording, visit.answer
        self.state = tuple(visit.choices), visit.quantity
        self._tags = PriceTags(self.wording, self.answer, visit.quantity)
        self.parts = self._with_mistake(board.parts(self.state, self._tags, earlier))
        self._open = [own for own, part in zip(board.questions, self.parts, strict=True) if not part.is_decided]
        self.size, self.decided = len(self.parts), len(self.parts) - len(self._open)
        self.is_complete = not self._open and self.answer.consistent

    def _with_mistake(self, parts: list[Part]) -> list[Part]:
        """A mistake is in no address, so it is no part of the board's states."""
        if not self.visit.mistake:
            return parts
        return [
            question.part(self.answer, self._tags, self.visit.mistake)
            if question.own.name == self.visit.subject
            else part
            for question, part in zip(self.board.questions, parts, strict=True)
        ]

    @property
    def next(self) -> Question | None:
        return self._open[0] if self._open else None

    @lazy
    def progress(self) -> str:
        return _("{decided} of {size} decided").format(decided=self.decided, size=self.size)

    @lazy
    def count(self) -> str:
        """Blank where the number of variants would tell a customer nothing."""
        count = self.answer.count
        # Once all is decided, any variants but one differ only in what a customer does not see.
        if count is None or count >= _TOO_MANY_TO_READ or (self.is_complete and count > 1):
            return ""
        return self.wording.locale.count(int(count))

    @lazy
    def variants_left(self) -> str:
        return ngettext("variant left", "variants left", int(self.answer.count or 0)) if self.count else ""

    @property
    def prices(self) -> PriceRange | None:
        return self._tags.prices

    @lazy
    def price(self) -> str:
        return self._price(1)

    @lazy
    def total(self) -> str:
        return self._price(self.visit.quantity) if self.visit.quantity > 1 else ""

    def _price(self, quantity: int) -> str:
        prices = self._tags.prices
        if prices is None or prices.low.is_infinite():
            return ""
        low = self.wording.money(times(prices.low, quantity))
        if prices.high.is_infinite():
            return _("from {price}").format(price=low)
        return low if prices.low == prices.high else f"{low} – {self.wording.money(times(prices.high, quantity))}"

    @property
    def is_bound(self) -> bool:
        return bool(self.price) and self._tags.settled is None and not (self._tags.prices and self._tags.prices.exact)

    @property
    def has_cheapest(self) -> bool:
        return bool(self.price) and self._tags.settled is None and not self.product.definition.pricing

    @lazy
    def _finished(self) -> Variant | None:
        return self.answer.finish(self.product.defaults)

    @lazy
    def bill(self) -> list[tuple[str, str]]:
        if self._tags.settled is None or self._tags.prices is None or self._finished is None:
            return []
        undecided = {question.own.name for question in self._open}
        return bill(self.wording, breakdown(self.product, self._finished, self._tags.prices, undecided))

    @lazy
    def figures(self) -> Figures | None:
        product = self.product
        if (
            not (product.computed or product.meanings.template or product.definition.tables)
            or not self.answer.consistent
        ):
            return None
        # Hidden characteristics are filled in as on a quote, once no choice is left that could change them.
        variant = self._finished if self.is_complete else None
        return Figures(product, product.answer_for(variant) if variant else self.answer)

    @lazy
    def facts(self) -> list[tuple[str, str]]:
        """The article number and the computed values, as far as they are known."""
        if (figures := self.figures) is None:
            return []
        rows = computed_rows(self.wording, figures)
        return [(_("Article number"), code), *rows] if (code := figures.code) else rows

    @lazy
    def stage(self) -> Stage | None:
        return staged(self.wording, self.answer, self.board.pictures) if self.board.has_stage else None

    @property
    def announcement(self) -> str:
        """What a screen reader says after a click."""
        sentences = [self.progress, f"{self.count} {self.variants_left}".strip(), self.price]
        return ". ".join(filter(None, sentences)) + "."
