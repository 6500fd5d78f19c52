"""A made-to-measure product on the customer's pages, in the API and on a quote."""

import io
import re

import pytest
from openpyxl import load_workbook

from catalog.models import Quote
from configurator.api import quote_schemas, schemas
from configurator.pages import links
from tests.configurator.api.helpers import CONTACT, choices, states
from tests.configurator.pages.customer import Customer, price_on
from tests.helpers import text

HEADER = ["Name", "Type", "Values", "Step", "Applies when", "Multiple", "Formula", "Private"]
SHEETS = {
    "Model": [["Currency", "EUR"], ["Base price", 50], ["Article number", "S-{Width}x{Height}"]],
    "Characteristics": [
        HEADER,
        ["Width", "integer", "40 - 200"],
        ["Height", "integer", "50 - 150", 50],
        ["Drive", "", "Hand; Motor"],
        ["Remote", "", "Wall; Radio", "", "Drive = Motor"],
        ["Extras", "", "Box; Rails", "", "", "yes"],
        ["Area", "", "", "", "", "", "Width * Height / 10000"],
        ["Supplier", "", "Acme; Zenith", "", "", "", "", "yes"],
        ["Markup", "", "", "", "", "", "Area * 2", "yes"],
    ],
    "Values": [["Characteristic", "Value", "Price"], ["Extras", "Box", 15], ["Supplier", "Zenith", 7]],
    "Supplier list": [["Drive", "Supplier", "[Note]"], ["Hand", "Acme", "secret"], ["Motor", "Zenith"]],
    "Rules": [
        ["Rule", "Message"],
        ["Area <= 2", "At most 2 m²."],
        ["Extras = Rails -> Extras = Box", "Rails hang from the box."],
        ["Supplier = Zenith -> Width >= 60"],
    ],
    "Pricing": [
        ["Name", "Amount", "When"],
        ["Cloth", "Area * 20"],
        ["Markup", "Markup"],
        ["Discount", "-Subtotal * 10%", "Quantity >= 5"],
    ],
    "Items": [["Item", "Quantity"], ["Tube", "Width - 3"]],
}


@pytest.fixture
def shutter(publish):
    return publish(SHEETS, "shutter")


@pytest.fixture
def customer(shutter, client):
    return Customer(client, "/p/shutter/")


def test_a_gray_size_shows_its_repair_and_reason(customer):
    customer.do("choose Height:150")
    assert "Possible now: 40 to 133." in text(customer.page)
    assert "Needs a change: 134 to 200." in text(customer.page)
    assert re.search(
        "Give up Height: 150 . Height can then be 50 to 100.*At most 2 m²",
        text(customer.do("type Width", text="134").page),
    )
    assert customer.accept().choices == "Width:134"


def test_each_value_of_a_multiple_choice_is_its_own_question(customer):
    assert "Box Implied" in text(customer.do("choose Extras:Rails").page)
    assert re.search("Extras: Rails .*Rails hang from the box", text(customer.do("why Extras:Box").page))
    assert customer.do("cancel").do("drop Extras:Rails").do("decline Extras").choices == "Extras!Box,Extras!Rails"
    assert "Give up Extras: without Box . Box is then included." in text(customer.do("choose Extras:Rails").page)
    assert customer.accept().choices == "Extras:Rails"


def test_five_pieces_from_the_page_to_the_quote(customer, client, shutter, ask):
    customer.do("type Width", text="120").do("choose Height:100").do("choose Drive:Motor").do("choose Extras:Box")
    assert "whole number" in text(customer.do("quantity", text="0").page)
    customer.do("quantity", text="5").do("finish")
    assert price_on(customer.page) == "€88.56"
    assert "Total for 5: €442.80" in text(customer.page)
    assert "q=5" in customer.link("share")
    page = text(client.post(customer.link("quote"), CONTACT, follow=True))
    assert "5 × €88.56 €442.80 Article number: S-120x100" in page
    assert "Base price €59.40 Extras: Box €15.00 Cloth €24.00 Discount −€9.84" in page
    assert "Tube 5 × 117 = 585" in page

    stored = Quote.objects.get()
    quote = client.get(f"/api/v1/quotes/{stored.token}").json()
    quote_schemas.Quote.model_validate(quote)
    assert (quote["variant"]["Extras"], quote["total"], quote["computed"]) == ("Box", "442.80", {"Area": "1.2"})
    sent = choices(
        "Width|120", "Height|100", "Drive|Motor", f"Remote|{quote['variant']['Remote']}", "Extras|Box", "Extras|Rails|x"
    )
    assert ask(shutter, "quotes", 200, choices=sent, quantity=5, **CONTACT)["token"] == stored.token
    assert ask(shutter, "quotes", 201, choices=sent, **CONTACT)["price"] == "98.40"
    answer = ask(shutter, "configure", choices=sent, quantity=5)
    schemas.Answer.model_validate(answer)
    assert (answer["status"], answer["price"]["max"], answer["items"][0]["quantity"]) == ("complete", "88.56", "117")


def test_what_does_not_apply_is_none(customer, shutter, ask):
    assert "Not needed" not in text(customer.page)
    assert "Remote Not needed with your choices Wall 1 change" in text(customer.do("choose Drive:Hand").page)
    answer = ask(shutter, "configure", choices=choices("Drive|Hand"))
    assert states(answer, "Remote") == {"Wall": ("blocked", 1), "Radio": ("blocked", 1), "(none)": ("implied", 0)}
    assert (answer["computed"], answer["code"], answer["price"]["exact"]) == ({"Area": None}, None, False)
    assert states(ask(shutter, "configure", choices=choices("Extras|(none)")), "Extras")["Box"] == ("excluded", 0)
    assert "computed" in ask(shutter, "configure", 422, choices=choices("Area|1"))["error"]


def test_nothing_private_reaches_a_customer(customer, client, shutter, ask):
    customer.do("choose Drive:Motor").do("type Width", text="50")
    seen = [customer.page.content, customer.do("cancel").do("finish").page.content]
    seen.append(client.post(customer.link("quote"), CONTACT, follow=True).content)
    token = Quote.objects.get().token
    workbook = load_workbook(io.BytesIO(client.get(f"/q/{token}/quote.xlsx").content))
    seen += [
        [list(sheet.values) for sheet in workbook],
        client.get(f"/api/v1/quotes/{token}").content,
        client.get("/p/shutter/", {"v": 1, "z": links.pack([[6, 0]])}).content,
        client.get("/p/shutter/", {"why": "Suplier"}).content,
        ask(shutter, "configure"),
        ask(shutter, "configure", 422, choices=choices("Suplier|x")),
        ask(shutter, "repairs", choices=choices("Drive|Motor"), want=choices("Width|50")[0]),
    ]
    assert not re.search("Supplier|Acme|Zenith|Markup|secret", str(seen))
    assert Quote.objects.get().variant["Supplier"] == "Zenith"
