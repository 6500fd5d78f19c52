"""For random products, the page, the API, the quote and its workbook agree with each other and with enumeration."""

import io
import itertools
import random
import re
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from catalog.models import Quote
from engine.compilers.join import DEFAULT_BUDGET
from tests.configurator.api.helpers import CONTACT, choices
from tests.configurator.pages.customer import Customer, price_on
from tests.helpers import text
from tests.seeds import seeds

# Under either separator, each of these has a second reading if it is written or read with the other.
NUMBERS = ["1.125", "2.125", "3.125", "1125"]


class RandomProduct:
    """Sheets, and the same product as plain Python. Every product has the variant `sure`."""

    def __init__(self, rng):
        self.rng, self.separator = rng, rng.choice(".,")
        self.values = {name: list("abc"[: rng.randint(2, 3)]) for name in "ABCD"}
        self.values |= {"Width": [str(n) for n in range(1, 6)], "Gauge": NUMBERS}
        self.hidden = rng.sample(list(self.values), rng.randint(0, 3))
        self.visible = [name for name in self.values if name not in self.hidden]
        self.defaults = {name: rng.choice(own) for name, own in self.values.items() if rng.random() < 0.5}
        self.priorities = {name: rng.randint(1, 3) for name in self.values}
        self.prices = {(n, v): self.amount() for n in "ABCD" for v in self.values[n] if rng.random() < 0.6}
        self.band = rng.randint(1, 4), self.amount()
        sure = {name: rng.choice(own) for name, own in self.values.items()}
        self.tables = []
        for _ in range(rng.randint(1, 3)):
            columns = rng.sample(list(self.values), 2)
            rows = [row for row in itertools.product(*map(self.values.get, columns)) if rng.random() < 0.6]
            self.tables.append((columns, [*rows, tuple(map(sure.get, columns))]))
        every = (dict(zip(self.values, row, strict=True)) for row in itertools.product(*self.values.values()))
        self.variants = [v for v in every if all(tuple(map(v.get, columns)) in rows for columns, rows in self.tables)]

    def amount(self):
        return Decimal(self.rng.randint(-4000, 9000)) / 100

    def written(self, value):
        return str(value).replace(".", self.separator)

    def sheets(self):
        kinds = {"Width": "integer", "Gauge": "decimal"}
        declared = [
            [
                name,
                kinds.get(name, "text"),
                "1 - 5" if name == "Width" else self.written("; ".join(own)),
                self.written(self.defaults.get(name, "")),
                self.priorities[name],
                "yes" if name in self.hidden else "no",
            ]
            for name, own in self.values.items()
        ]
        priced = [[name, value, self.written(price)] for (name, value), price in self.prices.items()]
        priced.append(["Width", f"> {self.band[0]}", self.written(self.band[1])])
        sheets = {
            "Model": [["Currency", "EUR"], ["Decimal separator", self.separator], ["Base price", 500]],
            "Characteristics": [["Name", "Type", "Values", "Default", "Priority", "Hidden"], *declared],
            "Values": [["Characteristic", "Value", "Price"], *priced],
        }
        for number, (columns, rows) in enumerate(self.tables):
            sheets[f"T{number}"] = [columns, *([self.written(value) for value in row] for row in rows)]
        return sheets

    def price(self, variant):
        band = self.band[1] if int(variant["Width"]) > self.band[0] else 0
        return 500 + band + sum(self.prices.get(item, 0) for item in variant.items())

    def quotable(self, chosen):
        """For each way to go on, the variants with the fewest missed defaults and then the lowest price."""

        def badness(variant):
            missed = [name for name in self.hidden if self.defaults.get(name, variant[name]) != variant[name]]
            return sum(map(self.priorities.get, missed)), len(missed), self.price(variant)

        ways = {}
        for variant in (variant for variant in self.variants if chosen.items() <= variant.items()):
            ways.setdefault(tuple(map(variant.get, self.visible)), []).append(variant)
        return [v for own in ways.values() for v in own if badness(v) == min(map(badness, own))]


def amounts(shown):
    return [
        Decimal(text.replace(",", "").replace("−", "-").replace("€", "")) for text in re.findall(r"−?€[\d,.]*\d", shown)
    ]


@pytest.mark.parametrize("seed", seeds(24))
def test_one_variant_and_one_price_by_every_route(seed, publish, client, ask, settings):
    settings.JOIN_BUDGET = DEFAULT_BUDGET if seed % 4 else 0
    case = RandomProduct(rng := random.Random(seed))
    product = publish(case.sheets())
    customer, chosen = Customer(client, "/p/desk/"), {}
    for name in rng.sample(case.visible, len(case.visible)):
        prices = [case.price(variant) for variant in case.quotable(chosen)]
        assert amounts(price_on(customer.page)) == sorted({min(prices), max(prices)})
        chosen[name] = rng.choice(case.quotable(chosen))[name]
        if name in ("Width", "Gauge"):
            customer.do(f"type {name}", text=chosen[name])  # in English, whatever the separator of the model
        else:
            customer.do(f"choose {name}:{chosen[name]}")
    (price,) = amounts(price_on(customer.page))
    shown, *lines = amounts(text(client.get(customer.link("quote"))))
    assert shown == sum(lines or [price]) == price

    page = client.post(customer.link("quote"), CONTACT, follow=True)
    stored = Quote.objects.get()
    assert stored.variant in case.quotable(chosen)
    assert [Decimal(stored.price), case.price(stored.variant), amounts(text(page))[0]] == [price] * 3

    for sent in chosen, stored.variant:
        question = choices(*(f"{name}|{value}" for name, value in sent.items()))
        quote = ask(product, "quotes", 200, choices=question, **CONTACT)
        assert (quote["token"], quote["variant"], quote["price"]) == (stored.token, stored.variant, stored.price)
    answer = ask(product, "configure", choices=question)
    assert (answer["status"], answer["price"]["min"], answer["price"]["max"]) == (
        "complete",
        stored.price,
        stored.price,
    )

    workbook = load_workbook(io.BytesIO(client.get(f"/q/{stored.token}/quote.xlsx").content))
    assert dict(workbook["Quote"].values)["Price"] == f"{stored.price} EUR"
    assert {name: code for *_, name, code in list(workbook["Configuration"].values)[1:]} == chosen
