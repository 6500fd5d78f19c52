"""What a customer types into a field, read in their locale, and refused in their words."""

from contextlib import suppress

from django.utils.translation import gettext as _

from catalog.product.definition import CharacteristicDef
from catalog.syntax import limits, patterns
from catalog.syntax.numbers import read_interval, read_number, unambiguous, write_interval
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, line, printable
from configurator.language.locales import Locale
from configurator.language.wording import Wording
from configurator.sales.summary import MAX_QUANTITY
from engine.cells import NO_VALUE, Cell, Interval
from engine.choices import Choice

_RANGES_NAMED = 6


def typed_choice(wording: Wording, name: str, text: str) -> Choice:
    product = wording.product
    own = product.characteristics[name]
    if own.numeric and product.vocabulary[name].declared(text) != NO_VALUE:
        return product.choice(name, write_interval(_numbers(wording, own, text)))
    if own.free:
        named = (value.member for value in own.values if fold(wording.label(name, value.member)) == fold(text))
        return product.choice(name, str(next(named, None) or _text(wording, own, text)))
    return product.choice(name, text)


def typed_quantity(locale: Locale, text: str) -> int:
    try:
        number = read_number(text.strip() or "1", locale.separator, exact=True)
        if number == int(number) and 1 <= number <= MAX_QUANTITY:
            return int(number)
    except Unreadable:
        pass
    raise Unreadable(_("The quantity is a whole number from 1 to {most}.").format(most=locale.count(MAX_QUANTITY)))


def ranges_in_words(wording: Wording, own: CharacteristicDef, numbers: Cell) -> str:
    texts = [wording.numbers(member) for member in numbers.members if isinstance(member, Interval)]
    if len(texts) > _RANGES_NAMED:
        texts[_RANGES_NAMED - 2 : -1] = ["…"]
    listing = wording.listing(texts)
    return listing if numbers == Cell.of(Interval(None, None)) else wording.with_unit(own, listing)


def _numbers(wording: Wording, own: CharacteristicDef, text: str) -> Interval:
    shown = printable(text.strip()[:80])
    if not (readings := _readings(wording, own, text)):
        if own.unit and any(map(str.isdigit, text)):
            advice = _("“{text}” cannot be read. Please type the number in {unit}.")
            raise Unreadable(advice.format(text=shown, unit=wording.unit(own)))
        raise Unreadable(_("“{text}” is not a number.").format(text=shown))
    domain = own.own_domain().refined(map(Cell.of, readings))
    on_sale = [reading for reading in readings if domain.mask(Cell.of(reading))]
    if len(on_sale) == 1:
        return on_sale[0]
    if on_sale:
        one, other = (
            write_interval(reading, unambiguous).replace(".", wording.locale.separator) for reading in on_sale
        )
        question = _("“{text}” could be {one} or {other}. Please write one of these.")
        raise Unreadable(question.format(text=shown, one=one, other=other))
    typed = readings[0]
    below = [part.high for part in domain.intervals if part.high < typed.low and not part.high_open][-1:]
    above = [part.low for part in domain.intervals if part.low > typed.high and not part.low_open][:1]
    refusal = _("“{text}” cannot be made.").format(text=shown)
    if below and above:
        one, other = (wording.with_unit(own, wording.locale.number(number)) for number in (*below, *above))
        advice = _("The nearest are {one} and {other}.").format(one=one, other=other)
    else:
        advice = _("We offer {ranges}.").format(
            ranges=ranges_in_words(wording, own, domain.cell(domain.full, joined=True))
        )
    raise Unreadable(f"{refusal} {advice}")


def _readings(wording: Wording, own: CharacteristicDef, text: str) -> list[Interval]:
    """The locale's reading, and then the other one, if there is one that the locale does not rule out."""
    locale, readings = wording.locale, []
    for separator in [locale.separator] if locale.settles(text) else [locale.separator, ".", ","]:
        for unit in wording.unit(own), own.unit:
            with suppress(Unreadable):
                readings.append(read_interval(text, separator, unit, exact=True))
    return list(dict.fromkeys(readings))


def _text(wording: Wording, own: CharacteristicDef, typed: str) -> str:
    most = own.max_length or limits.NAME_LENGTH
    try:
        text = line(typed)
    except Unreadable:
        text = ""
    if not text:
        raise Unreadable(_("This text is too long, or holds a control character."))
    if wording.product.vocabulary[own.name].declared(text) is not None:
        return text
    if len(text) > most:
        raise Unreadable(
            _("“{text}” has {length} characters, and at most {most} fit.").format(
                text=text, length=len(text), most=most
            )
        )
    if own.pattern and not patterns.matches(own.pattern, text):
        refusal = _("“{text}” is not of the form that is asked for.").format(text=text)
        raise Unreadable(f"{refusal} {wording.about(own) or own.pattern}")
    return text
