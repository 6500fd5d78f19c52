"""The review of an uploaded file, through its routes."""

import pytest

from catalog.drafts.rows import load_draft
from catalog.models import Product
from tests.catalog.formats.survey.files import Reading
from tests.catalog.formats.survey.test_shops import SHOPIFY
from tests.catalog.workbench.helpers import draft_count, publish_draft
from tests.helpers import file, text, work

MUGS = "SKU,Color,Size,Price,Cost\nM1,Red,S,12.50,5.55\nM2,Red,L,14,6.66\nM3,Blue,S,12.50,5.55\nTotal,,,39,\n"


class Review:
    """A modeler without JavaScript, who waits for the worker after each step."""

    def __init__(self, client, url, name, data, **fields):
        self.client = client
        self.follow(client.post(url, {"file": file(name, data.encode()), **fields}))

    def follow(self, response):
        assert "Reading the file" in text(self.client.get(response.url))
        work()
        self.page = self.client.get(response.url, follow=True)
        self.text = text(self.page)

    def send(self, fields):
        form = self.page.context["form"]
        ticks = {row["name"]: "on" for row in form.sheet["rows"] if row["key"] and not row["reason"]}
        posted = {name: value for name, value in ({"ticks": ""} | ticks | fields).items() if value is not None}
        self.follow(self.client.post(f"{self.page.request['PATH_INFO']}?sheet={form.sheet_number}", posted))

    def answer(self, words, label, where="q"):
        (doubt,) = (own for own in self.page.context["form"].doubts.values() if words in own["question"])
        self.send({f"{where}{doubt['number']}": next(key for key, own in doubt["options"] if own.startswith(label))})

    def confirm(self, **fields):
        self.send({"confirm": "", **fields})


@pytest.fixture
def mugs(example, modeler):
    return Review(modeler, "/workbench/", "mugs.csv", MUGS)


def test_nothing_is_imported_before_it_is_confirmed(mugs, modeler, client, ask):
    assert "Variants 3 Price 12.50 – 14.00" in mugs.text
    assert "Red · S 12.50 M1" in mugs.text
    product = Product.objects.get()
    assert not product.characteristics.exists()
    assert "mugs.csv is not imported yet" in text(modeler.get("/workbench/mugs/"))
    assert client.get(f"/p/mugs/?v={mugs.page.context['version'].key}").status_code == 404

    mugs.confirm()
    assert "The draft is version 1" in mugs.text
    publish_draft(modeler, product)
    answer = ask(product, "configure", choices=[{"characteristic": "Size", "value": "L"}])
    shown = text(client.get("/p/mugs/?c=Size:L")) + client.get("/api/v1/products/mugs").content.decode() + str(answer)
    assert ("14.00" in shown, "M2" in shown, "6.66" in shown) == (True, True, False)


def test_the_result_follows_the_answers_and_downloads_as_a_clean_workbook(mugs, modeler):
    mugs.answer("“Cost”", "Price")
    assert "Price 5.55 – 6.66" in mugs.text
    mugs.answer("“Size”", "Private note", where="g")
    assert "repeats the choices of row 2" in mugs.text
    mugs.send({"r4": None})
    assert "Variants 1 " in mugs.text
    workbook = modeler.get(f"/workbench/mugs/download/?layout=written&version={mugs.page.context['version'].key}")
    clean = Reading(workbook.content)
    assert (clean.variants, clean.questions) == ({"Red =6.66 #M2"}, [])


def test_next_weeks_file_asks_only_what_is_new(mugs, modeler):
    mugs.answer("“Cost”", "Not read")
    mugs.confirm()
    same = Review(modeler, "/workbench/mugs/", "week 2.csv", MUGS.replace("14", "15"))
    assert "The draft is version 2" in same.text
    assert load_draft(Product.objects.get()).tables[0].columns == ("[Code]", "Color", "Size", "[Price]")
    other = Review(modeler, "/workbench/mugs/", "week 3.csv", MUGS.replace("Blue,S", "Blue,"))
    assert [own["place"] for own in other.page.context["new"]] == ["cell C4"]
    assert len(other.page.context["earlier"]) == 4


def test_a_clean_file_asks_nothing_and_can_still_be_reviewed(example, modeler):
    clean = Review(modeler, "/workbench/", "cups.csv", "Size,Grade\nS,A\nL,B\n")
    assert "The draft is version 1" in clean.text
    clean.follow(modeler.post(f"/workbench/cups/uploads/{Product.objects.get().uploads.get().pk}/review/"))
    clean.answer("“Grade”", "Article number", where="g")
    clean.confirm()
    assert [own.name for own in load_draft(Product.objects.get()).characteristics] == ["Size"]


def test_each_product_of_an_export_gets_an_address_of_its_own(example, modeler):
    export = Review(modeler, "/workbench/", "products_export.csv", SHOPIFY)
    assert export.page.context["address"] == "jug"
    export.confirm(address="jug")
    export.follow(modeler.post(f"/workbench/jug/uploads/{Product.objects.get().uploads.get().pk}/review/"))
    export.answer("2 products", "Cup")
    export.confirm(address=export.page.context["address"])
    assert {(own.slug, own.name, own.draft.count) for own in Product.objects.all()} == {
        ("jug", "Stone jug", "3"),
        ("cup", "Cup", "1"),
    }
    assert "The draft is version 2" in Review(modeler, "/workbench/cup/", "next.csv", SHOPIFY).text


def test_a_file_with_faults_cannot_be_confirmed_and_its_text_stays_text(example, modeler):
    review = Review(modeler, "/workbench/", "t.csv", "<b>Size</b>,Note\n{S,<script>\0\n")
    assert "t!A2: “{S” opens a set" in review.text
    assert "Confirm and import" not in review.text
    assert b"<b>Size" not in review.page.content
    assert b"<script>" not in review.page.content


def test_a_single_table_is_reviewed_against_the_draft(shirt, modeler):
    rows = "Color,Size,Reason\nRed,Large,dye bleeds\n"
    review = Review(modeler, "/workbench/t-shirt/tables/", "Exclusions.csv", rows, add_values="on")
    assert "Variants 10 " in review.text
    assert draft_count(shirt) == "11"
    review.confirm()
    assert draft_count(shirt) == "10"
    table = shirt.tables.get(negative=True)
    rows += "Blue,Large,no cloth\n"
    Review(modeler, f"/workbench/t-shirt/tables/{table.pk}/replace/", "Exclusions.csv", rows, content=table.content_id)
    assert draft_count(shirt) == "9"
