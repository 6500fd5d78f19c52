"""One variant with its price and items, laid out for a page or a workbook."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.timezone import localdate

from catalog.formats.files.writers import Page
from catalog.models import Quote
from catalog.product.configurable import Configurable
from catalog.releases import versions
from catalog.syntax.numbers import plain
from catalog.syntax.spelling import spell_amount, unspell
from engine.cells import Member
from engine.choices import Choice
from engine.support.lazy import lazy

Variant = dict[str, Member]


@dataclass
class Summary:
    """One variant, laid out for a page or a workbook."""

    product: Configurable
    variant: Variant

    @classmethod
    def of(cls, quote: Quote) -> "Summary":
        product = versions.load(quote.version_id)
        variant: Variant = {}
        for name, domain in product.model.space.items():
            # Only hidden free text that nobody wrote is missing, and any other text prices the same.
            variant[name] = unspell(domain.kind, quote.variant[name]) if name in quote.variant else domain.example(-1)
        return cls(product, variant)

    @property
    def amount(self) -> str:
        return "" if self._price is None else spell_amount(self._price)

    @property
    def price(self) -> str:
        return "" if self._price is None else self.product.money(self._price)

    @lazy
    def _price(self) -> Decimal | None:
        prices = self.product.model.answer([Choice.of(name, member) for name, member in self.variant.items()]).price
        return prices and prices[0]

    @property
    def groups(self) -> list[tuple[str, list[tuple[str, str]]]]:
        return [
            (name, [(c.title, self.product.label(c.name, self.variant[c.name])) for c in characteristics])
            for name, characteristics in self.product.groups.items()
        ]

    @property
    def items(self) -> list[tuple[str, str]]:
        return [(item.name, plain(item.quantity)) for item in self.product.bill_of_materials(self.variant)]

    def pages(self, quote: Quote) -> list[Page]:
        facts = [
            ["Quote", quote.reference],
            ["Product", f"{quote.version.name}, {quote.version}"],
            ["Date", f"{localdate(quote.created_at)}"],
            ["Price", f"{quote.price} {self.product.definition.settings.currency}" if quote.price else "on request"],
            ["Name", quote.name],
            ["Email", quote.email],
            ["Note", quote.note],
        ]
        values = [
            [c.group, c.title, self.product.label(c.name, self.variant[c.name]), c.name, quote.variant[c.name]]
            for c in self.product.visible
        ]
        pages = [
            Page("Quote", facts, header=False),
            Page("Configuration", [["Group", "Characteristic", "Value", "Name in the model", "Code"], *values]),
        ]
        if self.items:
            pages.append(Page("Bill of materials", [("Item", "Quantity"), *self.items]))
        return pages
