"""One variant with its price and items, in a customer's words."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from catalog.models import Quote, QuoteLine, Version
from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef, PriceLineDef
from catalog.product.selling.breakdown import Line, Surcharge, breakdown, times
from catalog.product.selling.figures import Figures
from catalog.releases import versions
from catalog.syntax.spelling import ERASED, shown_decimal, spell_amount, unspell, unspell_picks
from configurator.language.locales import AS_WRITTEN, Locale
from configurator.language.reasons import reason
from configurator.language.wording import Wording
from configurator.sales.offers import summed, sums_in_words
from engine.cells import NO_VALUE, Value
from engine.prices import PriceRange
from engine.support.lazy import lazy

Variant = dict[str, Value]
MAX_QUANTITY = 1_000_000


@dataclass
class Summary:
    """One line of a basket or a quote."""

    version: Version
    variant: Variant
    quantity: int = 1
    label: str = ""
    locale: Locale = AS_WRITTEN
    # The hidden characteristics that a program with the right to has set.
    written: frozenset[str] = frozenset()
    # The characteristics whose typed text is gone. `variant` says so in the active language.
    erased: frozenset[str] = frozenset()

    @classmethod
    def of(cls, line: QuoteLine, locale: Locale = AS_WRITTEN) -> "Summary":
        product = versions.load(line.version_id)
        variant: Variant = {}
        erased = set()
        for own in product.choosable:
            if own.name not in line.variant:
                # Only hidden free text that nobody wrote is missing, and any other text prices the same.
                variant[own.name] = product.model.space[own.name].example(-1)
            elif own.free and line.variant[own.name] == ERASED and line.quote.erased_at:
                variant[own.name] = _("(erased)")
                erased.add(own.name)
            elif own.multiple:
                variant[own.name] = unspell_picks(line.variant[own.name])
            else:
                variant[own.name] = unspell(own.kind, line.variant[own.name])
        return cls(line.version, variant, line.quantity, line.label, locale, erased=frozenset(erased))

    @lazy
    def product(self) -> Configurable:
        return versions.load(self.version.pk)

    @lazy
    def wording(self) -> Wording:
        return Wording(self.product, self.locale)

    @property
    def currency(self) -> str:
        return self.product.definition.settings.currency

    def check(self) -> None:
        """Raises `Unreadable` if a quantity in the bill of materials cannot be worked out."""
        self.figures.items  # noqa: B018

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
        return "" if self._price is None else self.wording.money(self._price.low)

    @property
    def total(self) -> Decimal | None:
        return None if self._price is None else times(self._price.low, self.quantity)

    @property
    def total_price(self) -> str:
        return "" if self.total is None else self.wording.money(self.total)

    @lazy
    def lines(self) -> list[Line]:
        return [] if self._price is None else breakdown(self.product, self.variant, self._price)

    @property
    def bill(self) -> list[tuple[str, str]]:
        return bill(self.wording, self.lines)

    @property
    def groups(self) -> list[tuple[str, list[tuple[str, str]]]]:
        """Without what does not apply."""
        groups = [
            (self.wording.group(members[0]), [self._row(own.name) for own in members if self._applies(own)])
            for members in self.product.groups.values()
        ]
        groups.append((_("Calculated"), computed_rows(self.wording, self.figures)))
        return [(name, rows) for name, rows in groups if rows]

    @property
    def in_short(self) -> str:
        named = (own.name for own in self.product.visible if self.variant[own.name] not in (NO_VALUE, ()))
        pairs = (self.wording.pair(name, self.wording.label(name, self.variant[name])) for name in named)
        return " · ".join(pairs) or self.wording.name

    def _row(self, name: str) -> tuple[str, str]:
        return self.wording.title(name), self.wording.label(name, self.variant[name])

    def _applies(self, own: CharacteristicDef) -> bool:
        return not own.applies_when or self.variant[own.name] not in (NO_VALUE, ())

    @property
    def item_quantities(self) -> list[tuple[str, Decimal, Decimal]]:
        """Each with its quantity in all, and for one piece: a cut length is of no use as a sum."""
        return [
            (
                self.wording.text(item.translations, "Item", item.name),
                shown_decimal(each * self.quantity),
                shown_decimal(each),
            )
            for item, each in self.figures.items
        ]

    @property
    def items(self) -> list[tuple[str, str, str]]:
        number = self.locale.number
        return [(name, number(in_all), number(each)) for name, in_all, each in self.item_quantities]


def summaries_of(quote: Quote, locale: Locale = AS_WRITTEN) -> list[Summary]:
    return [Summary.of(line, locale) for line in quote.lines.all()]


def total_in_words(summaries: list[Summary], locale: Locale) -> str:
    sums = summed([(own.currency, own.total) for own in summaries])
    return sums_in_words(sums, any(own.total is None for own in summaries), locale)


def computed_rows(wording: Wording, figures: Figures) -> list[tuple[str, str]]:
    return [(wording.title(name), wording.result(name, number)) for name, number in figures.shown.items()]


def bill(wording: Wording, lines: list[Line]) -> list[tuple[str, str]]:
    """The lines as a page shows them. A single one would only repeat the price."""
    return [(line_name(wording, line), wording.money(line.amount)) for line in lines] if len(lines) > 1 else []


def line_name(wording: Wording, line: Line) -> str:
    match line.subject:
        case Surcharge(name, member):
            return wording.pair(name, wording.label(name, member))
        case PriceLineDef() as own:
            return wording.text(own.translations, "Name", own.name)
        case int(origin):
            return reason(wording, origin).name
    return _("Base price")
