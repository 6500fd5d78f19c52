"""The customer's pages in German and French."""

import io

import pytest
from django.test import Client
from openpyxl import load_workbook

from catalog.models import Quote
from tests.configurator.api.helpers import CONTACT, choices
from tests.configurator.pages.customer import Customer, element, price_on
from tests.helpers import text


@pytest.fixture
def german():
    return Client(headers={"Accept-Language": "de-DE,de;q=0.9"})


def test_a_blind_in_german_from_the_front_page_to_the_workbook(blind, german):
    assert "Rollo Auf den Millimeter gefertigt" in text(german.get("/"))
    customer = Customer(german, "/p/roller-blind/").do("type Width", text="2.500 mm").do("type Drop", text="2500")
    assert customer.choices == "Width:2500,Drop:2500"
    assert "Ein größeres Stück dieses Stoffs würde sich verziehen" in text(customer.do("choose Cloth:Dim-out").page)
    assert "„9“ ist nicht lieferbar. Wir bieten 300 bis 2800 mm." in text(
        customer.do("cancel").do("type Width", text="9").page
    )
    customer.do("quantity", text="1.000").do("finish")
    assert "Fläche 6,25 m²" in element(customer.page, "known")
    assert "Dieses Feld ist zwingend erforderlich" in text(german.post(customer.link("quote")))
    page = german.post(customer.link("quote"), CONTACT, follow=True)
    quote = Quote.objects.get()
    assert (quote.quantity, quote.language) == (1000, "de-DE")
    assert f"1000 × {quote.price.replace('.', ',')} €" in text(page)
    assert "Rabatt ab fünf Stück" in text(page)
    workbook = load_workbook(io.BytesIO(german.get(f"/q/{quote.token}/quote.xlsx").content))
    assert ("Stoff", "Stoff", "Voile", "Cloth", "Voile") in workbook["Konfiguration"].values


@pytest.mark.parametrize(
    ("language", "typed", "number"), [("en", "1.250", "1.25"), ("de", "1,250", "1.25"), ("fr", "7,5", "7.5")]
)
def test_a_number_is_read_and_shown_in_the_locale(bicycle, client, language, typed, number):
    customer = Customer(client, f"/p/bicycle/?lang={language}").do("type Luggage", text=typed)
    assert customer.choices == f"Luggage:{number}"
    shown = number if language == "en" else number.replace(".", ",")
    assert element(customer.page, "r24").endswith(f" {shown} kg")
    assert customer.do("type Luggage", text=shown).choices == f"Luggage:{number}"


def test_an_asked_language_lasts_through_clicks_and_links_but_is_not_shared(shirt, german):
    customer = Customer(german, "/p/t-shirt/?c=Size:Small").do("speak fr").do("choose Color:Black")
    assert '<html lang="fr"' in customer.page.content.decode()
    assert price_on(customer.page).split() == ["9,99", "$US"]
    assert customer.link("share") == "/p/t-shirt/?v=1&c=Size:Small,Color:Black"
    assert "Accept-Language" in customer.page["Vary"]
    assert "Votre panier est vide" in text(german.get(customer.link("basket")))
    assert "Nous avons reçu votre demande" in text(german.post(customer.link("quote"), CONTACT, follow=True))
    assert "Nicht gefunden" in text(german.get("/p/nothing/"))
    assert "Dieser Link ist beschädigt" in text(german.get("/p/t-shirt/?c=x"))


def test_the_api_and_the_workbench_are_the_same_in_every_language(bicycle, client, german, modeler):
    question = {"choices": choices("Material|Carbon", "Luggage|1.250")}
    for route, more in ("configure", {}), ("repairs", {"want": choices("Rack|Rear")[0]}), ("quotes", CONTACT):
        url = f"/api/v1/products/bicycle/{route}"
        answers = [
            own.post(url + query, question | more, "application/json")
            for own, query in ((german, "?lang=de"), (client, ""))
        ]
        assert answers[0].json() == answers[1].json()
    assert "This field is required" in text(modeler.post("/workbench/?lang=de", headers={"Accept-Language": "de"}))


def test_a_region_falls_back_to_its_language_and_that_to_the_text_as_written(publish, client):
    header = ["Name", "Values", "Group", "Label:de", "Label:de-CH", "Group:de"]
    rows = [
        ["Size", "S; L", "Main", "Größe", "Grösse", "Grund"],
        ["Top", "Oak; Ash", "Main", "Platte"],
        ["Leg", "a; b", "Main"],
    ]
    publish({"Characteristics": [header, *rows]})
    assert "Grund Grösse S × L × Platte Oak × Ash × Leg a" in text(client.get("/p/desk/?lang=de-CH"))
    assert "Main Size S" in text(client.get("/p/desk/?lang=fr"))


@pytest.mark.parametrize(
    ("accepted", "typed", "outcome"),
    [
        ("de-DE", "1.250", "Cable:1250"),
        ("en-US", "1,250", "Cable:1250"),
        ("fr-FR", "1,250", "Cable:1.25"),
        ("fr-FR", "1.250", "peut valoir 1250 ou 1,25."),
        ("de-CH", "1,250", "kann 1250 oder 1.25 heißen"),
        ("es-ES,en;q=0.5", "1,125", "could be 1125 or 1.1250."),
        ("es-ES", "1.250", "could be 1.25 or 1250."),
        ("es-ES", "2,500", "Cable:2.5"),
    ],
)
def test_a_number_with_two_readings_is_never_guessed(publish, accepted, typed, outcome):
    publish({"Characteristics": [["Name", "Type", "Values"], ["Cable", "decimal", "0.5 - 2000"]]})
    customer = Customer(Client(headers={"Accept-Language": accepted}), "/p/desk/").do("type Cable", text=typed)
    assert customer.choices == outcome or (outcome in element(customer.page, "m0") and not customer.choices)


def test_yes_and_no_need_no_translation(publish, german):
    publish({"T": [["Light"], ["yes; no"]]})
    assert "Light Nein × Ja ×" in text(german.get("/p/desk/"))


@pytest.mark.parametrize(
    ("language", "typed", "advice"),
    [
        ("en", "120 cm", "“120 cm” cannot be read. Please type the number in mm."),
        ("en", "4 ft - 5 ft", "Please type the number in mm."),
        ("en", "12mm50", "Please type the number in mm."),
        ("de", "1,2m", "Bitte geben Sie die Zahl in mm ein."),
        ("fr", '48"', "Veuillez saisir le nombre en mm."),
    ],
)
def test_a_number_in_another_unit_is_told_which_to_use(publish, client, language, typed, advice):
    publish({"Characteristics": [["Name", "Type", "Values", "Unit"], ["Width", "integer", "400 - 3000", "mm"]]})
    customer = Customer(client, f"/p/desk/?lang={language}")
    assert advice in text(customer.do("type Width", text=typed).page)
    assert customer.do("type Width", text="1250mm").choices == "Width:1250"
