"""The names that a rule or formula can use, each as it has to be written there."""

from typing import Any

from catalog.product.formulas.attributes import attribute_names
from catalog.product.formulas.names import PRICING_NAMES
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.formulas import function_forms, write_name
from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.rules import write_term
from engine.cells import NO_VALUE


def names_in(vocabulary: Vocabulary) -> dict[str, Any]:
    return {
        "characteristics": [_characteristic(terms) for terms in vocabulary],
        "functions": [(f"{name}(", form) for name, form in function_forms().items()],
        "pricing": list(PRICING_NAMES),
    }


def _characteristic(terms: Terms) -> dict[str, Any]:
    own = terms.characteristic
    values = []
    for member in own.members:
        if isinstance(member, str):
            values.append((write_term(member), terms.label(member)))
        elif member.is_point:
            values.append((write_interval(member, unambiguous), terms.label(member)))
    if own.can_be_none:
        values.append((NO_VALUE, ""))
    return {
        "text": write_name(own.name),
        "label": own.label,
        "values": values,
        "attributes": [write_name(name) for name in attribute_names(terms).values()],
    }
