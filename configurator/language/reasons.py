"""The tables and rules behind an answer, as a customer is told of them."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.product.asking.sources import Applying, Counting, Source
from catalog.product.definition import RuleDef
from configurator.language.wording import Wording


def reasons(wording: Wording, origins: Iterable[int]) -> list[Source]:
    """That a list belongs to the value of its name goes without saying, unless there is nothing else to say."""
    sources, origins = wording.product.sources, list(origins)

    def is_evident(origin: int) -> bool:
        own = sources.origins[origin]
        return isinstance(own, Applying) and sources.refines_a_value(own.characteristic)

    told = [origin for origin in origins if not is_evident(origin)] or origins
    return list(dict.fromkeys(reason(wording, origin) for origin in told))


def reason(wording: Wording, origin: int) -> Source:
    """Of what touches a private characteristic, only the message that was written for customers is told."""
    definition, sources = wording.product.definition, wording.product.sources
    is_private = sources.is_private(origin)
    match sources.origins[origin]:
        case Applying(own) if not is_private:
            name, message = wording.title(own.name), _depends(wording, origin, own.name)
        case Counting(own) if not is_private:
            name, message = wording.title(own.name), wording.how_many(own)
        case RuleDef() as rule:
            name = wording.text(rule.translations, "Name", rule.name)
            message = wording.text(rule.translations, "Message", rule.message or ("" if is_private else rule.text))
        case str(table):
            translations = definition.table_translations.get(table, {})
            name = wording.text(translations, "Name", table)
            message = wording.text(translations, "Message", definition.messages.get(table, ""))
        case _:
            name = message = ""
    return Source(_("Product rule") if is_private else name, message or _limits(wording, origin))


def _titles(wording: Wording, origin: int, without: str = "") -> list[str]:
    columns = set(wording.product.sources.columns(origin)) - {without}
    return [wording.title(own.name) for own in wording.product.public if own.name in columns]


def _depends(wording: Wording, origin: int, name: str) -> str:
    if not (others := _titles(wording, origin, name)):
        return ""
    sentence = _("Whether “{characteristic}” applies depends on: {others}.")
    return sentence.format(characteristic=wording.title(name), others=", ".join(others))


def _limits(wording: Wording, origin: int) -> str:
    if not (titles := _titles(wording, origin)):
        return _("Limits what can be made.")
    sentence = ngettext("Limits the values of {names}.", "Limits the combinations of {names}.", len(titles))
    return sentence.format(names=", ".join(titles))
