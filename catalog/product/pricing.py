"""A model's prices: its base price, surcharges and price characteristic."""

from decimal import Decimal

from catalog.product.definition import CharacteristicDef, Definition, Settings
from catalog.product.fields.kinds import amount
from catalog.syntax.problems import Unreadable
from engine.cells import Cell, Member
from engine.prices import Prices


def prices_of(definition: Definition) -> Prices | None:
    settings = definition.settings
    amounts = {}
    for characteristic in definition.characteristics:
        own = [(Cell.of(value.member), value.price) for value in characteristic.values if value.price is not None]
        if characteristic.name == settings.price_characteristic:
            own += [(Cell.of(member), number) for member, number in _own_numbers(characteristic, settings)]
        if own:
            amounts[characteristic.name] = own
    if settings.base_price is None and not amounts and not definition.pricing:
        return None
    return Prices(settings.base_price or Decimal(0), amounts)


def _own_numbers(characteristic: CharacteristicDef, settings: Settings) -> list[tuple[Member, Decimal]]:
    if not characteristic.is_plain:
        raise Unreadable(f"the price characteristic {characteristic.name} must have one listed amount in every variant")
    numbers: list[tuple[Member, Decimal]] = []
    for member in characteristic.members:
        if isinstance(member, str):
            numbers.append((member, amount(member, settings.decimal_separator, settings.currency)))
        elif member.is_point:
            numbers.append((member, member.low))
    if characteristic.free or len(numbers) < len(characteristic.members):
        raise Unreadable(f"the price characteristic {characteristic.name} must list single amounts, not a range")
    return numbers
