"""Which control fits a characteristic."""

from collections.abc import Collection
from typing import Literal

from catalog.product.definition import CharacteristicDef
from catalog.syntax.text import fold
from engine.domains import Domain

LONG_LIST = 16
Control = Literal["ticks", "cards", "swatches", "switch", "chips"]

_YES = {"yes", "true", "on", "with", "ja", "mit", "oui", "avec", "sí", "sì", "si"}
_NO = {"no", "false", "off", "without", "nein", "ohne", "non", "sans", "nee"}


def control_of(own: CharacteristicDef, pictures: Collection[str]) -> Control:
    """How its values look, given their pictures. A field for typing, or a search, may come on top."""
    words = {fold(str(member)) for member in own.members}
    if own.multiple:
        return "ticks"
    is_described = any(value.description for value in own.values)
    if len(words) == 2 and words & _YES and words & _NO and own.is_plain and not (own.free or is_described):
        return "switch"
    if 2 * len({value.swatch for value in own.values} - {""}) > len(own.values):
        return "swatches"
    # A picture that several values share does not help to choose among them.
    tells_apart = len(pictures) == 1 or len(set(pictures)) > 1
    return "cards" if tells_apart or is_described else "chips"


def says_yes(member: object) -> bool:
    return fold(str(member)) in _YES


def has_few_steps(domain: Domain) -> bool:
    """Then each number has a button. Without a Step or formula, the modeler's own ranges decide."""
    return bool(domain.step or domain.seams) and domain.size(domain.full) <= LONG_LIST


def is_typed(own: CharacteristicDef, domain: Domain) -> bool:
    if not own.numeric or has_few_steps(domain):
        return own.free
    is_cut_fine = len(domain) > max(LONG_LIST, len(own.values) + own.can_be_none)
    return is_cut_fine or bool(domain.seams) or any(size != 1 for size in domain.sizes)
