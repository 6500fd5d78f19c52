"""Edits of a draft's translations."""

import hashlib
from collections import Counter
from collections.abc import Mapping

from catalog.drafts.locking import Refused, edit_draft
from catalog.drafts.rows import load_draft, store_draft
from catalog.models import Product
from catalog.product.definition import Definition
from catalog.product.fields.kinds import Scope
from catalog.product.fields.translations import kind_of
from catalog.product.selling.texts import LANGUAGES, Text, customers_texts
from catalog.syntax.problems import titled


def draft_texts(product: Product, language: str) -> tuple[Definition, dict[str, Text]]:
    """Each text by a name that holds only while the text and its translation stay as they are."""
    definition = load_draft(product, with_tables=False)
    for name, message in product.tables.values_list("name", "message"):
        definition.unread_tables.append(name)
        definition.messages[name] = message
        definition.table_translations.setdefault(name, {})
    texts, repeats = {}, Counter[str]()
    for text in customers_texts(definition, language):
        facts = "\n".join([text.subject, text.header, text.original, text.translated(language)])
        repeats[facts] += 1
        texts[hashlib.sha256(f"{repeats[facts]} {facts}".encode()).hexdigest()[:16]] = text
    return definition, texts


def save_translations(product: Product, language: str, typed: Mapping[str, str], author: str) -> None:
    """`typed` holds the changed translations, by the names that `draft_texts` gave. A blank removes one."""
    with edit_draft(product, author, f"Changed {len(typed):,} of the texts in {LANGUAGES[language]}"):
        definition, texts = draft_texts(product, language)
        if not typed.keys() <= texts.keys():
            raise Refused("Someone changed some of these texts meanwhile.")
        for name, written in typed.items():
            text, key = texts[name], texts[name].key(language)
            with titled(text.subject):
                text.translations[key] = kind_of(key).read(written, Scope())
            if not text.translations[key]:
                del text.translations[key]
        definition.table_translations = {name: own for name, own in definition.table_translations.items() if own}
        store_draft(product, definition, with_tables=False)
