"""Seeded random models, and what plain enumeration says about them."""

import random
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial, reduce
from itertools import combinations, product, starmap
from operator import or_

from engine import ANY, Cell, Choice, Domain, Interval, Is, Model, Prices, Rule, Table
from engine.rules import Compound


def holds(cell, value):
    inside = any(m == value if isinstance(m, str) else m.holds(value) for m in cell.members)
    return inside != cell.negated


def random_cell(rng, values):
    kind = rng.random()
    if kind < 0.15:
        return ANY
    if isinstance(values[0], Decimal) and kind < 0.6:
        low = rng.choice(values)
        return Cell.of(Interval(low - 1, low + rng.randint(1, 3), low_open=True, high_open=rng.random() < 0.5))
    cell = Cell.of(*rng.sample(values, 1 if kind < 0.7 else rng.randint(1, len(values))))
    return ~cell if rng.random() < 0.15 else cell


def random_values(rng, count):
    return {
        f"c{i}": [Decimal(n) for n in range(rng.randint(2, 6))]
        if rng.random() < 0.3
        else list("abcd"[: rng.randint(1, 4)])
        for i in range(count)
    }


def domains_of(values):
    return [
        Domain.text(name, own) if isinstance(own[0], str) else Domain.integer(name, Interval(own[0], own[-1]))
        for name, own in values.items()
    ]


def random_table(rng, values, name="table", negative=None):
    columns = rng.sample(list(values), rng.randint(1, min(4, len(values))))
    negative = rng.random() < 0.4 if negative is None else negative
    height = rng.randint(0, 2) if negative else rng.randint(2, 9)
    rows = [[random_cell(rng, values[column]) for column in columns] for _ in range(height)]
    return Table(name, columns, rows, negative=negative)


def matches(table, variant):
    return any(all(holds(cell, variant[name]) for name, cell in zip(table.columns, row, strict=True)) for row in table)


def random_formula(rng, values, depth):
    """Return a formula and the same as a Python predicate."""
    if depth == 0 or rng.random() < 0.2:
        name = rng.choice(list(values))
        cell = random_cell(rng, values[name])
        return Is(name, cell), lambda v: holds(cell, v[name])
    (a, p), (b, q) = random_formula(rng, values, depth - 1), random_formula(rng, values, depth - 1)
    return rng.choice(
        [
            (~a, lambda v: not p(v)),
            (a & b, lambda v: p(v) and q(v)),
            (a | b, lambda v: p(v) or q(v)),
            (a.implies(b), lambda v: not p(v) or q(v)),
            (a.iff(b), lambda v: p(v) == q(v)),
        ]
    )


def all_rows(values):
    return [dict(zip(values, row, strict=True)) for row in product(*values.values())]


def accepts(choice, variant):
    return holds(choice.cell, variant[choice.characteristic]) != choice.exclude


def plain(member):
    return member if isinstance(member, str) else member.low


@dataclass
class Sample:
    rng: random.Random
    values: dict
    model: Model
    predicates: list
    variants: list

    def solutions(self, indices):
        return [row for row in all_rows(self.values) if all(self.predicates[i](row) for i in indices)]

    def choice(self):
        name = self.rng.choice(list(self.values))
        own = self.values[name]
        cell = Cell.of(self.rng.choice(own)) if self.rng.random() < 0.8 else random_cell(self.rng, own)
        return Choice(name, cell, self.rng.random() < 0.25, self.rng.choice([0, 1, 1, 1, 2, 5]))

    def choices(self):
        return list(dict.fromkeys(self.choice() for _ in range(self.rng.randint(0, 7))))

    def price(self, variant):
        prices = self.model.prices
        extras = (a for name, own in prices.amounts.items() for cell, a in own if holds(cell, variant[name]))
        return prices.base + sum(extras)


def sample(seed, values=None):
    rng = random.Random(seed)
    values = values or random_values(rng, rng.randint(1, 6))
    constraints, predicates = [], []
    for index in range(rng.randint(0, 5)):
        if rng.random() < 0.3:
            formula, predicate = random_formula(rng, values, 3)
            constraints.append(Rule(f"r{index}", formula))
            predicates.append(predicate)
        else:
            table = random_table(rng, values, f"t{index}")
            constraints.append(table)
            predicates.append(lambda v, table=table: matches(table, v) != table.negative)
    amounts = {
        name: [(random_cell(rng, own), Decimal(rng.randint(-500, 3000)) / 100) for _ in range(rng.randint(0, 2))]
        for name, own in values.items()
    }
    result = Sample(
        rng, values, Model(domains_of(values), constraints, Prices(Decimal("9.99"), amounts)), predicates, []
    )
    result.variants = result.solutions(range(len(predicates)))
    return result


def random_clauses(rng, names):
    """As a feature model gives them: groups of alternatives, equivalences, fixed values, and some at random."""
    clauses = []
    for _ in range(rng.randint(1, 2)):
        parent, *group = rng.sample(names, rng.randint(4, 5))
        clauses += [[(a, "no"), (b, "no")] for a, b in combinations(group, 2)]
        if rng.random() < 0.7:
            clauses += [[(parent, "no"), *((own, "yes") for own in group)]]
            clauses += [[(parent, "yes"), (own, "no")] for own in group]
    for _ in range(rng.randint(0, 3)):
        (a, b), (same, other) = rng.sample(names, 2), rng.sample(["no", "yes"], 2)
        clauses += [[(a, "no"), (b, same)], [(a, "yes"), (b, other)]]
    for _ in range(rng.randint(0, 3)):
        clauses.append([(name, rng.choice(["no", "yes"])) for name in rng.sample(names, rng.randint(1, 3))])
    return rng.sample(clauses, len(clauses))


def feature_sample(seed, size=7):
    rng = random.Random(seed)
    values = {f"f{i}": ["no", "yes"] for i in range(size)}
    clauses = random_clauses(rng, list(values))
    # A file's reader shares its tests and gives flat disjunctions; `|` nests them.
    test, either = (cache(Is), partial(Compound, "or")) if seed % 2 else (Is, partial(reduce, or_))
    rules = [Rule(f"r{i}", either(tuple(starmap(test, own)))) for i, own in enumerate(clauses)]
    predicates = [lambda v, own=own: any(v[name] == value for name, value in own) for own in clauses]
    amounts = {name: [(Cell.of("yes"), Decimal(rng.randint(-5, 30)))] for name in values}
    result = Sample(rng, values, Model(domains_of(values), rules, Prices(Decimal(1), amounts)), predicates, [])
    result.variants = result.solutions(range(len(predicates)))
    return result
