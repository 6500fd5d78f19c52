"""Links that customers keep."""

import random
from urllib.parse import parse_qsl, urlsplit

import pytest

from catalog.releases import publishing, versions
from catalog.worker import importing
from configurator.pages import links
from tests.configurator.pages.customer import Customer, element
from tests.helpers import configurable, file, read, text, work, xlsx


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
    publishing.publish(version, "test")
    product = versions.load(version.pk)
    choices = [product.choice(name, value) for name, value in product.model.answer().finish().items()]
    random.Random(0).shuffle(choices)
    url = links.url("/p/renault-big/", links.parameters(product, "1", choices))
    customer = Customer(client, url)
    assert (customer.link("share"), element(customer.page, "count")) == (url, "1")
    assert len(customer.do("reset").do("undo").page.redirect_chain[0][0]) < 4_000
    assert customer.link("share") == url


def test_a_product_with_more_characteristics_than_a_question_has_choices_is_finished_and_quoted(
    publish, client, monkeypatch
):
    for module in "engine.answer", "catalog.product.configurable":
        monkeypatch.setattr(f"{module}.MAX_CHOICES", 4)
    monkeypatch.setattr("configurator.pages.visit._MANY_FOR_A_LINK", 2)
    declared = [["Name", "Values"], *([name, "false; true"] for name in "ABCDEF")]
    rules = [["Rule"], ["A = true"], *([f"{name} = true -> B = true"] for name in "CDE"), ["B = true <-> F = false"]]
    publish(
        {
            "Characteristics": declared,
            "Rules": rules,
            "Values": [["Characteristic", "Value", "Price"], ["B", "true", 5]],
        }
    )
    customer = Customer(client, "/p/desk/").do("finish")
    assert customer.choices == "F:true"
    contact = {"name": "Customer", "email": "customer@example.com"}
    assert "We have your request" in text(client.post(customer.link("quote"), contact, follow=True))
