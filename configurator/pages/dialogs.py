"""The reconfiguration path and the answer to "why?", in a customer's words."""

from typing import Any

from configurator.pages import links
from configurator.pages.paths import path_to, phrase, settled_label
from configurator.pages.visit import Visit
from engine.answer import Answer
from engine.choices import Choice

ALTERNATIVES = 4


def repair_dialog(visit: Visit, answer: Answer) -> dict[str, Any]:
    product, want = visit.product, visit.want
    locked = [choice for choice in visit.locked if choice in visit.choices]
    repairs = product.model.repairs(visit.choices, want, locked=locked, limit=ALTERNATIVES + 1)
    settled = {own.name: settled_label(product, answer, own.name) for own in product.visible}
    paths = [
        path_to(
            product,
            answer,
            settled,
            product,
            repair,
            want,
            "accept " + links.pack(links.by_position(product, repair.give_up)),
            visit.quantity,
        )
        for repair in repairs[:ALTERNATIVES]
    ]
    return {
        "kind": "repair",
        "want": want and phrase(product, want),
        "paths": paths,
        "more": len(repairs) > ALTERNATIVES,
        "locked": [(phrase(product, choice), links.write_choices(product, [choice])) for choice in locked],
        "because": product.because_of(repairs, [*locked, *filter(None, [want])]),
    }


def why_dialog(visit: Visit, answer: Answer) -> dict[str, Any] | None:
    product = visit.product
    if visit.why is None or not answer.consistent:
        return None
    if visit.why not in product.characteristics:
        settled = links.read_choice(product, visit.why)
    elif (member := answer.settled(visit.why)) is not None and not isinstance(member, tuple):
        settled = Choice.of(visit.why, member)
    else:
        return None
    otherwise = settled._replace(exclude=not settled.exclude)
    if product.model.answer([*visit.choices, otherwise]).consistent:
        return None
    reasons = product.model.conflict(visit.choices, otherwise)
    return {
        "kind": "why",
        "subject": phrase(product, settled),
        "reasons": [phrase(product, choice) for choice in reasons],
        "because": product.because([*reasons, otherwise]),
    }
