"""A compiled table or rule. Negative ones follow Haag 2015, "Arc Consistency with Negative Variant Tables"."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from engine.diagrams.links import Links
from engine.diagrams.mdd import Masks, Mdd
from engine.diagrams.space import Source
from engine.domains import Domain
from engine.limits import blamed_on
from engine.support.lazy import lazy


@dataclass(unsafe_hash=True)  # it never changes, but a frozen one is slow to make
class Constraint:
    """`listed` holds the rows written down: the allowed ones or, if `negative`, the forbidden ones."""

    name: str
    listed: Mdd
    negative: bool = False
    # The position of its table or rule in the model, which several may share; `None` if it only defines a helper.
    origin: int | None = None
    # Builds `allowed` anew close to a column order, where that is cheaper than swapping columns.
    rebuilt: Callable[[Sequence[str]], Mdd] | None = field(default=None, compare=False)

    @classmethod
    def of(cls, source: Source, domains: Mapping[str, Domain], origin: int | None = None) -> "Constraint":
        with blamed_on(source.name):
            return cls(source.name, source.diagram(domains), source.negative, origin)

    @property
    def columns(self) -> tuple[str, ...]:
        return self.listed.columns

    @property
    def used(self) -> Masks:
        """For each column, the values that the listed rows mention."""
        return self.listed.used

    @property
    def edge_count(self) -> int:
        return self.listed.edge_count

    def listing(self, rows: Mdd) -> "Constraint":
        """The same table with other rows."""
        return Constraint(self.name, rows, self.negative, self.origin)

    @lazy
    def _unlisted(self) -> Mdd:
        return ~self.listed

    @property
    def allowed(self) -> Mdd:
        return self._unlisted if self.negative else self.listed

    @property
    def forbidden(self) -> Mdd:
        return self.listed if self.negative else self._unlisted

    def can_prune(self, restriction: Masks) -> bool:
        """Corollary 4: a negative table prunes nothing while two columns still have a value it never mentions."""
        return not self.negative or len(self._unmentioned(restriction)) < 2

    def filter(self, restriction: Masks) -> dict[str, int]:
        """Per column, the values that an allowed row within the restriction has. No mask given may be empty."""
        if not self.negative:
            return self._links.filter(restriction)
        given = {name: restriction[name] for name in self.columns}
        escapes = self._unmentioned(restriction)
        if len(escapes) > 1:
            return given
        found = self._links.filter(restriction)
        if not escapes:
            return found
        # Lemma 3: the unmentioned value supports all values of the other columns, so only its own can shrink.
        (name,) = escapes
        return given | {name: found[name] | given[name] & ~self.used[name]}

    def outside(self, restriction: Masks) -> list[dict[str, int]]:
        """Equation 8: k disjoint c-tuples for the rows that have a value the table never mentions."""
        row = {name: restriction[name] for name in self.columns}
        c_tuples = []
        for name, used in self.used.items():
            c_tuples.append(row | {name: row[name] & ~used})
            row[name] &= used
        return c_tuples

    @lazy
    def inside(self) -> Mdd:
        """Equation 6: the allowed rows made of mentioned values alone. Values added later do not change it."""
        return self.allowed.restricted(self.used)

    @lazy
    def _links(self) -> Links:
        return Links.of(self.inside, merged=True)

    def _unmentioned(self, restriction: Masks) -> list[str]:
        return [name for name, used in self.used.items() if restriction[name] & ~used]


class Nogood(Constraint):
    """One forbidden c-tuple. A large model has hundreds of thousands, and most are never asked for their diagram.

    `row` names each of its columns once, with a mask that is not empty. `full` has at least those columns.
    """

    negative = True

    def __init__(self, name: str, row: Sequence[tuple[str, int]], full: Masks, origin: int | None) -> None:
        self.name, self.row, self._full, self.origin = name, row, full, origin

    @lazy
    def listed(self) -> Mdd:
        return Mdd.cube({name: self._full[name] for name in self.columns}, self.used)

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.used)

    @property
    def used(self) -> Masks:
        return dict(self.row)

    @property
    def edge_count(self) -> int:
        return len(self.row)
