"""The configurator as a browser without JavaScript sees it."""

import random

from catalog.worker import importing
from configurator.pages import links
from configurator.pages.visit import Visit
from tests.configurator.pages.customer import Customer, price_on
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
    assert "Small 1 change Medium Implied Why? Large Ruled out" in text(customer.page)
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
    assert "it takes whole numbers: 148 - 205" in text(customer.do("type Height", text="300").page)
    assert "could be 1800 or 1.8" in text(customer.do("type Luggage", text="1.800").page)
    assert "Give up Frame size: M" in text(customer.do("type Height", text="200").page)
    assert (
        customer.do("cancel").do("type Height", text="170 cm").do("type Luggage", text="7,5").choices
        == "Size:M,Height:170,Luggage:7.5"
    )
    page = customer.do("type Nameplate", text="<script>, ~!").page
    assert b"<script>," not in page.content
    assert "<script>, ~! Chosen" in text(page)


def test_finishing_follows_defaults_or_price_and_defaults_block_nothing(bicycle, client):
    assert price_on(Customer(client, "/p/bicycle/").do("cheapest").page) == "€710.00"
    customer = Customer(client, "/p/bicycle/?c=Material:Carbon").do("finish")
    assert customer.page.context["complete"]
    assert "Colour:Racing green" in customer.choices
    assert "Material:Carbon" in customer.choices


def test_htmx_gets_a_fragment_and_the_url_to_push(shirt, client):
    response = client.get("/p/t-shirt/", {"do": "choose Color:Red"}, headers={"HX-Request": "true"})
    assert response.content.lstrip().startswith(b'<div id="board"')
    assert response["HX-Push-Url"] == "/p/t-shirt/?v=1&c=Color:Red"
    assert "HX-Request" in response["Vary"]
    assert "unsafe" not in response["Content-Security-Policy"]
