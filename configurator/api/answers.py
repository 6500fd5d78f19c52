"""Questions as JSON, for the API and the `configure` command alike."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from catalog.product.configurable import Configurable
from catalog.syntax.numbers import plain
from catalog.syntax.spelling import spell, spell_amount, spell_count
from configurator.api import schemas
from engine.answer import Answer
from engine.cells import Member
from engine.choices import Choice
from engine.repairs import Repair

Json = dict[str, Any]
_REPAIRS_IN_A_CONFLICT = 5


def read_choices(product: Configurable, choices: Iterable[schemas.Choice]) -> list[Choice]:
    return list(dict.fromkeys(product.choice(c.characteristic, c.value, c.exclude) for c in choices))


def describe_errors(errors: Sequence[Mapping[str, Any]]) -> str:
    """Pydantic's validation errors as one sentence."""
    places = (".".join(str(part) for part in error["loc"] if part not in ("body", "question")) for error in errors)
    return "; ".join(
        f"{place[:80] or 'the question'}: {e['msg']}" for place, e in zip(places, errors[:5], strict=False)
    )


def configure(product: Configurable, question: schemas.Question, version: int | None = None) -> Json:
    choices = read_choices(product, question.choices)
    answer = product.model.answer(choices)
    status, price, currency = answer.status, answer.price, product.definition.settings.currency
    result: Json = {
        "version": version,
        "status": status,
        "count": spell_count(answer.count),
        "price": price and {"min": spell_amount(price[0]), "max": spell_amount(price[1]), "currency": currency},
        "characteristics": [{"name": name, "values": _values(answer, name)} for name in product.characteristics],
        "items": items(product, answer.finish() or {}) if status == "complete" else None,
    }
    if status == "conflict":
        result["repairs"] = [_repair(product, r) for r in product.model.repairs(choices, limit=_REPAIRS_IN_A_CONFLICT)]
    return result


def _values(answer: Answer, name: str) -> list[Json]:
    return [
        {"value": spell(value), "state": state, "changes": changes} for value, state, changes in answer.values(name)
    ]


def items(product: Configurable, variant: Mapping[str, Member]) -> list[Json]:
    return [{"item": i.name, "set": i.set, "quantity": plain(i.quantity)} for i in product.bill_of_materials(variant)]


def repairs(product: Configurable, question: schemas.RepairQuestion) -> Json:
    choices, locked = read_choices(product, question.choices), read_choices(product, question.locked)
    (want,) = read_choices(product, [question.want])
    found = product.model.repairs(choices, want, locked=locked, limit=question.limit + 1)
    kept = [choice for choice in locked if choice in choices and choice.characteristic != want.characteristic]
    return {
        "repairs": [_repair(product, repair) for repair in found[: question.limit]],
        "more": len(found) > question.limit,
        "because": [{"table": name, "message": message} for name, message in product.because_of(found, [*kept, want])],
    }


def _repair(product: Configurable, repair: Repair) -> Json:
    def written(choice: Choice) -> Json:
        own: Json = {"characteristic": choice.characteristic, "value": product.spell_choice(choice)}
        return own | {"exclude": True} if choice.exclude else own

    changes = [
        {
            "characteristic": choice.characteristic,
            "from": None if choice.exclude else product.spell_choice(choice),
            "to": None if to is None else spell(to),
        }
        for choice, to in product.outcomes(repair)
    ]
    return {
        "give_up": list(map(written, repair.give_up)),
        "choices": list(map(written, repair.choices)),
        "changes": changes,
    }
