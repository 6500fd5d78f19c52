"""The configurator as a browser without JavaScript sees it."""

import random
import re
from html import unescape
from urllib.parse import parse_qsl, urlsplit

import pytest

from catalog import importing, versions
from configurator import links
from configurator.visit import Visit
from tests.helpers import configurable, file, read, read_example, text, work, xlsx


class Customer:
    def __init__(self, client, url):
        self.client, self.path = client, urlsplit(url).path
        self.page = client.get(url)

    def do(self, action, **more):
        query = self.hidden_fields | {"do": action} | more
        self.page = self.client.get(self.path, query, follow=True)
        assert self.page.status_code == 200
        return self

    def accept(self):
        return self.do(unescape(re.search('value="(accept [^"]*)"', self.page.content.decode())[1]))

    @property
    def hidden_fields(self):
        fields = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', self.page.content.decode())
        return {name: unescape(value) for name, value in fields}

    @property
    def choices(self):
        return self.hidden_fields.get("c", "")


def test_the_list_shows_what_is_published_and_says_that_megane_is_absent(shirt, client):
    importing.import_file(importing.EXAMPLES / "bicycle")
    page = text(client.get("/"))
    assert "Simple T-shirt" in page
    assert "bicycle" not in page
    assert "Renault Megane Not loaded" in page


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
            history += [visit.choices] * (visit.choices != history[-1])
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
    assert Customer(client, "/p/bicycle/").do("cheapest").page.context["price"] == "€710.00"
    customer = Customer(client, "/p/bicycle/?c=Material:Carbon").do("finish")
    assert customer.page.context["complete"]
    assert "Colour:Racing green" in customer.choices
    assert "Material:Carbon" in customer.choices


def test_a_link_with_conflicting_choices_offers_repairs(shirt, client):
    customer = Customer(client, "/p/t-shirt/?c=Color:Red,Imprint:MIB")
    assert "These choices conflict" in text(customer.page)
    assert customer.accept().choices == "Imprint:MIB"


@pytest.mark.parametrize(
    "query",
    [
        "c=Color",
        "c=Color:Teal",
        "c=a~",
        "v=1&z=x",
        "z=" + links.pack([]),
        "t=" + links.pack(5),
        "do=fly",
        "do=accept%20x",
        "want=Color:Red,Size:Small",
        "c=%00",
    ]
    + [f"v=1&z={links.pack(data)}" for data in (5, [[99, 0]], [[0, 99]], [[0, None]], [["a", 0]], [[0.5, 0]])]
    + [f"do=undo&t={links.pack([[7], []])}"],
)
def test_a_damaged_link_is_refused_politely(shirt, client, query):
    assert client.get(f"/p/t-shirt/?{query}").status_code == 400


def test_htmx_gets_a_fragment_and_the_url_to_push(shirt, client):
    response = client.get("/p/t-shirt/", {"do": "choose Color:Red"}, headers={"HX-Request": "true"})
    assert response.content.startswith(b'<div id="board"')
    assert response["HX-Push-Url"] == "/p/t-shirt/?v=1&c=Color:Red"
    assert "HX-Request" in response["Vary"]
    assert "unsafe" not in response["Content-Security-Policy"]


def test_an_old_link_opens_on_its_version_and_offers_the_move(shirt, client, modeler):
    rows = [["Color", "Size", "Imprint"], ["Red", "Small", "STW"], ["Blue", "Medium", "MIB"]]
    modeler.post("/workbench/t-shirt/", {"file": file("m.xlsx", xlsx({"T": rows}))})
    work()
    modeler.post("/workbench/t-shirt/versions/2/publish/")
    page = client.get("/p/t-shirt/?v=1&c=Color:Red,Size:Medium,Imprint:STW,Fabric:Cotton")
    assert "version 1, which is no longer on sale" in text(page)
    assert "no longer has Fabric: Cotton" in text(page)
    assert [path.action for path in page.context["move"]["paths"]] == ["/p/t-shirt/?v=2&c=Color:Red,Imprint:STW"]


def test_awkward_names_survive_both_forms_of_link():
    product = configurable(read({"T": [["a:b,c", "~!"], ['"x,y"', '"1:2; ~"']]}))
    choices = [product.choice("a:b,c", "x,y"), product.choice("~!", "1:2; ~", True)]
    for query in (
        links.parameters(product, "1", choices),
        {"v": "1", "z": links.pack(links.by_position(product, choices))},
    ):
        assert links.choices_in(product, dict(parse_qsl(urlsplit(links.url("/", query)).query))) == choices


def test_a_fully_chosen_renault_big_fits_in_a_url(shared, db, client):
    version, _ = importing.import_file(shared / "models/renault-big.xml")
    versions.publish(version, "test")
    product = versions.load(version.pk)
    choices = [product.choice(name, value) for name, value in product.model.answer().finish().items()]
    random.Random(0).shuffle(choices)
    url = links.url("/p/renault-big/", links.parameters(product, "1", choices))
    customer = Customer(client, url)
    assert (customer.page.context["visit"].choices, customer.page.context["count"]) == (choices, "1")
    assert len(customer.do("reset").do("undo").page.redirect_chain[0][0]) < 4_000
    assert customer.page.context["visit"].choices == choices
