"""Random formulas over wide ranges, against trying every combination."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

from engine import Choice, Domain, FormulaError, Interval, Model, OverBudget, Rule, compile_model
from engine.expressions import attribute, constant, either, maximum, minimum, number, total
from tests.seeds import seeds

NUMBERS = {"x": [Fraction(n) for n in range(-9, 31)], "y": [Fraction(n, 4) for n in range(1, 60, 3)]}
WEIGHTS = {"a": Fraction(3), "b": Fraction(-7, 2), "c": Fraction(11)}
DOMAINS = [
    Domain.integer("x", Interval(-9, 30)),
    Domain.decimal("y", Interval("0.25", 15), step="0.75"),
    Domain.text("t", WEIGHTS),
]


def half_away(value):
    return math.floor(abs(value) + Fraction(1, 2)) * (1 if value > 0 else -1)


def random_expression(rng, depth):
    """An expression, and the same as a function of a variant."""
    if not depth:
        fixed = Fraction(rng.randint(-20, 20), rng.choice([1, 2, 10]))
        leaves = [(number(name), lambda v, name=name: v[name]) for name in "xxyy"]
        return rng.choice(
            [*leaves, (attribute("t", WEIGHTS), lambda v: WEIGHTS[v["t"]]), (constant(fixed), lambda v: fixed)]
        )
    (a, f), (b, g) = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    return rng.choice(
        [
            (a + b, lambda v: f(v) + g(v)),
            (a - b, lambda v: f(v) - g(v)),
            (a * b, lambda v: f(v) * g(v)),
            (either(b.equals(0), 1, a / b), lambda v: f(v) / g(v) if g(v) else Fraction(1)),
            (either(a > b, a * 2, -b), lambda v: f(v) * 2 if f(v) > g(v) else -g(v)),
            (minimum(a, b), lambda v: min(f(v), g(v))),
            (maximum(a, abs(b)), lambda v: max(f(v), abs(g(v)))),
            (a.round(-1) + b.round(), lambda v: Fraction(half_away(f(v) / 10) * 10 + half_away(g(v)))),
            (a.floor(3) - b.ceiling("0.5"), lambda v: math.floor(f(v) / 3) * 3 - Fraction(math.ceil(g(v) * 2), 2)),
        ]
    )


def test_no_number_is_a_dead_end_and_none_is_lost(budget):
    every = [dict(zip("xyt", values, strict=True)) for values in product(*NUMBERS.values(), WEIGHTS)]
    for seed in seeds(60):
        rng = random.Random(seed)
        expression, function = random_expression(rng, rng.randint(1, 3))
        expression, limit = expression + number("x") - number("x"), function(rng.choice(every))
        is_equation = seed % 4 == 0
        rule = Rule("r", expression.equals(limit) if is_equation else expression <= limit)
        model = compile_model(Model(DOMAINS, [rule]), budget=budget)
        variants = [v for v in every if (function(v) == limit if is_equation else function(v) <= limit)]
        assert model.answer().count in (len(variants), None)
        y = rng.choice(variants)["y"]
        answer = model.answer([Choice.of("y", Decimal(y.numerator) / y.denominator)])
        found = {x: changes for run, _, changes in answer.values("x") for x in NUMBERS["x"] if run.holds(x)}
        costs = {x: [int(v["y"] != y) for v in variants if v["x"] == x] for x in NUMBERS["x"]}
        assert found == {x: min(own, default=None) for x, own in costs.items()}, seed


def test_a_long_sum_is_counted_exactly():
    rng = random.Random(0)
    weights = {f"p{n}": {f"v{m}": rng.randint(1, 12) for m in range(10)} for n in range(30)}
    ways = {0: 1}
    for own in weights.values():
        ways = {s: sum(ways.get(s - w, 0) for w in own.values()) for s in range(max(ways) + 13)}
    rule = Rule("weight", total(attribute(name, own) for name, own in weights.items()) <= 190)
    model = compile_model(Model([Domain.text(name, own) for name, own in weights.items()], [rule]))
    assert model.answer().count == sum(ways[s] for s in range(191))


def test_what_cannot_be_exact_is_refused_by_name():
    sizes = [Domain.integer(name, Interval(1, 50_000)) for name in "abc"]
    with pytest.raises(OverBudget) as large:
        compile_model(Model(sizes, [Rule("volume", number("a") * number("b") * number("c") <= 10**12)]))
    with pytest.raises(FormulaError, match="needs a Step") as endless:
        compile_model(Model([Domain.decimal("d", Interval(0, 1))], [Rule("square", number("d") * number("d") <= 2)]))
    assert (large.value.source, endless.value.source) == ("volume", "square")
