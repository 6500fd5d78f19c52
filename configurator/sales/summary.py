"""One variant with its price and items, laid out for a page or a workbook."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.timezone import localdate

from catalog.formats.files.writers import Page
from catalog.models import Quote
from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef
from catalog.product.selling.breakdown import Line, breakdown, times
from catalog.product.selling.figures import Figures
from catalog.releases import versions
from catalog.syntax.numbers import plain
from catalog.syntax.spelling import shown_decimal, spell_amount, unspell, unspell_picks
from engine.cells import NO_VALUE, Value
from engine.prices import PriceRange
from engine.support.lazy import lazy

Variant = dict[str, Value]
MAX_QUANTITY = 1_000_000


@dataclass
class Summary:
    product: Configurable
    variant: Variant
    quantity: int = 1

    @classmethod
    def of(cls, quote: Quote) -> "Summary":
        product = versions.load(quote.version_id)
        variant: Variant = {}
        for own in product.choosable:
            if own.name not in quote.variant:
                # Only hidden free text that nobody wrote is missing, and any other text prices the same.
                variant[own.name] = product.model.space[own.name].example(-1)
            elif own.multiple:
                variant[own.name] = unspell_picks(quote.variant[own.name])
            else:
                variant[own.name] = unspell(own.kind, quote.variant[own.name])
        return cls(product, variant, quote.quantity)

    def check(self) -> None:
        """Raises `Unreadable` if a quantity in the bill of materials cannot be worked out."""
        _ = self.figures.items

    @lazy
    def figures(self) -> Figures:
        return Figures(self.product, self.product.answer_for(self.variant))

    @lazy
    def _price(self) -> PriceRange | None:
        if self.product.model.prices is None:
            return None
        return self.figures.answer.price_with(self.product.meanings.lines, self.quantity)

    @property
    def amount(self) -> str:
        return "" if self._price is None else spell_amount(self._price.low)

    @property
    def price(self) -> str:
        return "" if self._price is None else self.product.money(self._price.low)

    @property
    def total(self) -> Decimal | None:
        return None if self._price is None else times(self._price.low, self.quantity)

    @lazy
    def lines(self) -> list[Line]:
        return [] if self._price is None else breakdown(self.product, self.variant, self._price)

    @property
    def bill(self) -> list[tuple[str, str]]:
        """The lines as a page shows them. A single one would only repeat the price."""
        return [(name, self.product.money(amount)) for name, amount in self.lines] if len(self.lines) > 1 else []

    @property
    def total_price(self) -> str:
        return "" if self.total is None else self.product.money(self.total)

    @property
    def groups(self) -> list[tuple[str, list[tuple[str, str]]]]:
        """Without what does not apply."""
        groups = [
            (name, [(c.title, self.product.label(c.name, self.variant[c.name])) for c in filter(self._applies, own)])
            for name, own in self.product.groups.items()
        ]
        return [(name, rows) for name, rows in [*groups, ("Calculated", self.figures.shown())] if rows]

    def _applies(self, own: CharacteristicDef) -> bool:
        return not own.applies_when or self.variant[own.name] not in (NO_VALUE, ())

    @property
    def items(self) -> list[tuple[str, str, str]]:
        """Each with its quantity in all, and for one piece: a cut length is of no use as a sum."""
        return [
            (item.name, plain(shown_decimal(each * self.quantity)), plain(shown_decimal(each)))
            for item, each in self.figures.items
        ]

    def pages(self, quote: Quote) -> list[Page]:
        currency = self.product.definition.settings.currency
        facts = [
            ["Quote", quote.reference],
            ["Product", f"{quote.version.name}, {quote.version}"],
            ["Date", f"{localdate(quote.created_at)}"],
            ["Price", f"{quote.price} {currency}" if quote.price else "on request"],
            ["Name", quote.name],
            ["Email", quote.email],
            ["Note", quote.note],
            ["Quantity", str(self.quantity)],
            ["Total", "on request" if self.total is None else f"{spell_amount(self.total)} {currency}"],
            *([["Article number", code]] if (code := self.figures.code) else []),
        ]
        values = [
            [c.group, c.title, self.product.label(c.name, self.variant[c.name]), c.name, quote.variant[c.name]]
            for c in self.product.visible
        ]
        values += (["Calculated", title, number] for title, number in self.figures.shown())
        pages = [
            Page("Quote", facts, header=False),
            Page("Configuration", [["Group", "Characteristic", "Value", "Name in the model", "Code"], *values]),
        ]
        if self.bill:
            lines = ((name, spell_amount(amount)) for name, amount in self.lines)
            pages.append(Page("Price of one piece", [("Line", f"Amount {currency}".rstrip()), *lines]))
        if self.items:
            rows = [
                row[: 2 if self.quantity == 1 else 3] for row in [("Item", "Quantity", "For one piece"), *self.items]
            ]
            pages.append(Page("Bill of materials", rows))
        return pages
