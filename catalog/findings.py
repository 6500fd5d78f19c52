"""The checks that run on every compile, in a modeler's words. An error blocks publishing."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from catalog.compiling import Progress, quietly
from catalog.configurable import Configurable, spell, spell_count
from engine.cells import Member
from engine.checks import Checks
from engine.choices import Choice
from engine.column_order import Order
from engine.constraints import Constraint
from engine.domains import Count
from engine.items import Items
from engine.lazy import lazy
from engine.limits import OutOfTime, OverBudget, time_limit
from engine.space import Assignment
from engine.vdd import Vdd

Finding = dict[str, Any]

SECONDS_PER_CHECK = 60
MAX_OF_A_KIND = 1_000
_MAX_IN_EXAMPLE = 120


def report(product: Configurable, order: Order = "preferred", progress: Progress = quietly) -> dict[str, Any]:
    """Everything that `check_model --json` prints. The product must have its tables."""
    progress("Measuring the tables", 0.6)
    model = product.model
    tables = [
        _measures(Vdd(constraint, model.space), table.columns, len(table), order)
        for table, constraint in zip(product.definition.tables, model.constraints, strict=False)
    ]
    return {
        "count": spell_count(model.answer().count),
        "engine": model.engine,
        "engine_reason": model.fallback_reason,
        "characteristics": len(model.space),
        "rules": len(product.definition.rules),
        "tables": tables,
        "findings": _Review(product).run(progress),
    }


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding["severity"] == "error" for finding in findings)


def _measures(vdd: Vdd, columns: tuple[str, ...], written: int, order: Order) -> dict[str, Any]:
    try:
        vdd = vdd.ordered(order, columns)
    except OverBudget:
        order = "preferred"
    size = vdd.size()
    rows = size.rows if isinstance(size.rows, int) and size.rows < 10**1000 else spell_count(size.rows)
    extra = {"rows": rows, "written_rows": written, "negative": vdd.negative, "order": order, "columns": vdd.columns}
    return {"name": vdd.constraint.name} | size._asdict() | extra


def _listing(words: Iterable[str], most: int = 12) -> str:
    listed = list(words)
    shown = listed[:most] + [f"{len(listed) - most:,} more"] * (len(listed) > most)
    return " and ".join([", ".join(shown[:-1]), shown[-1]] if len(shown) > 1 else shown)


class _Review:
    def __init__(self, product: Configurable) -> None:
        self.product, self.model, self.definition = product, product.model, product.definition
        self.checks = Checks(product.model)

    def run(self, progress: Progress) -> list[Finding]:
        findings = self._guarded("that there is a variant", "error", self._no_variant)
        steps: list[tuple[str, str, Callable[[], Iterator[Finding]]]] = [
            ("the references", "error", self._references),
            ("the sets of items", "error", self._item_sets),
            ("for dead values", "warning", self._dead_values),
            ("for constant characteristics", "warning", self._constants),
            ("for unused rows", "warning", self._unused_rows),
            ("for redundant tables and rules", "warning", self._redundant),
            ("for unused items", "warning", self._unused_items),
            ("for tables that would be smaller as negative ones", "info", self._smaller_negated),
        ]
        for index, (what, severity, check) in enumerate([] if findings else steps):
            progress(f"Checking {what}", 0.65 + 0.35 * index / len(steps))
            findings += self._guarded(what, severity, check)
        return findings

    @staticmethod
    def _guarded(what: str, severity: str, check: Callable[[], Iterator[Finding]]) -> list[Finding]:
        """A check that cannot finish says so at its own severity, so an unproven model is not published."""
        found: list[Finding] = []
        try:
            with time_limit(SECONDS_PER_CHECK):
                found += islice(check(), MAX_OF_A_KIND)
            if len(found) < MAX_OF_A_KIND:
                return found
            cause = f"it stopped after {MAX_OF_A_KIND:,} findings"
        except (OutOfTime, OverBudget) as error:
            cause = str(error)
        return [
            *found,
            {"kind": "unfinished", "severity": severity, "message": f"Checking {what} did not finish: {cause}."},
        ]

    def _blame(self, indices: list[int]) -> tuple[list[str], str]:
        names = [self.model.constraints[index].name for index in indices]
        return names, _listing(f"“{name}”" for name in names) + (" together rule" if len(names) > 1 else " rules")

    def _example(self, variant: Mapping[str, Member], relevant: Iterable[str]) -> dict[str, str]:
        names = variant if len(variant) <= _MAX_IN_EXAMPLE else dict.fromkeys(relevant)
        return {name: spell(variant[name]) for name in names}

    def _no_variant(self) -> Iterator[Finding]:
        if not self.model.backend.feasible({}):
            tables, blame = self._blame(self.checks.killers({}))
            message = f"The product has no variant at all: {blame} out every one."
            yield {"kind": "no-variant", "severity": "error", "message": message, "tables": tables}

    def _references(self) -> Iterator[Finding]:
        for reference in self.definition.references:
            choices = [Choice(name, cell) for name, cell in reference.cells.items()]
            variant = self.model.answer(choices).finish()
            finding: Finding = {"kind": "reference", "severity": "error", "reference": reference.name}
            if reference.valid and variant is None:
                tables, blame = self._blame(self.model.responsible(choices))
                clash = _listing(
                    f"{choice.characteristic} = {self.product.spell_choice(choice)}"
                    for choice in self.model.conflict(choices)
                )
                message = f"The reference “{reference.name}” must be valid, but {blame} out {clash}."
                yield finding | {"message": message, "tables": tables}
            elif not reference.valid and variant is not None:
                message = f"The reference “{reference.name}” must be invalid, but a variant matches it."
                yield finding | {"message": message, "example": self._example(variant, reference.cells)}

    @lazy
    def _items(self) -> Items:
        return Items(self.model, self.definition.item_tables())

    def _item_sets(self) -> Iterator[Finding]:
        sets = defaultdict(list)
        for item in self.definition.items:
            if item.set:
                sets[item.set].append(item.name)
        for name, items in sets.items():

            def finding(problem: str, found: Assignment, name: str = name, items: list[str] = items) -> Finding:
                relevant = (column for item in items for column in self._items.diagrams[item].columns)
                example = self._example(self.model.space.example(found), relevant)
                message = f"Some variants get {problem} of the set “{name}”."
                return {"kind": "item-set", "severity": "error", "message": message, "set": name, "example": example}

            if found := self._items.find(unused=items):
                yield finding("no item", found)
            if overlap := self._items.overlap(items):
                yield finding(f"two items, “{overlap[0][0]}” and “{overlap[0][1]}”,", overlap[1])

    def _dead_values(self) -> Iterator[Finding]:
        for name, index in self.checks.dead_values():
            value = spell(self.model.space[name].classes[index])
            tables, blame = self._blame(self.checks.killers({name: 1 << index}))
            message = f"No variant has {name} = {value}: {blame} it out."
            details = {"characteristic": name, "value": value, "tables": tables}
            yield {"kind": "dead-value", "severity": "warning", "message": message} | details

    def _constants(self) -> Iterator[Finding]:
        for name, domain in self.model.space.items():
            if domain.size(possible := self.model.possible(name)) == 1:
                value = spell(domain.cell(possible).members[0])
                message = f"{name} is {value} in every variant, so there is nothing to choose."
                yield {"kind": "constant", "severity": "warning", "message": message, "characteristic": name}

    def _unused_rows(self) -> Iterator[Finding]:
        for table in self.definition.tables:
            if not table.negative and (rows := self.checks.unused_rows(table)):
                first = zip(table.columns, table.row(rows[0]), strict=True)
                cells = ", ".join(f"{name} = {self.product.vocabulary[name].write(cell)[:60]}" for name, cell in first)
                which = f"row {rows[0] + 1}" if len(rows) == 1 else f"rows {_listing(str(row + 1) for row in rows)}"
                message = f"No variant uses {which} of “{table.name}”, counted under its header. The first: {cells}."
                details = {"tables": [table.name], "rows": [row + 1 for row in rows[:100]], "count": len(rows)}
                yield {"kind": "unused-rows", "severity": "warning", "message": message} | details

    def _redundant(self) -> Iterator[Finding]:
        for index in self.checks.redundant():
            name = self.model.constraints[index].name
            message = f"“{name}” is redundant: it rules out nothing that the others allow."
            yield {"kind": "redundant", "severity": "warning", "message": message, "tables": [name]}

    def _unused_items(self) -> Iterator[Finding]:
        for item in self.definition.items:
            if not self._items.find([item.name]):
                message = f"No variant uses the item “{item.name}”."
                yield {"kind": "unused-item", "severity": "warning", "message": message, "item": item.name}

    def _smaller_negated(self) -> Iterator[Finding]:
        for constraint in self.model.constraints[: len(self.definition.tables)]:
            if not constraint.negative:
                now, then = self._size(constraint), self._size(Constraint("", constraint.forbidden, True))
                if 0 < then[0] <= now[0] and then[1] < now[1]:
                    sizes = [f"{spell_count(rows)} rows in {c_tuples:,} c-tuples" for c_tuples, rows in (then, now)]
                    message = f"“{constraint.name}” would be smaller as a negative table: {sizes[0]}, not {sizes[1]}."
                    yield {
                        "kind": "smaller-negated",
                        "severity": "info",
                        "message": message,
                        "tables": [constraint.name],
                    }

    def _size(self, constraint: Constraint) -> tuple[int, Count]:
        listed = constraint.listed
        return listed.path_count, listed.count(lambda name, mask: self.model.space[name].size(mask))
