"""The SQL filtering of Haag 2016, section 3.2, on SQLite in memory, repeated until arc consistency."""

import sqlite3
from itertools import product

from benchmarks.common import Click
from engine.compiled import CompiledModel
from engine.support import bits


class Sql:
    """Every column has an index, one query filters all columns, and each click goes on from the one before."""

    def __init__(self, model: CompiledModel) -> None:
        self.space, self.database = model.space, sqlite3.connect(":memory:")
        self.scopes = [constraint.columns for constraint in model.constraints]
        for number, constraint in enumerate(model.constraints):
            columns = [f"c{j}" for j in range(len(constraint.columns))]
            self.database.execute(f"CREATE TABLE t{number} ({', '.join(f'{c} INTEGER' for c in columns)})")
            rows = (row for path in constraint.allowed.paths() for row in product(*map(bits.members, path)))
            self.database.executemany(f"INSERT INTO t{number} VALUES ({', '.join('?' * len(columns))})", rows)
            for column in columns:
                self.database.execute(f"CREATE INDEX t{number}{column} ON t{number} ({column})")
        self.database.execute("ANALYZE")
        self.start = self._propagate(dict(self.space.full), set(range(len(self.scopes))))
        self._last: tuple[Click, dict[str, int]] = [], self.start

    def _propagate(self, masks: dict[str, int], waiting: set[int]) -> dict[str, int]:
        while waiting:
            scope = self.scopes[number := waiting.pop()]
            selected = ", ".join(f"group_concat(DISTINCT c{j})" for j in range(len(scope)))
            narrowed = [(j, masks[name]) for j, name in enumerate(scope) if masks[name] != self.space.full[name]]
            where = " AND ".join(f"c{j} IN ({','.join(map(str, bits.members(mask)))})" for j, mask in narrowed)
            row = self.database.execute(f"SELECT {selected} FROM t{number} WHERE {where or 1}").fetchone()
            for name, values in zip(scope, row, strict=True):
                if (mask := sum(1 << int(value) for value in values.split(","))) != masks[name]:
                    masks[name] = mask
                    waiting |= self._using(name) - {number}
        return masks

    def _using(self, name: str) -> set[int]:
        return {number for number, scope in enumerate(self.scopes) if name in scope}

    def valid_leaves(self, choices: Click) -> set[int]:
        done, masks = self._last if choices[:-1] == self._last[0] else ([], self.start)
        for choice in choices[len(done) :]:
            name = choice.characteristic
            masks = self._propagate(masks | {name: self.space[name].mask(choice.cell)}, self._using(name))
        self._last = choices, masks
        taken = {choice.characteristic for choice in choices}
        return {self.space.offsets[n] + i for n, mask in masks.items() if n not in taken for i in bits.members(mask)}
