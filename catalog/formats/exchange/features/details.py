"""What becomes of features' attributes: prices, the currency, and attributes of values."""

from collections.abc import Iterator
from decimal import Decimal, localcontext

from catalog.formats.exchange.features.tree import Attribute, Feature
from catalog.product.definition import Settings, ValueDef
from catalog.product.formulas.attributes import can_name_attribute
from catalog.syntax import limits
from catalog.syntax.numbers import read_number, unambiguous, within_limits
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.text import fold, line, prose, quote

_CURRENCIES = {"€": "EUR", "euro": "EUR", "$": "USD", "£": "GBP"}


def _is_price(attribute: Attribute) -> bool:
    return fold(attribute.name) == "price"


def has_price(feature: Feature) -> bool:
    return any(_is_price(own) and own.value != 0 for own in feature.attributes)


class Details:
    def __init__(self, source: str, settings: Settings, log: Log) -> None:
        self.source, self.settings, self.log = source, settings, log
        self._names: dict[str, str] = {}
        # By an attribute's name and why it was skipped, the features that had it.
        self._skipped: dict[tuple[str, str], list[Feature]] = {}

    def add_price(self, feature: Feature, values: list[ValueDef]) -> None:
        """To each of the values that bring the feature with them. Without any, every variant has it."""
        with self.log.at(self.source, feature.line):
            if (price := self._price(feature)) is None:
                return
            for value in values:
                value.price = _sum(value.price, price)
            if not values:
                self.settings.base_price = _sum(self.settings.base_price, price)

    def _price(self, feature: Feature) -> Decimal | None:
        if not (prices := list(filter(_is_price, feature.attributes))):
            return None
        if len(prices) > 1:
            raise Unreadable(f"{quote(feature.name)} has more than one price")
        _, value, unit = prices[0]
        if currency := _CURRENCIES.get(fold(unit), line(unit)):
            if self.settings.currency not in ("", currency):
                raise Unreadable(f"this price is in {currency}, and earlier ones are in {self.settings.currency}")
            self.settings.currency = currency
        try:
            return within_limits(value) if isinstance(value, Decimal) else read_number(value or "a list", "")
        except Unreadable as error:
            raise Unreadable(f"the price of {quote(feature.name)}: {error}") from None

    def add_attributes(self, feature: Feature, value: ValueDef | None) -> None:
        """`value` is the feature itself, if it is one."""
        with self.log.at(self.source, feature.line):
            for name, text in self._texts(feature):
                if value is None:
                    self._skip(name, "only a feature that can be picked has attributes", feature)
                elif value.attributes.setdefault(name, text) != text:
                    raise Unreadable(f"{quote(feature.name)} has the attribute {quote(name)} twice")

    def _texts(self, feature: Feature) -> Iterator[tuple[str, str]]:
        for written, value, _ in (own for own in feature.attributes if not _is_price(own)):
            if not can_name_attribute(name := line(written)):
                self._skip(name, "the Values sheet cannot have an attribute of this name", feature)
            elif value is None:
                self._skip(name, "it holds several values", feature)
            elif fold(name) not in self._names and len(self._names) >= limits.COLUMNS // 2:
                self._skip(name, f"only the first {len(self._names)} attributes are kept", feature)
            elif text := _text(value):
                yield self._names.setdefault(fold(name), name), text

    def _skip(self, name: str, cause: str, feature: Feature) -> None:
        self._skipped.setdefault((name, cause), []).append(feature)

    def note_skipped(self) -> None:
        for (name, cause), (first, *others) in self._skipped.items():
            owners = f"{quote(first.name)} and {len(others):,} more" if others else quote(first.name)
            self.log.note(self.source, f"skipped the attribute {quote(name)} of {owners}: {cause}", first.line)


def _text(value: Decimal | str) -> str:
    return " ".join(prose(value).split()) if isinstance(value, str) else unambiguous(value)


def _sum(earlier: Decimal | None, price: Decimal) -> Decimal:
    with localcontext(prec=4 * limits.DIGITS):
        return price if earlier is None else within_limits(earlier + price)
