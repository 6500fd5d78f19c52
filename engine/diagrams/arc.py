"""Arc consistency across VDDs (Haag 2016, section 3.4).

It removes only values that no variant has, but may leave some that lead to a dead end. So it shrinks a model
before the join and traces which tables removed a value, and is never the customer's answer.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass

from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Masks
from engine.limits import check_time


@dataclass(frozen=True)
class Propagation:
    """`masks` are the values left; `removals` lists in order each (constraint index, characteristic it shrank)."""

    masks: dict[str, int]
    removals: list[tuple[int, str]]

    @property
    def consistent(self) -> bool:
        return all(self.masks.values())

    def responsible(self, constraints: Sequence[Constraint]) -> list[int]:
        """The constraints whose removals led to an empty characteristic."""
        relevant = {name for name, mask in self.masks.items() if not mask}
        found = set()
        for index, name in reversed(self.removals):
            if name in relevant:
                found.add(index)
                relevant.update(constraints[index].columns)
        return sorted(found)


def propagate(constraints: Sequence[Constraint], restriction: Masks) -> Propagation:
    """Filter until nothing changes or a characteristic is empty. `restriction` covers every characteristic."""
    result = Propagation(dict(restriction), [])
    masks = result.masks
    watchers = defaultdict(list)
    for index, constraint in enumerate(constraints):
        for name in constraint.columns:
            watchers[name].append(index)
    queue = deque(range(len(constraints)) if result.consistent else ())
    waiting = set(queue)
    while queue:
        check_time()
        index = queue.popleft()
        if constraints[index].can_prune(masks):
            for name, mask in constraints[index].filter(masks).items():
                if mask != masks[name]:
                    masks[name] = mask
                    result.removals.append((index, name))
                    if not mask:
                        return result
                    queue += (other for other in watchers[name] if other not in waiting)
                    waiting.update(watchers[name])
        waiting.remove(index)
    return result
