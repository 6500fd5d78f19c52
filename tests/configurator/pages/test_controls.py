"""Each question gets the control that fits it, and values say what they cost."""

import itertools
import random
import re
from decimal import Decimal

import pytest

from tests.configurator.pages.customer import Customer, element, price_on
from tests.configurator.sales.test_agreement import RandomProduct, amounts
from tests.helpers import text
from tests.seeds import seeds


def control(page, number):
    return re.search(rf'id="c{number}".*?class="values (\w+)"', page.content.decode(), re.S)[1]


def test_each_question_has_its_control(bicycle, blind, client):
    page = client.get("/p/bicycle/")
    assert [control(page, number) for number in (1, 4, 5, 22)] == ["cards", "chips", "swatches", "switch"]
    assert re.search('id="t3"[^>]*inputmode="numeric"', page.content.decode())
    assert re.search('id="t24"[^>]*inputmode="decimal"', page.content.decode())
    assert not re.search("infinite|separator", text(page) + text(client.get("/")), re.I)
    assert control(client.get("/p/roller-blind/"), 7) == "ticks"


def test_a_long_list_has_what_is_possible_first(publish, client):
    publish({"Cars": [["Make", "Model"], *([f"Make {n % 10}", f"Model {n}"] for n in range(30))]})
    listed = element(client.get("/p/desk/?c=Make:Make 3"), "l1")
    assert listed.startswith("Model 3 × Model 13 × Model 23 × 27 more do not go with your choices Model 0 1 change")


def test_a_number_that_is_cut_into_many_ranges_is_one_field_with_a_track(publish, client):
    rows = [[f"{10 * n} - {10 * n + 9}", "Wood" if n < 53 else "Steel"] for n in range(106)]
    publish({"Characteristics": [["Name", "Type"], ["Width", "integer"]], "Frames": [["Width", "Frame"], *rows]})
    page = client.get("/p/desk/?c=Frame:Wood")
    assert b'id="v0-' not in page.content
    assert element(page, "i0") == "Possible now: 0 to 529. Needs a change: 530 to 1059."
    stretches = re.findall(r'<rect class="(\w+)" x="(.*?)" width="(.*?)"', page.content.decode())
    assert stretches == [("later", "50.0", "50.0"), ("now", "0.0", "50.0")]
    assert "100 to 299 Ruled out" in text(client.get("/p/desk/?c=Width!100 - 299"))


def test_a_number_between_two_steps_is_told_the_nearest(publish, client):
    publish(
        {"Characteristics": [["Name", "Type", "Values", "Step", "Unit"], ["Width", "integer", "100 - 900", 25, "mm"]]}
    )
    assert "The nearest are 125 mm and 150 mm." in text(Customer(client, "/p/desk/").do("type Width", text="130").page)


def test_unticking_keeps_a_finished_set_finished(blind, client):
    customer = Customer(client, "/p/roller-blind/?c=Accessories:Cover").do("finish")
    assert b'value="choose Accessories!Cover" role="checkbox" aria-checked="true"' in customer.page.content
    assert element(customer.do("choose Accessories!Cover").page, "progress") == "9 of 9 decided"


def test_with_price_lines_a_difference_is_what_the_click_then_costs(blind, client):
    assert element(client.get("/p/roller-blind/"), "v4-1") == "Spring surcharge €12 ×"
    start = Customer(client, "/p/roller-blind/?q=5").do("finish")
    for name, action in ("v2-0", "Cloth:Voile"), ("v2-2", "Cloth:Dim-out"), ("v7-0", "Accessories:Cover"):
        after = Customer(client, start.link("share")).do(f"choose {action}")
        (difference,), (old,), (new,) = map(
            amounts, (element(start.page, name), price_on(start.page), price_on(after.page))
        )
        assert difference == new - old != 0


def test_what_is_known_shows_before_all_is_decided(blind, client):
    customer = Customer(client, "/p/roller-blind/?c=Width:1000,Drop:1500,Control:Spring,Cloth:Voile")
    assert element(customer.page, "known") == "Area 1.5 m²"
    assert element(customer.do("choose Colour:Sand").page, "known") == "Article number RB-V2-1000x1500-S Area 1.5 m²"


def test_a_settled_price_has_its_breakdown_without_what_is_open(publish, client):
    values = [["Characteristic", "Value", "Price"], ["Top", "Glass", 40], ["Legs", "Red", 5], ["Legs", "Blue", 5]]
    publish({"Model": [["Base price", 100]], "Values": values, "T": [["Top", "Legs"], ["Glass", "*"]]})
    assert element(client.get("/p/desk/"), "bill") == "Price of one piece Base price 105.00 Top: Glass 40.00"


@pytest.mark.parametrize("seed", seeds(12))
def test_differences_are_those_of_enumeration(seed, publish, client):
    case = RandomProduct(rng := random.Random(seed))
    publish(case.sheets())
    quotable = case.quotable({})
    chosen = rng.choice(quotable)
    page = client.get("/p/desk/", {"c": ",".join(f"{name}:{chosen[name]}" for name in case.visible)})
    for name, (place, value) in itertools.chain.from_iterable(
        itertools.product([name], enumerate(case.values[name])) for name in case.visible if name in "ABCD"
    ):

        def badness(variant, name=name):
            broken = [other for other in case.visible if other != name and variant[other] != chosen[other]]
            return sum(map(case.priorities.get, broken)), len(broken)

        having = [variant for variant in quotable if variant[name] == value]
        prices = {case.price(own) - case.price(chosen) for own in having if badness(own) == min(map(badness, having))}
        shown = element(page, f"v{'ABCD'.index(name)}-{place}")
        assert amounts(shown) == ([] if prices <= {Decimal(0)} else [min(prices)])
        assert ("from" in shown) == (len(prices) > 1)


def test_a_mistake_in_a_folded_field_opens_it(publish, client):
    rows = [["Drive", "", "Hand; Motor"], ["Cable", "integer", "1 - 99", "Drive = Motor"]]
    publish({"Characteristics": [["Name", "Type", "Values", "Applies when"], *rows]})
    page = Customer(client, "/p/desk/?c=Drive:Hand").do("type Cable", text="x").page
    assert b'<details class="folded" open>' in page.content
