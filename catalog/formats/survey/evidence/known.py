"""What a workbook declares, and what its rules and items mention. Whatever is known so is never doubted."""

import re
from collections.abc import Mapping
from contextlib import suppress

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.workbook import read_declarations
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log, ModelError
from catalog.syntax.raw import shown
from catalog.syntax.text import fold
from engine.cells import NO_VALUE


class Known:
    """One that `is_fixed` is that of a model which exists, so the file cannot add to its declarations."""

    def __init__(self, vocabulary: Vocabulary, *, is_fixed: bool = False) -> None:
        self.is_fixed = is_fixed
        self.vocabulary, self.settings = vocabulary, vocabulary.definition.settings
        self._mentions = ""
        self._values = {
            fold(own.name): {fold(member): member for member in own.members if isinstance(member, str)}
            for own in vocabulary.definition.characteristics
        }

    @classmethod
    def from_sheets(cls, special: Mapping[str, Sheet]) -> "Known":
        """Faults are passed over here, since the strict reader reports them later."""
        definition, declared = Definition(), None
        with suppress(ModelError):
            _, _, declared = read_declarations(special, definition, Log())
        known = cls(Vocabulary(definition))
        for terms in declared.orders.values() if declared else ():
            known._values[fold(terms.characteristic.name)] |= {
                fold(member): member for member in terms.characteristic.members if isinstance(member, str)
            }
        texts = {definition.settings.price_characteristic, definition.settings.article_number}
        texts.update(text for own in definition.characteristics for text in (own.formula, own.applies_when))
        for name in ("rules", "pricing", "items", "references"):
            rows = special[name].rows.values() if name in special else ()
            texts.update(shown(raw) for row in rows for raw in row if _may_name(name, shown(raw)))
        known._mentions = "\n".join(map(fold, texts))
        return known

    def characteristic(self, name: str) -> CharacteristicDef | None:
        terms = self.vocabulary.find(name)
        return terms.characteristic if terms else None

    def has(self, name: str) -> bool:
        return bool(self.characteristic(name)) or self.mentions(name)

    def mentions(self, name: str) -> bool:
        folded = fold(name)
        return bool(folded) and folded in self._mentions and bool(_as_word(folded).search(self._mentions))

    def values(self, name: str) -> Mapping[str, str]:
        """The texts that are declared for a characteristic, by their folded form."""
        return self._values.get(fold(name), {})

    def is_value(self, name: str, text: str) -> bool:
        return fold(text) in self.values(name) or fold(text) == NO_VALUE

    def is_closed(self, name: str) -> bool:
        """Whether a table can add no value to it."""
        own = self.characteristic(name)
        return own is not None and bool(own.members) and not own.inferred and not own.free


def _may_name(sheet: str, text: str) -> bool:
    """Not the sheet's own headers, nor the words around a rule."""
    if sheet == "rules":
        return bool(re.search("[=<>≠≤≥{]", text))
    return fold(text) not in ("name", "amount", "when", "item", "set", "quantity", "expect")


def _as_word(text: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w){re.escape(text)}(?!\w)")
