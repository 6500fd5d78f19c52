"""Random workbooks with every made-to-measure feature, and what they mean by plain enumeration."""

import math
import random
from fractions import Fraction
from itertools import combinations, product

NONE = "(none)"
WEIGHTS = {"Pine": 2, "Teak": 5, "Soft": 1, "Strong": 4, "Hook": 3, "Lamp": 6}
PRICES = {"Teak": 30, "Strong": 11, "Hook": 4, "Lamp": 7}
PICKS = ("Hook", "Lamp")


def number(value):
    return 0 if value == NONE else value


def weight(value):
    return sum(map(WEIGHTS.get, value)) if isinstance(value, tuple) else WEIGHTS.get(value, 0)


def load(v):
    return Fraction(weight(v["Wood"]) * v["Width"], 10) + weight(v["Extras"]) + weight(v["Motor"])


def cents(amount):
    return Fraction(math.floor(abs(amount) * 100 + Fraction(1, 2)), 100 if amount > 0 else -100)


CONDITIONS = {
    "Width > 20": lambda v: v["Width"] > 20,
    "Wood = Teak": lambda v: v["Wood"] == "Teak",
    "Width * Shelves >= 30": lambda v: v["Width"] * number(v["Shelves"]) >= 30,
    "Shelves != (none)": lambda v: v["Shelves"] != NONE,
    "Shelves < 2": lambda v: number(v["Shelves"]) < 2,
}
ATOMS = CONDITIONS | {
    "Motor != Strong": lambda v: v["Motor"] != "Strong",
    "Motor = (none)": lambda v: v["Motor"] == NONE,
    "Extras = Hook": lambda v: "Hook" in v["Extras"],
    "Extras not in {Hook, Lamp}": lambda v: not v["Extras"],
    "count(Extras) + Shelves <= 2": lambda v: len(v["Extras"]) + number(v["Shelves"]) <= 2,
    "Load <= 12.5": lambda v: load(v) <= 12.5,
    "(Load - 4) * 2 > Width": lambda v: (load(v) - 4) * 2 > v["Width"],
    "if(Shelves > 0, Width / Shelves, 0) >= 20": lambda v: number(v["Shelves"]) and v["Width"] >= 20 * v["Shelves"],
    "Wood.Look = Dark": lambda v: v["Wood"] == "Teak",
}
# What a cell in each column may be, and the values that it holds.
CELLS = {
    "Wood": {"Pine": ["Pine"].count, "Teak": ["Teak"].count, "*": lambda x: True},
    "Motor": {"Soft": ["Soft"].count, "<> Soft": lambda x: x != "Soft", NONE: [NONE].count, "*": lambda x: True},
    "Shelves": {"1": [1].count, "0 - 2": [1, 2].count, NONE: [NONE].count, "*": lambda x: True},
    "Extras": {"Hook": ["Hook"].count, "<> Hook": ["Lamp"].count, "*": lambda x: True},
    "Width": {"<= 20": lambda x: x <= 20, "> 10": lambda x: x > 10, "*": lambda x: True},
    "Load": {"< 9": lambda x: x < 9, ">= 9": lambda x: x >= 9, "7 - 14": lambda x: 7 <= x <= 14},
}


class RandomTable:
    def __init__(self, rng, name):
        self.columns = rng.sample(list(CELLS), 2)
        self.kind = rng.choice(["allowed", "forbidden", "priced"])
        self.name = f"NOT {name}" if self.kind == "forbidden" else name
        height = 1 if self.kind == "forbidden" else rng.randint(2, 5)
        self.rows = [[rng.choice(list(CELLS[column])) for column in self.columns] for _ in range(height)]
        self.amounts = [rng.choice([5, 5, 5, 8]) for _ in self.rows]
        self.condition = rng.choice([None, None, *list(ATOMS)[rng.randrange(len(ATOMS)) :][:1]])

    def sheet(self):
        if self.kind != "priced":
            return [self.columns, *self.rows]
        return [[*self.columns, "[Price]"], *([*row, a] for row, a in zip(self.rows, self.amounts, strict=True))]

    def matches(self, v):
        """For each time that it binds, the amounts of the matching rows."""
        values = [v[column] if column != "Load" else load(v) for column in self.columns]
        unbound = any(x == NONE and all(row[j] != NONE for row in self.rows) for j, x in enumerate(values))
        if unbound or (self.condition and not ATOMS[self.condition](v)):
            return []
        return [
            {a for row, a in zip(self.rows, self.amounts, strict=True) if self._holds(row, own)}
            for own in product(*(x if isinstance(x, tuple) else [x] for x in values))
        ]

    def _holds(self, row, values):
        return all(CELLS[column][cell](x) for column, cell, x in zip(self.columns, row, values, strict=True))

    def allows(self, v):
        return all(bool(amounts) != (self.kind == "forbidden") for amounts in self.matches(v))


