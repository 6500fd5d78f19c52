"""The configurator as a browser without JavaScript sees it."""

import random
import re

from catalog.worker import importing
from configurator.pages import links
from configurator.pages.visit import Visit
from tests.configurator.pages.customer import Customer, element, price_on
from tests.helpers import configurable, read_example, text


def test_the_list_shows_what_is_published_and_only_modelers_hear_of_megane(shirt, client, modeler):
    importing.import_file(importing.EXAMPLES / "bicycle")
    page = text(client.get("/"))
    assert "Simple T-shirt" in page
    assert "bicycle" not in page
    assert "Megane" not in page
    assert "Renault Megane" in text(modeler.get("/workbench/"))


def test_choose_change_exclude_release_and_reset(shirt, client):
    customer = Customer(client, "/p/t-shirt/").do("choose Color:Red").do("choose Size!Large")
    assert customer.page.redirect_chain == [("/p/t-shirt/?v=1&c=Color:Red,Size!Large#c0", 302)]
    assert "Small 1 change Medium Implied ? Large Ruled out" in text(customer.page)
    assert b'data-name="Color"' in customer.page.content
    assert b'data-name="Price"' not in customer.page.content
    assert customer.do("choose Color:Blue").choices == "Size!Large,Color:Blue"
    assert customer.do("allow Size:Large").choices == "Color:Blue"
    assert customer.do("release Color").choices == ""
    assert customer.do("undo").do("reset").choices == ""


def test_undo_and_redo_retrace_any_steps():
    product, rng = configurable(read_example("t-shirt")), random.Random(0)
    actions = [
        "choose Color:Red",
        "choose Color:Black",
        "choose Size!Large",
        "choose Imprint:MIB",
        "release Color",
        "finish",
        "reset",
    ]
    for _ in range(40):
        visit, history = Visit(product), [[]]

        def act(visit, action):
            visit.act(action)
            return Visit.read(product, links.parameters(product, "1", visit.choices) | visit.trail())

        for action in rng.choices(actions, k=8):
            visit = act(visit, action)
            if visit.choices != history[-1]:
                history.append(visit.choices)
        for action, expected in [*(("undo", c) for c in history[-2::-1]), *(("redo", c) for c in history[1:])]:
            visit = act(visit, action)
            assert visit.choices == expected


def test_the_reconfiguration_path_can_be_cancelled_locked_and_accepted(bicycle, client):
    customer = Customer(client, "/p/bicycle/?c=Use:Road,Material:Carbon").do("choose Rack:Rear")
    assert "Give up Material: Carbon" in text(customer.page)
    assert "The lowest price goes down by €925.00" in text(customer.page)
    assert "Carbon frames have no mounts" in text(customer.page)
    assert "no way to get it" in text(customer.do("lock Material:Carbon").page)
    assert customer.do("cancel").choices == "Use:Road,Material:Carbon"
    assert customer.do("choose Rack:Rear").accept().choices == "Use:Road,Rack:Rear"


def test_locking_a_choice_shows_the_next_best_way(bicycle, client):
    customer = Customer(client, "/p/bicycle/?c=Motor!Mid-drive,Battery:400 Wh").do("choose Speeds:14")
    first = customer.page.context["dialog"]["paths"][0].give_up
    second = customer.do(f"lock {first[0].lock}").page.context["dialog"]["paths"][0].give_up
    assert [step.title for step in first + second] == ["Battery", "Motor"]


def test_why_names_only_the_choices_that_matter(bicycle, client):
    page = Customer(client, "/p/bicycle/?c=Saddle:Sport,Material:Carbon,Brakes:Rim").do("why Rack").page
    assert page.context["dialog"]["reasons"] == ["Material: Carbon"]


def test_a_typed_number_is_checked_and_told_its_range(bicycle, client):
    customer = Customer(client, "/p/bicycle/?c=Size:M")
    assert "Possible now: 168 to 181 cm" in text(customer.page)
    assert "“300” cannot be made. We offer 148 to 205 cm." in text(customer.do("type Height", text="300").page)
    assert "“tall” is not a number." in text(customer.do("type Height", text="tall").page)
    assert "Give up Frame size: M" in text(customer.do("type Height", text="200").page)
    assert (
        customer.do("cancel").do("type Height", text="170 cm").do("type Luggage", text="7,5").choices
        == "Size:M,Height:170,Luggage:7.5"
    )
    page = customer.do("type Nameplate", text="<script>, ~!").page
    assert b"<script>," not in page.content
    assert element(page, "r7") == "Name plate <script>, ~!"


def test_finishing_follows_defaults_or_price_and_defaults_block_nothing(bicycle, client):
    assert price_on(Customer(client, "/p/bicycle/").do("cheapest").page) == "€710.00"
    customer = Customer(client, "/p/bicycle/?c=Material:Carbon").do("finish")
    assert element(customer.page, "progress") == "26 of 26 decided"
    assert "Colour:Racing green" in customer.choices
    assert "Material:Carbon" in customer.choices


def test_a_click_gets_only_what_differs_and_the_url_to_push(shirt, client):
    stamp = client.get("/p/t-shirt/").context["board"].stamp
    query = {"c": "Color:Blue", "do": "choose Color:Red", "stamp": stamp}
    response = client.get("/p/t-shirt/", query, headers={"HX-Request": "true"})
    assert re.findall(r'<li id="(v[\d-]+)" class="(\w+)"', response.content.decode()) == [
        ("v1-1", "available"),
        ("v1-2", "chosen"),
    ]
    assert response["HX-Push-Url"].startswith("/p/t-shirt/?v=1&c=Color:Red&t=")
    assert "HX-Redirect" not in response
    assert "HX-Request" in response["Vary"]
    assert "unsafe" not in response["Content-Security-Policy"]


def test_a_page_that_was_made_otherwise_is_loaded_anew(shirt, client):
    query = {"do": "choose Color:Red", "stamp": client.get("/p/t-shirt/").context["board"].stamp}
    response = client.get("/p/t-shirt/", query, headers={"HX-Request": "true", "Accept-Language": "de"})
    assert response["HX-Redirect"] == "/p/t-shirt/?v=1&c=Color:Red"


def test_on_sat_a_click_from_an_unknown_state_gets_every_value(example, client, settings):
    settings.JOIN_BUDGET = 0
    example("bicycle")
    query, click = {"c": "Size:M", "do": "choose Colour:Sky"}, {"HX-Request": "true"}
    unknown, page, known = (
        re.findall(r'<li id="v[^>]*>', client.get("/p/bicycle/", own, headers=headers).content.decode())
        for own, headers in ((query, click), ({"c": "Size:M"}, {}), (query, click))
    )
    assert len(unknown) == len(page)
    assert set() < set(unknown) - set(page) <= set(known) < set(unknown)
