"""The fields of one characteristic that cannot go together."""

from collections.abc import Iterator

from catalog.product.definition import CharacteristicDef
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold
from engine.cells import NO_VALUE


def clashes(own: CharacteristicDef) -> Iterator[tuple[str, str]]:
    """Yield the header of each field that is at fault, and why."""
    if own.formula:
        chosen_only = {
            "Values": own.values or own.free,
            "Default": own.default is not None,
            "Step": own.step,
            "Optional": own.optional,
            "Applies when": own.applies_when,
            "Multiple": own.multiple,
        }
        advice = {"Values": "; limit it with a rule, or price it with a table", "Step": "; round it in the formula"}
        for header in (header for header, given in chosen_only.items() if given):
            yield header, f"{own.name} is computed, so it takes no {header}{advice.get(header, '')}"
        return
    if own.multiple and (own.numeric or own.free):
        yield "Multiple", f"only a list of texts can be Multiple, and {own.name} is none"
    if own.step and not own.numeric:
        yield "Step", f"only numbers have a Step, and {own.name} is text"
    elif own.step:
        try:
            own.own_domain()
        except Unreadable as error:
            yield "Step", str(error)
    for header, given in (("Max length", own.max_length), ("Pattern", own.pattern)):
        if given and not own.free:
            yield header, f"only free text has a {header}; write * among the Values of {own.name}"
    for text in map(str, own.members if own.can_be_none else ()):
        if text != NO_VALUE and fold(text) == NO_VALUE:
            yield "Values", f"write {text} as {NO_VALUE}, which stands for no value here"
