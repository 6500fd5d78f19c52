"""A product's names, values and amounts as one customer reads them."""

from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef, ValueDef
from catalog.product.fields.translations import Translations, translation
from catalog.syntax.spelling import shown_decimal
from catalog.syntax.text import fold
from configurator.language.locales import Locale
from engine.cells import NO_VALUE, Cell, Interval, Member, Value
from engine.support.lazy import lazy


class Wording:
    """Varitab's own words are in the active language, which must be that of `locale`."""

    def __init__(self, product: Configurable, locale: Locale) -> None:
        self.product, self.locale = product, locale
        self._labels: dict[tuple[str, Value], str] = {}

    def text(self, translations: Translations, header: str, original: str) -> str:
        return translation(translations, header, self.locale.languages) or original

    @property
    def name(self) -> str:
        settings = self.product.definition.settings
        return self.text(settings.translations, "Name", settings.name)

    @property
    def description(self) -> str:
        settings = self.product.definition.settings
        return self.text(settings.translations, "Description", settings.description)

    def title(self, name: str) -> str:
        own = self.product.characteristics[name]
        return self.text(own.translations, "Label", own.title)

    def about(self, thing: CharacteristicDef | ValueDef) -> str:
        return self.text(thing.translations, "Description", thing.description)

    def group(self, own: CharacteristicDef) -> str:
        return self._shared.get(("Group", own.group)) or own.group or _("Options")

    def unit(self, own: CharacteristicDef) -> str:
        return self.text(own.translations, "Unit", self._shared.get(("Unit", own.unit), own.unit))

    @lazy
    def _shared(self) -> dict[tuple[str, str], str]:
        """A group or a unit needs a translation on only one of the characteristics that have it."""
        found: dict[tuple[str, str], str] = {}
        for own in self.product.definition.characteristics:
            for header, original in ("Group", own.group), ("Unit", own.unit):
                if (original or header == "Group") and (text := self.text(own.translations, header, "")):
                    found.setdefault((header, original), text)
        return found

    def value(self, name: str, member: Member) -> ValueDef:
        terms = self.product.vocabulary[name]
        return terms.known.get(terms.key(member)) or ValueDef(member)

    def label(self, name: str, member: Value) -> str:
        if (label := self._labels.get((name, member))) is None:
            label = self._label(name, member)
            # Numbers and free text are endless.
            if isinstance(member, str) and not self.product.characteristics[name].free:
                self._labels[name, member] = label
        return label

    def _label(self, name: str, member: Value) -> str:
        if isinstance(member, tuple):
            return ", ".join(self.label(name, own) for own in member) or _("None")
        own, value = self.product.characteristics[name], self.value(name, member)
        if label := self.text(value.translations, "Label", value.label):
            return label
        if member == NO_VALUE and own.can_be_none:
            return _("None")
        if self.locale.language != "en" and fold(str(member)) in ("yes", "no"):
            return _("Yes") if fold(str(member)) == "yes" else _("No")
        return self.with_unit(own, member if isinstance(member, str) else self.numbers(member))

    def with_unit(self, own: CharacteristicDef, text: str) -> str:
        return f"{text} {self.unit(own)}".rstrip()

    def numbers(self, interval: Interval) -> str:
        low, high = (self.locale.number(end) if end.is_finite() else "" for end in (interval.low, interval.high))
        if interval.is_point:
            return low
        if not low and not high:
            return _("any number")
        if not high:
            pattern = _("over {low}") if interval.low_open else _("from {low}")
        elif not low:
            pattern = _("under {high}") if interval.high_open else _("up to {high}")
        elif interval.low_open:
            pattern = _("over {low} to under {high}") if interval.high_open else _("over {low} to {high}")
        else:
            pattern = _("{low} to under {high}") if interval.high_open else _("{low} to {high}")
        return pattern.format(low=low, high=high)

    def result(self, name: str, number: Fraction) -> str:
        """A computed characteristic's value."""
        rounded = shown_decimal(round(number, 4) or number)
        return self.with_unit(self.product.characteristics[name], self.locale.number(rounded))

    def listing(self, texts: list[str]) -> str:
        """Where the comma is in numbers, it cannot also stand between them."""
        return ("; " if self.locale.separator == "," else ", ").join(texts)

    def describe(self, name: str, cell: Cell) -> str:
        labels = self.listing([self.label(name, member) for member in cell.members])
        if not cell.negated:
            return labels
        return _("anything but {values}").format(values=labels) if labels else _("anything")

    def pair(self, name: str, text: str) -> str:
        return _("{characteristic}: {value}").format(characteristic=self.title(name), value=text)

    def money(self, amount: Decimal, *, short: bool = False) -> str:
        return self.locale.money(amount, self.product.definition.settings.currency, short=short)

    def difference(self, amount: Decimal) -> str:
        money = self.money(amount, short=True)
        return f"+{money}" if amount >= 0 else money

    def how_many(self, own: CharacteristicDef) -> str:
        least, most = own.multiple or (0, None)
        if own.optional and least == 1 and most != 1:
            least = 0
        if most is None:
            pattern = _("Choose at least {least}.") if least else _("Choose any number.")
        elif least == most:
            pattern = _("Choose {most}.")
        else:
            pattern = _("Choose {least} to {most}.") if least else _("Choose up to {most}.")
        sentence = pattern.format(least=least, most=most)
        return sentence + " " + _("Or choose none.") if own.optional and least else sentence
