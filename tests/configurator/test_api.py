import io

import pytest
from openpyxl import load_workbook

from catalog.models import Quote
from configurator import schemas, throttle
from tests.helpers import file, text, work, xlsx

CONTACT = {"name": "=Customer <b>", "email": "customer@example.com"}


def choices(*written):
    return [
        {"characteristic": name, "value": value} | ({"exclude": True} if exclude else {})
        for name, value, *exclude in (entry.split("|") for entry in written)
    ]


@pytest.fixture
def ask(client):
    def post(product, route, status=200, **body):
        response = client.post(f"/api/v1/products/{product.slug}/{route}", body, "application/json")
        assert response.status_code == status, response.content
        return response.json()

    return post


def states(answer, name):
    (own,) = [c for c in answer["characteristics"] if c["name"] == name]
    return {value["value"]: (value["state"], value["changes"]) for value in own["values"]}


def test_configure(shirt, ask):
    answer = ask(shirt, "configure", choices=choices("Color|Red", "Size|Large|x"))
    schemas.Answer.model_validate(answer)
    assert (answer["version"], answer["status"], answer["count"]) == (1, "complete", "1")
    assert answer["price"] == {"min": "9.99", "max": "9.99", "currency": "USD"}
    assert states(answer, "Imprint") == {"MIB": ("blocked", 1), "STW": ("implied", 0)}
    assert states(answer, "Size") == {"Small": ("blocked", 1), "Medium": ("implied", 0), "Large": ("excluded", 0)}
    assert states(answer, "Color")["Blue"] == ("available", 0)
    assert states(answer, "Price") == {"9.99": ("implied", 0)}


def test_a_conflict_comes_with_its_repairs(shirt, ask):
    answer = ask(shirt, "configure", choices=choices("Color|Red", "Imprint|MIB"))
    assert (answer["status"], answer["count"], answer["price"]) == ("conflict", "0", None)
    assert [repair["give_up"] for repair in answer["repairs"]] == [choices("Color|Red"), choices("Imprint|MIB")]


def test_repairs(shirt, ask):
    answer = ask(shirt, "repairs", choices=choices("Color|Red", "Size|Large|x"), want=choices("Imprint|MIB")[0])
    assert answer["repairs"] == [
        {
            "give_up": choices("Color|Red"),
            "choices": choices("Size|Large|x", "Imprint|MIB"),
            "changes": [{"characteristic": "Color", "from": "Red", "to": "Black"}],
        }
    ]
    assert not answer["more"]
    assert answer["because"][0]["table"] == "Shirts"
    assert "printed in white" in answer["because"][0]["message"]


def test_priorities_limits_and_locks(bicycle, ask):
    question = {"choices": choices("Use|Gravel", "TyreWidth|50"), "want": choices("Mudguards|Yes")[0]}
    assert ask(bicycle, "repairs", **question)["repairs"][0]["give_up"] == choices("TyreWidth|50")
    assert ask(bicycle, "repairs", **question, locked=choices("TyreWidth|50"))["repairs"] == []
    question = {"choices": choices("Height|150", "Wheels|650B"), "want": choices("Size|XL")[0], "limit": 1}
    assert len(ask(bicycle, "repairs", **question)["repairs"][0]["give_up"]) == 2
    question = {
        "choices": choices("Battery|400 Wh", "Display|Colour|x", "Speeds|14"),
        "want": choices("Motor|Rear hub")[0],
    }
    assert ask(bicycle, "repairs", **question)["repairs"][0]["give_up"] == choices("Speeds|14")


def test_numbers_ranges_sets_and_free_text_in_choices(bicycle, ask):
    answer = ask(
        bicycle,
        "configure",
        choices=choices("Luggage|22.501", "Height|150 - 157", "Nameplate|a; *", "Use|City; Touring"),
    )
    assert states(answer, "Luggage")["22.501"] == ("chosen", 0)
    assert states(answer, "Rack")["Front and rear"] == ("implied", 0)
    assert states(answer, "Size")["XS"] == ("implied", 0)
    assert states(answer, "Nameplate") == {"None": ("available", 0), "a; *": ("chosen", 0), "*": ("available", 0)}
    assert states(answer, "Use")["Road"][0] == "excluded"
    assert ask(bicycle, "configure")["count"] == "infinite"
    for value in states(answer, "Luggage"):
        assert states(ask(bicycle, "configure", choices=choices(f"Luggage|{value}")), "Luggage")[value][0] == "chosen"


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({"choices": choices("Color|x")}, "“Color”; did you mean “Colour”"),
        ({"choices": choices("Colour|Teal")}, "Colour has no value “Teal”"),
        ({"choices": choices("Colour|")}, "Colour has no value"),
        ({"choices": choices("Height|300")}, "148 - 205"),
        ({"choices": choices("Height|170.5")}, "whole numbers"),
        ({"choices": choices("Height|<> 170.5; tall")}, "Height: “tall”"),
        ({"choices": choices("Nameplate|a\0b")}, "control character"),
        ({"choices": choices("Nameplate|" + "a" * 201)}, "longer than 200"),
        ({"choices": [{"characteristic": "Use", "value": 1}]}, "choices.0.value"),
        ({"choices": [{"characteristic": "Use", "value": "Road", "exlude": True}]}, "exlude"),
        ({"choices": choices("Use|Road") * 9000}, "at most 8190"),
    ],
)
def test_a_bad_question_is_a_422_that_names_the_cause(bicycle, ask, body, named):
    assert named in ask(bicycle, "configure", 422, **body)["error"]


