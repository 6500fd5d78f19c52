"""A model as clauses, in several encodings, so that each peer can have the one that suits it best."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations

from engine.compiled import Model
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Edge
from engine.support import bits
from engine.tables import Table

Layers = Sequence[Sequence[Sequence[Edge]]]


class Cnf:
    """Variable `leaf + 1` is true when the variant has that leaf."""

    def __init__(self, model: Model, encoding: str) -> None:
        self.space = model.space()
        self.top = self.space.leaves
        self.clauses: list[list[int]] = []
        self._members: dict[tuple[str, int], int] = {}
        for name, full in self.space.full.items():
            literals = self._literals(name, full)
            self.clauses += [literals, *([-a, -b] for a, b in combinations(literals, 2))]
        for table in model.constraints:
            assert isinstance(table, Table)
            _ENCODINGS[encoding](self, table)

    def literal(self, name: str, value: object) -> int:
        return self.space.offsets[name] + self.space[name].classes.index(value) + 1

    def _literals(self, name: str, mask: int) -> list[int]:
        return [self.space.offsets[name] + index + 1 for index in bits.members(mask)]

    def _fresh(self) -> int:
        self.top += 1
        return self.top

    def _either(self, literals: list[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        gate = self._fresh()
        self.clauses += [[-gate, *literals], *([gate, -literal] for literal in literals)]
        return gate

    def _member(self, name: str, mask: int) -> int:
        if (name, mask) not in self._members:
            self._members[name, mask] = self._either(self._literals(name, mask))
        return self._members[name, mask]

    def _diagram(self, table: Table) -> tuple[Sequence[str], Layers]:
        allowed = Constraint.of(table, self.space).allowed
        return allowed.columns, allowed.layers

    def _trie(self, table: Table) -> tuple[Sequence[str], Layers]:
        """A prefix tree of the rows, which must be plain ones, with no tails shared."""
        if table.negative:
            return self._diagram(table)
        masks = table.masks(self.space)
        order = sorted(range(len(masks)), key=lambda j: len(masks[j]))
        nodes, layers = [0] * len(table), []
        for j in order:
            edges: dict[tuple[int, int], int] = {}
            nodes = [edges.setdefault(pair, len(edges)) for pair in zip(nodes, table.codes[:, j].tolist(), strict=True)]
            layer = defaultdict(list)
            for (node, code), child in edges.items():
                layer[node].append((masks[j][code], child))
            layers.append([layer[node] for node in range(len(layer))])
        return [table.columns[j] for j in order], layers

    def _paths(self, columns: Sequence[str], layers: Layers, supports: bool = False) -> None:
        """A variable for each node that says the variant passes through it. All are defined, so counts are kept.

        With `supports`, unit propagation also removes every value that has lost all its edges.
        """
        through: list[int] = []
        for level, (name, layer) in enumerate(zip(columns, layers, strict=True)):
            arrivals, carriers = defaultdict(list), defaultdict(list)
            for index, node in enumerate(layer):
                unless = [-through[index]] if level else []
                self.clauses.append([*unless, *self._literals(name, bits.union(mask for mask, _ in node))])
                taken = []
                for mask, child in node if supports or level + 1 < len(layers) else ():
                    edge = member = self._member(name, mask)
                    if level:
                        edge = self._fresh()
                        self.clauses += [[edge, *unless, -member], [-edge, member], [-edge, through[index]]]
                    arrivals[child].append(edge)
                    taken.append(edge)
                    for literal in self._literals(name, mask):
                        carriers[literal].append(edge)
                self.clauses += [[*unless, *taken]] * supports
            if supports:
                self.clauses += [
                    [-literal, *carriers[literal]] for literal in self._literals(name, self.space.full[name])
                ]
            through = (
                [self._either(arrivals[child]) for child in range(len(arrivals))] if level + 1 < len(layers) else []
            )

    def _implications(self, table: Table) -> None:
        """The smallest encoding: a node implies its child. Its variables are not defined, so it cannot be counted."""
        columns, layers = self._diagram(table)
        below: list[int] = []
        for name, layer in zip(reversed(columns), reversed(layers), strict=True):
            nodes = [self._fresh() for _ in layer]
            for literal, node in zip(nodes, layer, strict=True):
                self.clauses.append([-literal, *self._literals(name, bits.union(mask for mask, _ in node))])
                if below:
                    self.clauses.append([-literal, *(below[child] for _, child in node)])
                    self.clauses += ([-literal, -self._member(name, mask), below[child]] for mask, child in node)
            below = nodes
        self.clauses.append([below[0]])


_ENCODINGS: dict[str, Callable[[Cnf, Table], None]] = {
    "a trie of rows": lambda cnf, table: cnf._paths(*cnf._trie(table)),
    "our VDDs": lambda cnf, table: cnf._paths(*cnf._diagram(table)),
    "our VDDs with supports": lambda cnf, table: cnf._paths(*cnf._diagram(table), supports=True),
    "our VDDs as implications": Cnf._implications,
}
FOR_SOLVING = ["our VDDs as implications", "our VDDs", "our VDDs with supports"]
FOR_COUNTING = ["a trie of rows", "our VDDs", "our VDDs with supports"]
