"""A log-encoded BDD in CUDD, with the valid-domains algorithm of Hadzic, Jensen and Andersen."""

from typing import Any

from benchmarks.common import Click
from engine.compiled import CompiledModel
from engine.solvers.diagram_backend import DiagramBackend
from engine.support import bits


class Bdd:
    """It is given the engine's own order of characteristics, and conjoins the tables from the bottom of it up."""

    def __init__(self, model: CompiledModel) -> None:
        from dd import cudd

        assert isinstance(model.backend, DiagramBackend)
        assert isinstance(model.backend.diagram, list)
        self.space, self.bdd = model.space, cudd.BDD(memory_estimate=8 * 2**30)
        self.bdd.configure(reordering=False)
        self.names = [branching.name for branching in model.backend.diagram]
        self.bits = {
            n: [f"x{i}_{b}" for b in range((len(self.space[n]) - 1).bit_length() or 1)]
            for i, n in enumerate(self.names)
        }
        self.bdd.declare(*(bit for own in self.bits.values() for bit in own))
        # For each level of the BDD: its characteristic's position, and which bit of the value it is.
        self.levels = [(i, b) for i, name in enumerate(self.names) for b in range(len(self.bits[name]))]
        self.root = self.bdd.true
        for name in reversed(self.names):
            self.root &= self._any_of(name, self.space.full[name])
        for constraint in sorted(model.constraints, key=lambda c: -min(map(self.names.index, c.columns))):
            below = [self.bdd.true]
            for name, layer in zip(reversed(constraint.columns), reversed(constraint.allowed.layers), strict=True):
                below = [self._or([self._any_of(name, mask) & below[child] for mask, child in node]) for node in layer]
            self.root &= below[0]
        self._last: tuple[Click, Any] = [], self.root

    def _code(self, name: str, index: int) -> dict[str, bool]:
        return {bit: bool(index >> b & 1) for b, bit in enumerate(self.bits[name])}

    def _any_of(self, name: str, mask: int) -> Any:
        return self._or([self.bdd.cube(self._code(name, index)) for index in bits.members(mask)])

    def _or(self, parts: list[Any]) -> Any:
        result = self.bdd.false
        for part in parts:
            result |= part
        return result

    def valid_leaves(self, choices: Click) -> set[int]:
        """As in the paper, the last click's BDD is restricted further, and only open characteristics are asked."""
        done, root = self._last if choices[:-1] == self._last[0] else ([], self.root)
        for choice in choices[len(done) :]:
            name = choice.characteristic
            root = self.bdd.let(self._code(name, self.space[name].classes.index(choice.cell.single)), root)
        self._last = choices, root
        entries: list[set[Any]] = [set() for _ in range(len(self.names) + 1)]
        entries[self._layer(root)].add(root)
        skipped_until, taken, found = self._layer(root), {choice.characteristic for choice in choices}, set()
        for layer, name in enumerate(self.names):
            valid = self.space.full[name] if layer < skipped_until else 0
            for index in range(len(self.space[name])):
                marked: set[Any] = set()
                for node in entries[layer]:
                    if (end := self._traverse(node, layer, index, marked)) is not None:
                        valid |= 1 << index
                        entries[reached := self._layer(end)].add(end)
                        skipped_until = max(skipped_until, reached)
            found |= {self.space.offsets[name] + index for index in bits.members(valid) if name not in taken}
        return found

    def _layer(self, node: Any) -> int:
        return len(self.names) if node.var is None else self.levels[node.level][0]

    def _traverse(self, node: Any, layer: int, index: int, marked: set[Any]) -> Any:
        while self._layer(node) == layer:
            if node in marked:
                return None
            marked.add(node)
            child = node.high if index >> self.levels[node.level][1] & 1 else node.low
            node = ~child if node.negated else child
        return None if node == self.bdd.false else node
