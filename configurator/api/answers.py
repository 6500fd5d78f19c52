"""Questions as JSON, for the API and the `configure` command alike."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from catalog.product.configurable import Configurable
from catalog.product.selling.figures import Figures
from catalog.syntax.numbers import plain
from catalog.syntax.spelling import shown_decimal, spell, spell_amount, spell_count
from configurator.api import schemas
from engine.answer import Answer
from engine.choices import Choice
from engine.repairs import Repair, with_want

Json = dict[str, Any]
_REPAIRS_IN_A_CONFLICT = 5


def read_choices(product: Configurable, choices: Iterable[schemas.Choice]) -> list[Choice]:
    return product.one_by_one(product.choice(c.characteristic, c.value, c.exclude) for c in choices)


def describe_errors(errors: Sequence[Mapping[str, Any]]) -> str:
    """Pydantic's validation errors as one sentence."""
    places = (".".join(str(part) for part in error["loc"] if part not in ("body", "question")) for error in errors)
    return "; ".join(
        f"{place[:80] or 'the question'}: {e['msg']}" for place, e in zip(places, errors[:5], strict=False)
    )


def configure(product: Configurable, question: schemas.Question, version: int | None = None) -> Json:
    choices = read_choices(product, question.choices)
    answer = product.model.answer(choices)
    figures = Figures(product, _with_private_ones(product, answer))
    status = figures.answer.status
    result: Json = {
        "version": version,
        "status": status,
        "count": spell_count(answer.count),
        "price": _price(product, figures.answer, question.quantity),
        "characteristics": [{"name": own.name, "values": _values(answer, own.name)} for own in product.public],
        "computed": computed(figures),
        "code": figures.code if status == "complete" else None,
        "items": items(figures) if status == "complete" else None,
    }
    if status == "conflict":
        result["repairs"] = [_repair(product, r) for r in product.model.repairs(choices, limit=_REPAIRS_IN_A_CONFLICT)]
    return result


def _with_private_ones(product: Configurable, answer: Answer) -> Answer:
    """Nobody can choose them, so once all else is settled they are filled in as on a quote."""
    if len(product.public) == len(product.choosable) or any(answer.settled(c.name) is None for c in product.public):
        return answer
    variant = answer.finish(product.defaults)
    return answer if variant is None else product.answer_for(variant)


def _price(product: Configurable, answer: Answer, quantity: int) -> Json | None:
    if product.model.prices is None or (price := answer.price_with(product.meanings.lines, quantity)) is None:
        return None
    currency = product.definition.settings.currency
    return {"min": spell_amount(price.low), "max": spell_amount(price.high), "exact": price.exact, "currency": currency}


def _values(answer: Answer, name: str) -> list[Json]:
    return [
        {"value": spell(value), "state": state, "changes": changes} for value, state, changes in answer.values(name)
    ]


def computed(figures: Figures) -> dict[str, str | None]:
    told = (pair for pair in figures.computed.items() if figures.product.public_vocabulary.find(pair[0]))
    return {name: None if number is None else plain(shown_decimal(number)) for name, number in told}


def items(figures: Figures, pieces: int = 1) -> list[Json]:
    return [
        {"item": i.name, "set": i.set, "quantity": plain(shown_decimal(each * pieces))} for i, each in figures.items
    ]


def repairs(product: Configurable, question: schemas.RepairQuestion) -> Json:
    choices, locked = read_choices(product, question.choices), read_choices(product, question.locked)
    want = product.choice(question.want.characteristic, question.want.value, question.want.exclude)
    found = product.model.repairs(choices, want, locked=locked, limit=question.limit + 1)
    still = with_want(product.model, choices, want)
    is_multiple = product.characteristics[want.characteristic].multiple
    kept = [c for c in locked if c in still and (is_multiple or c.characteristic != want.characteristic)]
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
