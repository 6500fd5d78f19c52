"""One table as a Variant Decomposition Diagram, in terms of names and values (Haag 2016 and 2015)."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from engine.cells import Cell, CellLike, as_cell
from engine.diagrams.column_order import Order, in_order
from engine.diagrams.constraints import Constraint
from engine.diagrams.links import Links, unmerged_size
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.domains import Count, Domain
from engine.rules import Rule
from engine.support import bits
from engine.tables import Table

Restriction = Mapping[str, CellLike] | None
CTuple = dict[str, Cell]


class VddNode(NamedTuple):
    """Follow `hi` if the characteristic has a value of `label`, else `lo`. Node 0 is false and node 1 is true."""

    number: int
    characteristic: str
    label: Cell
    lo: int
    hi: int


class VddSize(NamedTuple):
    """The figures of Haag's Table 7, for the rows that a table lists."""

    arity: int
    rows: Count
    features: int
    nodes: int
    merged_nodes: int
    c_tuples: int


class Vdd:
    """Questions are about the rows allowed. `nodes`, `size`, `add` and `remove` are about the rows listed, which
    for a negative table are the forbidden ones. No method changes the diagram.

    >>> table = Table("Prints", ["Color", "Print"], [["Black", ["MIB", "STW"]], ["Red", "STW"]])
    >>> vdd = Vdd.of(table, [Domain.text("Color", ["Black", "Red"]), Domain.text("Print", ["MIB", "STW"])])
    >>> vdd.count(), vdd.filter({"Color": "Red"})["Print"].members
    (3, ('STW',))
    """

    def __init__(self, constraint: Constraint, domains: Mapping[str, Domain]) -> None:
        self.constraint = constraint
        self.space = Space(domains[name] for name in constraint.columns)

    @classmethod
    def of(
        cls,
        source: Table | Rule,
        domains: Iterable[Domain],
        order: Order | Sequence[str] = "preferred",
        *,
        seconds: float = 1.0,
    ) -> "Vdd":
        """`order` is "preferred", "natural", the columns themselves, or "best": a search of at most `seconds`."""
        space = Space(domains).fitted([source])
        vdd = cls(Constraint.of(source, space), space)
        return vdd.ordered(order, source.columns, seconds)

    def ordered(self, order: Order | Sequence[str], natural: Sequence[str], seconds: float = 1.0) -> "Vdd":
        listed = self.constraint.listed
        if order in ("preferred", "natural", "best"):
            return self._listing(in_order(listed, natural, order, seconds))
        if sorted(order) != sorted(self.columns):
            raise ValueError(f"{order!r} is not an order of the columns {', '.join(self.columns)}")
        return self._listing(listed.reordered(order))

    @property
    def columns(self) -> tuple[str, ...]:
        return self.constraint.columns

    @property
    def negative(self) -> bool:
        return self.constraint.negative

    def nodes(self, *, merged: bool = False) -> list[VddNode]:
        """Children first, the root last. Unmerged, each label is one value or one class of values."""
        return [
            VddNode(number, self.columns[column], self.space[self.columns[column]].cell(mask), lo, hi)
            for number, (column, mask, lo, hi) in enumerate(Links.of(self.constraint.listed, merged=merged).nodes, 2)
        ]

    def mdd(self) -> list[list[list[tuple[Cell, int]]]]:
        """For each column its MDD nodes, each a list of (values, index of a node of the next column)."""
        layers = zip(self.space.values(), self.constraint.listed.layers, strict=True)
        return [[[(domain.cell(mask), child) for mask, child in node] for node in layer] for domain, layer in layers]

    def size(self) -> VddSize:
        listed = self.constraint.listed
        return VddSize(
            arity=len(self.columns),
            rows=self._count(listed),
            features=sum(mask.bit_count() for mask in listed.used.values()),
            nodes=unmerged_size(listed),
            merged_nodes=len(Links.of(listed, merged=True)),
            c_tuples=listed.path_count,
        )

    def filter(self, restriction: Restriction = None) -> CTuple:
        """The filtering function: per column, the values of the allowed rows within the restriction."""
        vdd, masks = self._under(restriction)
        found = vdd.constraint.filter(masks) if all(masks.values()) else dict.fromkeys(masks, 0)
        return vdd._cells(found.values())

    def consistent(self, restriction: Restriction = None) -> bool:
        vdd, masks = self._under(restriction)
        return Links.of(vdd.constraint.allowed, merged=True).consistent(masks)

    def count(self, restriction: Restriction = None) -> Count:
        vdd, masks = self._under(restriction)
        return vdd._count(vdd.constraint.allowed.restricted(masks))

    def c_tuples(self, restriction: Restriction = None) -> Iterator[CTuple]:
        """Yield the allowed rows as disjoint c-tuples, lazily."""
        vdd, masks = self._under(restriction)
        return map(vdd._cells, vdd.constraint.allowed.restricted(masks).paths())

    def rows(self, restriction: Restriction = None) -> Iterator[dict[str, str | Decimal]]:
        """Yield the allowed rows, lazily. Raises ValueError if they are infinitely many."""
        if self.count(restriction) == math.inf:
            raise ValueError("infinitely many rows cannot be listed; use c_tuples")
        vdd, _ = self._under(restriction)
        return (row for c_tuple in vdd.c_tuples(restriction) for row in vdd._expand(list(c_tuple.items())))

    def _expand(self, cells: list[tuple[str, Cell]]) -> Iterator[dict[str, str | Decimal]]:
        if not cells:
            yield {}
            return
        name, cell = cells[0]
        for member in cell.members:
            for value in [member] if isinstance(member, str) else self.space[name].numbers_in(member):
                yield from ({name: value} | rest for rest in self._expand(cells[1:]))

    def can_prune(self, restriction: Restriction = None) -> bool:
        """False if a quick test shows that `filter` would remove nothing (Haag 2015, Corollary 4)."""
        vdd, masks = self._under(restriction)
        return vdd.constraint.can_prune(masks)

    def decomposition(self, restriction: Restriction = None) -> tuple[list[CTuple], "Vdd"]:
        """A negative table's allowed rows in k + 1 disjoint parts (Haag 2015, equations 7 and 8): k c-tuples,
        some maybe empty, for the rows with a value that it never mentions, and a positive table for the rest."""
        if not self.negative:
            raise ValueError("only a negative table has this decomposition")
        vdd, masks = self._under(restriction)
        c_tuples = [vdd._cells(row.values()) for row in vdd.constraint.outside(masks)]
        return c_tuples, Vdd(Constraint(self.constraint.name, vdd.constraint.inside.restricted(masks)), vdd.space)

    def negated(self) -> "Vdd":
        """Double negation: the same allowed rows as a table of the other sign, under today's domains."""
        return Vdd(Constraint(self.constraint.name, ~self.constraint.listed, not self.negative), self.space)

    def join(self, other: "Vdd") -> "Vdd":
        """The equi-join on all columns of the same name, which must have been declared with the same values."""
        mine, theirs = self._refined(other._classes()), other._refined(self._classes())
        for name in mine.space.keys() & theirs.space.keys():
            if set(mine.space[name].classes) != set(theirs.space[name].classes):
                raise ValueError(f"the two tables have different values for {name}")
        space = Space((dict(theirs.space) | dict(mine.space)).values())
        allowed = mine.constraint.allowed & theirs._over(space).constraint.allowed
        return Vdd(Constraint(f"{self.constraint.name} and {other.constraint.name}", allowed), space)

    def project(self, columns: Iterable[str]) -> "Vdd":
        kept = [self.space[name].name for name in columns]
        return Vdd(Constraint(self.constraint.name, self.constraint.allowed.projected(kept)), self.space)

    def add(self, c_tuple: Mapping[str, CellLike]) -> "Vdd":
        """List one more c-tuple; a column left out takes every value."""
        vdd, masks = self._under(c_tuple)
        return vdd._listing(vdd.constraint.listed | Mdd.cube(vdd.space.full, masks))

    def remove(self, c_tuple: Mapping[str, CellLike]) -> "Vdd":
        vdd, masks = self._under(c_tuple)
        return vdd._listing(vdd.constraint.listed - Mdd.cube(vdd.space.full, masks))

    def table(self, columns: Sequence[str] | None = None) -> Table:
        """The listed rows as a table of disjoint c-tuples."""
        columns = columns or self.columns
        rows = ([row[name] for name in columns] for row in map(self._cells, self.constraint.listed.paths()))
        return Table(self.constraint.name, columns, rows, negative=self.negative)

    def _count(self, mdd: Mdd) -> Count:
        return mdd.count(lambda name, mask: self.space[name].size(mask))

    def _cells(self, masks: Iterable[int]) -> CTuple:
        return {name: self.space[name].cell(mask) for name, mask in zip(self.columns, masks, strict=True)}

    def _listing(self, listed: Mdd) -> "Vdd":
        return Vdd(Constraint(self.constraint.name, listed, self.negative), self.space)

    def _classes(self) -> dict[str, list[Cell]]:
        return {name: [Cell.of(*(c for c in domain.classes if c is not None))] for name, domain in self.space.items()}

    def _under(self, restriction: Restriction) -> tuple["Vdd", dict[str, int]]:
        """This diagram with classes fine enough for the restriction, and the restriction's mask for each column."""
        cells = {self.space[name].name: as_cell(values) for name, values in (restriction or {}).items()}
        vdd = self._refined({name: [cell] for name, cell in cells.items()})
        return vdd, vdd.space.full | {name: vdd.space[name].mask(cell) for name, cell in cells.items()}

    def _refined(self, cells: Mapping[str, list[Cell]]) -> "Vdd":
        return self._over(self.space.refined((name, cells[name]) for name in cells if name in self.space))

    def _over(self, finer: Space) -> "Vdd":
        if all(finer[name] == domain for name, domain in self.space.items()):
            return self
        parents = {name: domain.parents(finer[name]) for name, domain in self.space.items()}

        def translate(name: str, mask: int) -> int:
            return bits.from_flags(bits.to_flags(mask, self.space.widths[name])[parents[name]])

        listed = self.constraint.listed.relabelled(finer.full, translate)
        return Vdd(Constraint(self.constraint.name, listed, self.negative), finer)
