"""A model as clauses over variables of many classes: the form that is simplified and searched."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from engine.compilers.gates import NEUTRAL, GateBuilder
from engine.diagrams.constraints import Constraint, Nogood
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.limits import check_time
from engine.support import bits

Literal = tuple[int, int]  # a variable, and the mask of the classes for which it holds
Clause = tuple[Literal, ...]  # one of them holds; each is on another variable, in ascending order


@dataclass
class Clauses:
    """Variable v takes one class of the mask `live[v]`, and its class i stands for node `meanings[v][i]` of `gates`.

    Each variant of the model is exactly one way to do so that satisfies `listed`.
    """

    gates: GateBuilder
    live: dict[int, int]
    meanings: list[list[int]]
    listed: list[Clause]

    @classmethod
    def of(cls, space: Space, constraints: Sequence[Constraint]) -> "Clauses":
        clauses = cls(GateBuilder(space.leaves), {}, [], [])
        numbers = {name: clauses.variable(range(own.start + 1, own.stop + 1)) for name, own in space.slices.items()}

        @cache
        def outside(cell: tuple[str, int]) -> Literal:
            name, mask = cell
            return numbers[name], space.full[name] ^ mask

        for constraint in constraints:
            check_time()
            if isinstance(constraint, Nogood):
                clauses.listed.append(tuple(sorted(map(outside, constraint.row))))
                continue
            variables, forbidden = [numbers[name] for name in constraint.columns], constraint.forbidden
            if forbidden.path_count > 4 * forbidden.edge_count:
                clauses.listed += map(clauses._forbidding, clauses._steps(variables, constraint.allowed))
                continue
            for path in forbidden.paths():
                clauses.listed.append(clauses._forbidding(zip(variables, path, strict=True)))
        return clauses

    def variable(self, meanings: Iterable[int]) -> int:
        self.meanings.append(list(meanings))
        self.live[len(self.meanings) - 1] = (1 << len(self.meanings[-1])) - 1
        return len(self.meanings) - 1

    def _forbidding(self, row: Iterable[Literal]) -> Clause:
        return tuple(sorted([(variable, others) for variable, mask in row if (others := self.live[variable] & ~mask)]))

    def _steps(self, variables: list[int], allowed: Mdd) -> Iterator[list[Literal]]:
        """The forbidden rows of a diagram with too many paths, such as a sum's.

        A new variable for each layer says which node the variant passes. The others decide it, so counts are kept.
        """
        places = [self.variable([NEUTRAL] * len(layer)) for layer in (*allowed.layers, [0])]
        for level, (variable, layer) in enumerate(zip(variables, allowed.layers, strict=True)):
            for index, node in enumerate(layer):
                here = places[level], 1 << index
                yield [here, (variable, ~bits.union(mask for mask, _ in node))]
                yield from ([here, (variable, mask), (places[level + 1], ~(1 << child))] for mask, child in node)