def test_other_errors_are_json_too(shirt, ask, client):
    url = "/api/v1/products/t-shirt/configure"
    assert "error" in ask(shirt, "configure", 404, version=7)
    assert "error" in ask(shirt, "configure", 404, version=10**30)
    for body, status in ("{", 400), ("[]", 422), ("x" * 2_100_000, 413):
        response = client.post(url, body, "application/json")
        assert (response.status_code, set(response.json())) == (status, {"error"})


def test_a_question_past_its_time_limit_says_so(example, ask, settings):
    settings.JOIN_BUDGET = 0
    product = example("t-shirt")
    assert ask(product, "configure")["count"] is None
    settings.QUESTION_SECONDS = -1
    assert "time allowed" in ask(product, "configure", 503)["error"]


def test_a_quote_is_checked_stored_once_and_downloadable(shirt, ask, client):
    complete = choices("Color|Red", "Size|Large")
    assert "Size must be decided" in ask(shirt, "quotes", 422, choices=complete[:1], **CONTACT)["error"]
    assert "conflict" in ask(shirt, "quotes", 422, choices=[*complete, *choices("Imprint|MIB")], **CONTACT)["error"]
    assert "email" in ask(shirt, "quotes", 422, choices=complete, name="x", email="x")["error"]
    quote = ask(shirt, "quotes", 201, choices=complete, **CONTACT)
    assert ask(shirt, "quotes", 200, choices=complete[::-1], **CONTACT) == quote
    assert client.get(f"/api/v1/quotes/{quote['token']}").json() == quote
    assert (Quote.objects.count(), quote["price"], quote["variant"]["Imprint"]) == (1, "9.99", "STW")
    page = client.get(quote["url"])
    assert b"Customer &lt;b&gt;" in page.content
    assert "Save the Whales" in text(page)
    cell = load_workbook(io.BytesIO(client.get(quote["url"] + "quote.xlsx").content))["Quote"]["B5"]
    assert (cell.value, cell.data_type) == ("=Customer <b>", "s")
    assert client.get("/q/guess/").status_code == 404


def test_a_complete_configuration_has_its_bill_of_materials(bicycle, ask, client):
    link = client.get("/p/bicycle/", {"c": "Luggage:30,Nameplate:Hello", "do": "finish"}, follow=True)
    visit = link.context["visit"]
    complete = [{"characteristic": c.characteristic, "value": visit.product.spell_choice(c)} for c in visit.choices]
    answer, quote = (
        ask(bicycle, "configure", choices=complete),
        ask(bicycle, "quotes", 201, choices=complete, **CONTACT),
    )
    assert answer["items"] == quote["items"]
    assert {"item": "Reinforced spoke", "set": "Spokes", "quantity": "72"} in quote["items"]
    assert quote["price"] == answer["price"]["min"] == answer["price"]["max"]
    assert "Engraved plate" in text(client.get(quote["url"]))


def test_quotes_are_only_given_on_the_version_on_sale(shirt, ask, modeler):
    modeler.post("/workbench/t-shirt/", {"file": file("m.xlsx", xlsx({"T": [["Color"], ["Blue"]]}))})
    work()
    modeler.post("/workbench/t-shirt/versions/2/publish/")
    assert ask(shirt, "configure", version=1)["count"] == "11"
    assert (
        "not the one on sale" in ask(shirt, "quotes", 409, version=1, choices=choices("Size|Small"), **CONTACT)["error"]
    )


def test_quote_requests_are_throttled(shirt, ask):
    for number in range(throttle.QUOTES.most):
        ask(shirt, "quotes", 201, choices=choices("Size|Small"), note=str(number), **CONTACT)
    assert "too many" in ask(shirt, "quotes", 429, choices=choices("Size|Small"), **CONTACT)["error"]


def test_the_openapi_page_loads_nothing_from_elsewhere(shirt, client):
    assert b"//" not in client.get("/api/v1/docs").content
    assert "/api/v1/products/{slug}/repairs" in client.get("/api/v1/openapi.json").json()["paths"]
    assert client.get("/api/v1/products").json()[0]["slug"] == "t-shirt"
