"""Every text of a model that customers can see, and so may want in their language."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.fields.translations import Translations
from catalog.syntax.spelling import spell

LANGUAGES = {"en": "English", "de": "German", "fr": "French"}


class Text(NamedTuple):
    """`translations` is the model's own record, of which this text has the keys that start with `header`."""

    subject: str
    header: str
    original: str
    translations: Translations

    def key(self, language: str) -> str:
        return f"{self.header}:{language}"

    def translated(self, language: str) -> str:
        return self.translations.get(self.key(language), "")


def customers_texts(definition: Definition, language: str) -> list[Text]:
    """Texts without a letter, such as 42, are left out. A group or unit needs only one translation, so it is listed
    where it has one in this language, or else once."""
    texts = [text for text in _all(definition) if any(map(str.isalpha, text.original)) or text.translated(language)]
    served = {(text.header, text.original) for text in texts if text.translated(language)}
    listed = []
    for text in texts:
        if text.header not in ("Group", "Unit") or text.translated(language):
            listed.append(text)
        elif (text.header, text.original) not in served:
            served.add((text.header, text.original))
            listed.append(text)
    return listed


def _all(definition: Definition) -> Iterator[Text]:
    settings = definition.settings
    yield Text("The product", "Name", settings.name, settings.translations)
    yield Text("The product", "Description", settings.description, settings.translations)
    for own in definition.characteristics:
        if not own.unseen:
            yield from _of_a_characteristic(own)
    for name in definition.table_names:
        translations = definition.table_translations.get(name, {})
        yield Text(f"Table {name}", "Name", name, translations)
        yield Text(f"Table {name}", "Message", definition.messages.get(name, ""), translations)
    for rule in definition.rules:
        yield Text(f"Rule {rule.name}", "Name", rule.name, rule.translations)
        yield Text(f"Rule {rule.name}", "Message", rule.message or rule.text, rule.translations)
    for line in definition.pricing:
        yield Text(f"Price line {line.name}", "Name", line.name, line.translations)
    for item in definition.items:
        yield Text(f"Item {item.name}", "Item", item.name, item.translations)


def _of_a_characteristic(own: CharacteristicDef) -> Iterator[Text]:
    for header, original in (
        ("Group", own.group),
        ("Label", own.title),
        ("Unit", own.unit),
        ("Description", own.description),
    ):
        yield Text(own.name, header, original, own.translations)
    for value in own.values:
        subject = f"{own.name} = {spell(value.member)}"
        yield Text(subject, "Label", value.label or ("" if own.numeric else spell(value.member)), value.translations)
        yield Text(subject, "Description", value.description, value.translations)
