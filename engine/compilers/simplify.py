"""Fewer variables and clauses for the same variants.

A feature model spends a yes-or-no variable on every value, and a clause on every pair of alternatives. Here such groups
become one variable again, values that are ruled out go, and a variable that another decides is folded into that one.
What a class stands for is kept as a gate, so the compiled circuit needs no lifting.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from engine.compilers.clauses import Clause, Clauses, Literal
from engine.compilers.gates import NEUTRAL
from engine.limits import check_time
from engine.support import bits

# What is left after so many rounds, or after looking at so many literals, the search finds itself.
_ROUNDS, _LITERALS = 20, 1_000_000
_SMALLEST_GROUP = 3


def simplify(clauses: Clauses) -> None:
    """A model in which it finds no variant is left with the empty clause."""
    simplifier, literals = _Simplifier(clauses), 0
    for _ in range(_ROUNDS):
        check_time()
        before = dict(clauses.live), len(clauses.listed)
        literals += sum(map(len, clauses.listed))
        simplifier.merge_groups()
        simplifier.rewrite()
        simplifier.merge_clauses()
        simplifier.fold_equivalents()
        simplifier.rewrite()
        if () in clauses.listed or literals > _LITERALS or (clauses.live, len(clauses.listed)) == before:
            return


class _Simplifier:
    def __init__(self, clauses: Clauses) -> None:
        self.clauses, self.live = clauses, clauses.live
        # For a variable that is gone: the one that decides it, and for each of its classes the mask that stands for it.
        self._moved: dict[int, tuple[int, dict[int, int]]] = {}
        self._folded: Counter[int] = Counter()

    def _current(self, literal: Literal) -> Literal:
        variable, mask = literal
        while variable in self._moved:
            variable, masks = self._moved[variable]
            mask = bits.union(own for index, own in masks.items() if mask >> index & 1)
        return variable, mask

    def _is_binary(self, variable: int) -> bool:
        return self.live[variable].bit_count() == 2

    def rewrite(self) -> None:
        """Bring the clauses up to date with the variables, and take those of one literal into `live`."""
        live = self.live
        current = {own: self._current(own) for own in {literal for clause in self.clauses.listed for literal in clause}}
        kept: dict[Clause, None] = {}
        for clause in self.clauses.listed:
            masks: dict[int, int] = {}
            for literal in clause:
                variable, mask = current[literal]
                if mask := (mask | masks.get(variable, 0)) & live[variable]:
                    if mask == live[variable]:
                        break
                    masks[variable] = mask
            else:
                if len(masks) == 1:
                    live.update(masks)
                else:
                    kept[tuple(sorted(masks.items()))] = None
        self.clauses.listed = list(kept)

    def merge_clauses(self) -> None:
        """Clauses that differ only in one variable's mask become one. The two widest variables of each are tried."""
        widths = {variable: mask.bit_count() for variable, mask in self.live.items()}
        for rank in (0, 1):
            masks: dict[tuple[int, Clause], int] = {}
            others = []
            for clause in self.clauses.listed:
                wide = sorted([own for own in clause if widths[own[0]] > 2], key=lambda own: -widths[own[0]])
                if len(wide) > rank:
                    variable, mask = wide[rank]
                    key = variable, tuple([own for own in clause if own[0] != variable])
                    masks[key] = masks.get(key, mask) & mask
                else:
                    others.append(clause)
            merged = (tuple(sorted([(variable, mask), *rest])) for (variable, rest), mask in masks.items())
            self.clauses.listed = [*others, *merged]

    def fold_equivalents(self) -> None:
        """Where `a or b` and `not a or not b` both hold, a variable of two classes follows from the other one."""
        pairs = dict.fromkeys(clause for clause in self.clauses.listed if len(clause) == 2)
        opposed = [pair for pair in pairs if tuple([(v, self.live[v] & ~mask) for v, mask in pair]) in pairs]
        for pair in opposed:
            # The one that has taken in more stays, which keeps the chains of `_moved` short.
            guest, host = sorted(map(self._current, pair), key=lambda own: self._weight(own[0]))
            if guest[0] != host[0] and self._is_binary(guest[0]):
                self._fold(guest, host)

    def _weight(self, variable: int) -> tuple[bool, int]:
        return not self._is_binary(variable), self._folded[variable]

    def _fold(self, guest: Literal, host: Literal) -> None:
        (gone, own), (variable, mask) = guest, host
        meanings, gates = self.clauses.meanings, self.clauses.gates
        if (own & self.live[gone]).bit_count() != 1:
            return
        masks = {
            index: self.live[variable] & (~mask if own >> index & 1 else mask)
            for index in bits.members(self.live.pop(gone))
        }
        for index, classes in masks.items():
            for other in bits.members(classes):
                meanings[variable][other] = gates.all_of([meanings[variable][other], meanings[gone][index]])
        self._moved[gone] = variable, masks
        self._folded[variable] += self._folded[gone] + 1

    def merge_groups(self) -> None:
        """Each group of variables of which at most one is on becomes one variable: which of them, or none."""
        merged_into: dict[Literal, int] = {}
        for group in list(self._groups()):
            states = [list(bits.members(self.live.pop(variable))) for variable in group]
            offs = [self.clauses.meanings[variable][off] for variable, (off, _) in zip(group, states, strict=True)]
            ons = [self.clauses.meanings[variable][on] for variable, (_, on) in zip(group, states, strict=True)]
            merged = self.clauses.variable(self._one_on(offs, ons))
            for index, (variable, (off, on)) in enumerate(zip(group, states, strict=True)):
                self._moved[variable] = merged, {on: 1 << index, off: self.live[merged] ^ 1 << index}
                merged_into[variable, 1 << off] = merged
        # The pairs within a group now always hold. They may be most of the model, and this spares rewriting them.
        self.clauses.listed = [
            clause
            for clause in self.clauses.listed
            if len(clause) != 2 or clause[0] not in merged_into or merged_into[clause[0]] != merged_into.get(clause[1])
        ]

    def _one_on(self, offs: list[int], ons: list[int]) -> list[int]:
        """For each member a node that has it on and all others off, and last one that has all off."""
        gates = self.clauses.gates
        before, after = [NEUTRAL], [NEUTRAL]
        for first, last in zip(offs, reversed(offs), strict=True):
            before.append(gates.all_of([first, before[-1]]))
            after.append(gates.all_of([last, after[-1]]))
        return [*map(gates.all_of, zip(ons, before[:-1], after[-2::-1], strict=True)), before[-1]]

    def _rivals(self) -> dict[int, int]:
        """For each variable of two classes, the mask of those that cannot be on with it. The later class is on."""
        offs = {(variable, mask & -mask) for variable, mask in self.live.items() if mask.bit_count() == 2}
        listed: dict[int, list[int]] = defaultdict(list)
        for clause in self.clauses.listed:
            if len(clause) == 2 and clause[0] in offs and clause[1] in offs:
                (a, _), (b, _) = clause
                listed[a].append(b)
                listed[b].append(a)
        return {variable: bits.of(others) for variable, others in listed.items()}

    def _groups(self) -> Iterator[list[int]]:
        """Greedy cliques among the variables that exclude each other."""
        rivals = self._rivals()
        free = bits.of(rivals)
        for first in sorted(rivals):
            check_time()
            if not free >> first & 1:
                continue
            group, candidates = [first], rivals[first] & free
            shared = {other: (rivals[other] & candidates).bit_count() for other in bits.members(candidates)}
            for other in sorted(shared, key=lambda other: -shared[other]):
                if candidates >> other & 1:
                    group.append(other)
                    candidates &= rivals[other]
            if len(group) >= _SMALLEST_GROUP:
                free &= ~bits.of(group)
                yield sorted(group)
