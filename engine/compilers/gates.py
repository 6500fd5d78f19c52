"""The AND/OR circuit that both compilers end in."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.support.arrays import Array

NEUTRAL = 0  # the node that adds nothing to a sum and is 1 in a product; the leaves follow it
OPERANDS = 3


class Gates(NamedTuple):
    """Leaf i is node i + 1, and the gates follow. The circuit is the AND of `roots`.

    A row of `terms` is a gate and three earlier nodes, and the gate is the OR of its rows' ANDs. Rows are sorted by
    gate. Each variant is one way to prove the roots: it takes one term of every gate that it meets, and exactly one
    leaf of every characteristic.
    """

    leaves: int
    terms: Array
    roots: Array

    @property
    def size(self) -> int:
        return int(self.terms[-1, 0]) + 1 if len(self.terms) else self.leaves + 1

    def pruned(self) -> "Gates":
        """Without the gates that no variant meets."""
        met = [True] * (self.leaves + 1) + [False] * (self.size - self.leaves - 1)
        for root in self.roots.tolist():
            met[root] = True
        for gate, a, b, c in zip(*self.terms[::-1].T.tolist(), strict=True):
            if met[gate]:
                met[a] = met[b] = met[c] = True
        kept = np.array(met)
        numbers = (kept.cumsum() - 1).astype(np.int32)
        return Gates(self.leaves, numbers[self.terms[kept[self.terms[:, 0]]]], numbers[self.roots])


Term = tuple[int, ...]


class GateBuilder:
    """Adds gates one at a time, and shares equal ones."""

    def __init__(self, leaves: int) -> None:
        self.leaves = leaves
        self._numbers: dict[tuple[Term, ...], int] = {}

    def term(self, nodes: Sequence[int]) -> Term:
        """Three nodes whose AND is that of all these."""
        while len(nodes) > OPERANDS:
            nodes = [self.all_of(nodes[start : start + OPERANDS]) for start in range(0, len(nodes), OPERANDS)]
        return (*nodes, NEUTRAL, NEUTRAL, NEUTRAL)[:OPERANDS]

    def all_of(self, nodes: Sequence[int]) -> int:
        return nodes[0] if len(nodes) == 1 else self.one_of([self.term(nodes)])

    def one_of(self, terms: Sequence[Term]) -> int:
        """No variant may have two of the terms."""
        if len(terms) == 1 and terms[0][1:] == (NEUTRAL, NEUTRAL):
            return terms[0][0]
        return self._numbers.setdefault(tuple(terms), self.leaves + 1 + len(self._numbers))

    def finish(self, roots: Sequence[int]) -> Gates:
        rows = [(gate, *term) for terms, gate in self._numbers.items() for term in terms]
        return Gates(self.leaves, np.array(rows, np.int32).reshape(-1, 1 + OPERANDS), np.array(roots, np.int32))
