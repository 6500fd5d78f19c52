"""The attributes of a characteristic's values, as in `Fabric.Weight`."""

from collections.abc import Iterator
from decimal import Decimal

from catalog.product.definition import ValueDef
from catalog.product.fields.declaring import sheet_fields
from catalog.product.fields.kinds import amount
from catalog.product.terms import Terms
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, hint, quote
from catalog.syntax.tokens import Elsewhere
from engine.cells import NO_VALUE, Cell, Member
from engine.expressions import Expression, attribute

_HEADERS = {"characteristic", *(fold(field.header) for field in sheet_fields(ValueDef))}  # of the Values sheet


def can_name_attribute(name: str) -> bool:
    """Headers such as Label:de are kept free for translations."""
    return bool(name) and fold(name).partition(":")[0].strip() not in _HEADERS and "=" not in name


def attribute_names(terms: Terms) -> dict[str, str]:
    """By their folded spelling."""
    return {fold(name): name for value in terms.characteristic.values for name in value.attributes}


class Attribute:
    """`texts` has it for each value or range. Unless `lenient`, one that lacks it is a mistake."""

    def __init__(self, terms: Terms, written: str, currency: str, *, lenient: bool) -> None:
        self.terms, self.owner, self.currency = terms, terms.characteristic.name, currency
        known = attribute_names(terms)
        if fold(written) not in known:
            advice = hint(written, known.values()) or "; an attribute is a column of your own on the Values sheet"
            raise Unreadable(f"{self.owner} has no attribute {quote(written)}{advice}")
        self.name = known[fold(written)]
        self.texts: dict[Member, str] = {
            value.member: text
            for value in terms.characteristic.values
            for text in self._of(value)
            if value.member != NO_VALUE or not terms.characteristic.can_be_none
        }
        if not lenient:
            self._refuse_gaps()

    def _of(self, value: ValueDef) -> Iterator[str]:
        return (text for name, text in value.attributes.items() if fold(name) == fold(self.name))

    def _refuse_gaps(self) -> None:
        cells = {member: Cell.of(member) for member in self.texts}
        domain = self.terms.characteristic.domain().refined(cells.values())
        covered, by_text = domain.mask(Cell.of(NO_VALUE)) if domain.optional else 0, dict[str, int]()
        for member, text in self.texts.items():
            mask = domain.mask(cells[member])
            if twice := mask & covered & ~by_text.get(text, 0):
                raise Unreadable(f"{self.name} is given twice for {self._described(domain.cell(twice))}")
            covered, by_text[text] = covered | mask, by_text.get(text, 0) | mask
        if covered != domain.full:
            lacking = self._described(domain.cell(domain.full ^ covered))
            raise Elsewhere(f"the attribute {self.name} is blank for {lacking}; fill it in among the values")

    def _described(self, cell: Cell) -> str:
        if cell.negated:
            return f"the free text of {self.owner}"
        return f"{self.owner} = {', '.join(map(self.terms.shown, cell.members[:5]))}"

    def _number(self, member: Member, text: str) -> Decimal:
        try:
            number = amount(text.removesuffix("%"), self.terms.separator, self.currency)
        except Unreadable as error:
            raise Elsewhere(f"the attribute {self.name} of {self._described(Cell.of(member))}: {error}") from None
        return number.scaleb(-2) if text.endswith("%") else number

    def expression(self) -> Expression:
        return attribute(self.owner, [(member, self._number(member, text)) for member, text in self.texts.items()])

    @property
    def is_text(self) -> bool:
        try:
            self.expression()
        except Unreadable:
            return True
        return False
