"""All best repairs: the minimum explanations of Subbarayan and Andersen, section 6.3.

One pass says which choices some best repair gives up and which some keeps. Where a choice can go either way the
search branches, and both branches hold a best repair, so r repairs take at most 2r - 1 passes.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.answer import Answer
from engine.choices import Choice
from engine.solvers.prepared import PreparedModel
from engine.support import bits


@dataclass(frozen=True)
class Repair:
    """`give_up` holds choices on other characteristics than the wanted one; `choices` is the list to go on with."""

    give_up: tuple[Choice, ...]
    choices: tuple[Choice, ...]


def with_want(model: PreparedModel, choices: Sequence[Choice], want: Choice) -> list[Choice]:
    """Append `want`, replacing the choices on its characteristic that it overrules."""
    lowered = model.shape.lowered_choices(choices)
    for own in model.shape.lowered_choices([want]):
        lowered = _with_want(model, lowered, own)
    return list(model.shape.lifted_choices(lowered))


def _with_want(model: PreparedModel, choices: Sequence[Choice], want: Choice) -> list[Choice]:
    own = [choice for choice in choices if choice.characteristic == want.characteristic and choice != want]
    split = model.split(want.characteristic, (want, *own))
    possible = model.possible(want.characteristic) if own else 0
    left, kept = split.accepted[0], set()
    for choice, accepted in reversed(list(zip(own, split.accepted[1:], strict=True))):
        if (want.accepted.negated or choice.accepted.negated) and split.classes(left & accepted) & possible:
            left &= accepted
            kept.add(choice)
    return [*(c for c in choices if c.characteristic != want.characteristic or c in kept), want]


def best_repairs(
    model: PreparedModel, choices: Sequence[Choice], want: Choice | None, locked: Collection[Choice]
) -> Iterator[Repair]:
    """Yield each best repair once, those that give up older choices first."""
    shape = model.shape
    choices = list(dict.fromkeys(shape.lowered_choices(choices)))
    wanted = shape.lowered_choices([want] if want else [])
    for own in wanted:
        choices = _with_want(model, choices, own)
    locked, asked_about = set(shape.lowered_choices(locked)), {own.characteristic for own in wanted}
    answer = Answer(model, choices)
    splits, slices = answer.splits, model.space.slices
    # Each choice with its characteristic, and the mask of pieces that it accepts.
    masks = {name: iter(split.accepted) for name, split in splits.items()}
    listed = [(choice, choice.characteristic, next(masks[choice.characteristic])) for choice in choices]
    hard: dict[str, int] = {}
    for choice, name, accepted in listed:
        if name in asked_about or (locked and choice in locked):
            hard[name] = hard.get(name, -1) & accepted
    # Each entry narrows some characteristics to a mask of pieces.
    stack = [hard]
    while stack:
        narrowed = stack.pop()
        costs = answer.costs.copy()
        for name, pieces in narrowed.items():
            costs[slices[name]] = splits[name].costs_within(pieces)
        allowed = {name: splits[name].classes(pieces) for name, pieces in narrowed.items()}
        if not (optimal := model.backend.in_cheapest(costs, allowed, splits)):
            return
        best = {}
        for name, split in splits.items():
            best[name] = optimal >> slices[name].start & split.domain.full
            if split.pieces is not split.domain:
                in_best = bits.to_flags(best[name], len(split.domain))[split.parents]
                cheapest = split.piece_costs == costs[slices[name]][split.parents]
                best[name] = bits.from_flags(np.logical_and(in_best, cheapest)) & narrowed.get(name, -1)
        broken, kept = [], []
        for choice, name, accepted in listed:
            if not best[name] & ~accepted:
                kept.append(choice)
            elif not best[name] & accepted:
                broken.append(choice)
            else:
                stack += (narrowed | {name: best[name] & side} for side in (accepted, ~accepted))
                break
        else:
            yield Repair(shape.lifted_choices(broken), shape.lifted_choices(kept))
