import pytest

from configurator.api import schemas
from tests.configurator.api.helpers import choices, states


def test_configure(shirt, ask):
    answer = ask(shirt, "configure", choices=choices("Color|Red", "Size|Large|x"))
    schemas.Answer.model_validate(answer)
    assert (answer["version"], answer["status"], answer["count"]) == (1, "complete", "1")
    assert answer["price"] == {"min": "9.99", "max": "9.99", "exact": True, "currency": "USD"}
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
        ({"choices": choices("Use|Road") * 33_000}, "at most 32766"),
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


def test_the_openapi_page_loads_nothing_from_elsewhere(shirt, client):
    assert b"//" not in client.get("/api/v1/docs").content
    assert "/api/v1/products/{slug}/repairs" in client.get("/api/v1/openapi.json").json()["paths"]
    assert client.get("/api/v1/products").json()[0]["slug"] == "t-shirt"
