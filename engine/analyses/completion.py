"""A model in which some characteristics are never chosen, but always completed in the best way.

With them open, the dearest variant may be one that completion never gives. In the model built here, the cheapest and
dearest variants are the true extremes of what completion gives.
"""

from collections.abc import Collection, Iterator, Mapping

from engine.answer import Answer
from engine.choices import Choice
from engine.compiled import CompiledModel
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Edge, Mdd, unfold
from engine.support import bits


def completed(
    model: CompiledModel,
    names: Collection[str],
    defaults: Mapping[str, Choice],
    budget: int,
    matter: Collection[str] = (),
) -> CompiledModel:
    """Keep, for all values of the other characteristics, only the values of `names` that `Answer.finish` would pick.

    Those that change no price, and do not `matter` otherwise, are left alone.
    Raises `OverBudget` if their tables are too tangled.
    """
    shape, priced = model.shape, set(model.prices.amounts if model.prices else ())
    priced.update(shape.lowered_names(matter))
    hidden, wishes = shape.lowered_names(names), model.answer(list(defaults.values()))
    added = []
    for own, constraints in _linked(model, [*hidden, *shape.helpers] if hidden else []):
        if not priced.isdisjoint(own) and not shape.helpers.keys() >= set(own):
            others = {name: None for c in constraints for name in c.columns if name not in own}
            rows = Mdd.cube({name: model.space.full[name] for name in (*others, *own)}, {})
            for constraint in constraints:
                rows &= constraint.allowed
            best = _best_rows(rows, {name: _costs(model, name, wishes) for name in own})
            if rows - best:
                added.append(Constraint(own[0], best))
    if not added:
        return model
    if model.engine == "sat":
        budget = 0  # more tables will not make the join fit
    return CompiledModel.join(model.space, [*model.constraints, *added], model.prices, budget, shape)


def _linked(model: CompiledModel, names: Collection[str]) -> Iterator[tuple[list[str], list[Constraint]]]:
    """Yield the groups of `names` that constraints link directly, each with all constraints on it."""
    on: dict[str, list[int]] = {name: [] for name in names}
    for index, constraint in enumerate(model.constraints):
        for name in on.keys() & set(constraint.columns):
            on[name].append(index)
    waiting = dict.fromkeys(names)
    while waiting:
        group, indices = [waiting.popitem()[0]], {}
        for name in group:
            for index in on[name]:
                indices[index] = model.constraints[index]
                for other in indices[index].columns:
                    if other in waiting:
                        del waiting[other]
                        group.append(other)
        yield group, list(indices.values())


def _costs(model: CompiledModel, name: str, wishes: Answer) -> list[int]:
    """For each class, as in `Answer.finish`: to miss a default is worse than any price, and that than any extra."""
    prices = model.price_list
    assert prices is not None
    place = model.space.slices[name]
    priced = wishes.costs[place].astype(object) * (prices.spread + 1) + prices.costs[place]
    costs: list[int] = (priced * (len(model.space) + 1) + model.extras[place]).tolist()
    return costs


def _best_rows(rows: Mdd, costs: Mapping[str, list[int]]) -> Mdd:
    """`costs` is for the last columns. Keep the cheapest ways on from each node above them."""
    if not rows:
        return rows
    layers: list[list[list[Edge]]] = [[list(node) for node in layer] for layer in rows.layers]
    below = [0]
    for level in reversed(range(len(layers) - len(costs), len(layers))):
        own, least = costs[rows.columns[level]], []
        for node in layers[level]:
            ways = [(own[value] + below[child], value, child) for mask, child in node for value in bits.members(mask)]
            least.append(min(ways)[0])
            node[:] = [(1 << value, child) for cost, value, child in ways if cost == least[-1]]
        below = least
    return unfold(rows.domains, 0, lambda level, node: layers[level][node])