class RandomProduct:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.motor_when, self.motor_optional = rng.choice(list(CONDITIONS)), rng.random() < 0.4
        self.extras_when, self.picks = rng.choice([None, *CONDITIONS]), rng.choice(["yes", "1", "1 - 2", "0 - 1"])
        self.rules = [rng.sample(list(ATOMS), 2) for _ in range(rng.randint(0, 2))]
        self.tables = [RandomTable(rng, f"T{n}") for n in range(rng.randint(0, 2))]
        self.has_lines = rng.random() < 0.5
        self.values = {
            "Wood": ["Pine", "Teak"],
            "Width": [10, 15, 20, 25, 30],
            "Shelves": [1, 2, NONE],
            "Motor": ["Soft", "Strong", NONE],
            "Extras": [own for size in range(3) for own in combinations(PICKS, size)],
        }
        every = (dict(zip(self.values, own, strict=True)) for own in product(*self.values.values()))
        self.variants = [v for v in every if self._is_valid(v)]

    def _is_valid(self, v):
        applies = CONDITIONS[self.motor_when](v)
        if (v["Motor"] != NONE) != applies and not (applies and self.motor_optional):
            return False
        counts = {"yes": (0, 1, 2), "1": (1,), "1 - 2": (1, 2), "0 - 1": (0, 1)}[self.picks]
        if len(v["Extras"]) not in (counts if not self.extras_when or CONDITIONS[self.extras_when](v) else (0,)):
            return False
        return all(not ATOMS[a](v) or ATOMS[b](v) for a, b in self.rules) and all(t.allows(v) for t in self.tables)

    @property
    def has_price_conflict(self):
        priced = [table for table in self.tables if table.kind == "priced"]
        return any(len(amounts) > 1 for table in priced for v in self.variants for amounts in table.matches(v))

    def price(self, v, quantity):
        price = 100 + sum(PRICES.get(value, 0) for value in (v["Wood"], v["Motor"], *v["Extras"]))
        price += sum(min(amounts) for t in self.tables if t.kind == "priced" for amounts in t.matches(v))
        if self.has_lines:
            price += cents(load(v) / 3) if "Hook" in v["Extras"] else 0
            price += cents(-price * Fraction(1, 8)) if quantity >= 5 else 0
        return price

    def sheets(self):
        sheets = {
            "Model": [
                ["Base price", 100],
                ["Article number", "{Wood.Look}-{Width}/{Extras}"],
                *([f"Table applies when: {t.name}", t.condition] for t in self.tables if t.condition),
            ],
            "Characteristics": [
                ["Name", "Type", "Values", "Step", "Optional", "Applies when", "Multiple", "Formula"],
                ["Wood", "", "Pine; Teak"],
                ["Width", "integer", "10 - 34", 5],
                ["Shelves", "integer", "1 - 2", "", "yes"],
                ["Motor", "", "Soft; Strong", "", "yes" if self.motor_optional else "", self.motor_when],
                ["Extras", "", "Hook; Lamp", "", "", self.extras_when, self.picks],
                ["Load", "", "", "", "", "", "", "Wood.Weight * Width / 10 + Extras.Weight + Motor.Weight"],
            ],
            "Values": [
                ["Characteristic", "Value", "Price", "Weight", "Look"],
                ["Wood", "Pine", None, 2, "Light"],
                ["Wood", "Teak", 30, 5, "Dark"],
                *(["Motor", value, PRICES.get(value), WEIGHTS[value]] for value in ("Soft", "Strong")),
                *(["Extras", value, PRICES[value], WEIGHTS[value]] for value in PICKS),
            ],
            "Rules": [["Rule"], *([f"if {a} then {b}"] for a, b in self.rules)],
            "Items": [
                ["Item", "Quantity", "Extras", "Load"],
                ["Board", "Width * Shelves"],
                ["Brace", 2, "Lamp", "> 12"],
            ],
        }
        if self.has_lines:
            lines = [["Load / 3", "Extras = Hook"], ["-Subtotal * 12.5%", "Quantity >= 5"]]
            sheets["Pricing"] = [["Amount", "When"], *lines]
        return sheets | {table.name: table.sheet() for table in self.tables}

    def options(self):
        """Each characteristic and value that a choice can name."""
        return [(name, value) for name, own in self.values.items() for value in (PICKS if name == "Extras" else own)]

    def choices(self):
        """At most one on each characteristic, or on each value of the multiple one."""
        drawn = self.rng.choices(self.options(), k=self.rng.randint(0, 4))
        distinct = {question(name, value): (name, value, self.rng.random() < 0.25) for name, value in drawn}
        return list(distinct.values())


def question(name, value):
    return value if name == "Extras" else name


def keeps(v, choice):
    name, value, exclude = choice
    return (value in v[name] if name == "Extras" else v[name] == value) != exclude
