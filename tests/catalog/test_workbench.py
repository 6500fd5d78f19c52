"""Maintaining a draft in the workbench."""

import io

import pytest
from PIL import Image

from catalog import versions
from catalog.drafts import load_draft
from catalog.models import Job, Picture, Product, Value
from engine import Cell
from tests.helpers import count, file, grid_form, read, read_example, text, work, xlsx


def draft_count(product):
    work()
    product.refresh_from_db()
    assert product.draft.revision == product.revision, product.jobs.first().problems
    return product.draft.count


def edit(client, url, **changes):
    page = client.get(url)
    form = {field.name: field.value() for field in page.context["form"] if field.value() not in (None, False)}
    return client.post(url, form | changes, follow=True)


def characteristic_url(product, name):
    return f"/workbench/{product.slug}/characteristics/{product.characteristics.get(name=name).pk}/"


def value_url(product, name, value):
    row = Value.objects.get(characteristic__product=product, characteristic__name=name, value=value)
    return f"{characteristic_url(product, name)}values/{row.pk}/"


@pytest.mark.parametrize("name", ["t-shirt", "t-shirt-extended", "bicycle"])
def test_the_draft_a_version_and_the_download_hold_the_whole_model(example, modeler, name):
    product = example(name)
    download = modeler.get(f"/workbench/{name}/download/?layout=written").content
    assert load_draft(product) == versions.definition_of(product.published) == read(download) == read_example(name)


def test_a_product_from_nothing(example, modeler, client):
    modeler.post("/workbench/", {"create": "", "name": "Mug", "slug": "mug"})
    edit(modeler, "/workbench/mug/characteristics/new/", name="Colour", new_values="Red; Blue", default="red")
    edit(modeler, "/workbench/mug/characteristics/new/", name="Volume", kind="integer", new_values="200 - 400")
    edit(modeler, "/workbench/mug/settings/", currency="EUR", base_price="9,50")
    product = Product.objects.get()
    edit(modeler, value_url(product, "Colour", "Red"), price="1.25")
    page = edit(modeler, "/workbench/mug/tables/new/", name="Sizes", columns=["Colour", "Volume"])
    modeler.post(
        page.request["PATH_INFO"], grid_form(page) | {"r0": ["Red", "<= 250"], "pasted": "Colour\tVolume\nBlue\t*\n"}
    )
    assert product.jobs.count() == 1, "a burst of edits costs one compile"
    assert draft_count(product) == "252"
    assert client.get("/p/mug/").status_code == 404
    modeler.post("/workbench/mug/versions/draft/publish/")
    assert "€9.50 – €10.75" in text(client.get("/p/mug/"))


def test_renaming_carries_through_everything(bicycle, modeler):
    edit(modeler, characteristic_url(bicycle, "Material"), name="Frame stuff")
    edit(modeler, value_url(bicycle, "Frame stuff", "Aluminium"), value="Alloy, 6061")
    edit(modeler, value_url(bicycle, "Spokes", "36"), value="40")
    assert draft_count(bicycle) == "infinite"
    assert bicycle.draft.report["findings"] == []
    draft = load_draft(bicycle)
    assert draft.rules[2].text == 'Colour = "Bare metal" -> "Frame stuff" in {"Alloy, 6061", Titanium}'
    assert draft.rules[-1].text.startswith("Spokes = 40 <->")
    assert draft.items[0].rows == [{"Frame stuff": Cell.of("Alloy, 6061")}]
    assert draft.characteristics[2].default == "Alloy, 6061"
    assert "modeler" in text(modeler.get("/workbench/bicycle/history/")).partition("“Aluminium” → “Alloy, 6061”")[2]
    assert versions.definition_of(bicycle.published) == read_example("bicycle")


def test_what_is_in_use_stays_and_says_where(bicycle, modeler):
    before = load_draft(bicycle)
    page = text(modeler.post(value_url(bicycle, "Material", "Titanium"), {"delete": ""}, follow=True))
    assert "still used in table Frames, item Titanium frame, rule Rust" in page
    assert "table Fit" in text(modeler.post(characteristic_url(bicycle, "Size"), {"delete": ""}, follow=True))
    assert "table Fit" in text(edit(modeler, value_url(bicycle, "Height", "148 - 205"), value="170 - 205"))
    assert "not a number" in text(edit(modeler, characteristic_url(bicycle, "Size"), kind="integer"))
    assert "already a characteristic" in text(edit(modeler, characteristic_url(bicycle, "Size"), name="use"))
    assert "already has" in text(edit(modeler, value_url(bicycle, "Size", "S"), value="m"))
    assert load_draft(Product.objects.get()) == before
    modeler.post(value_url(bicycle, "Saddle", "Sport"), {"delete": ""})
    modeler.post(characteristic_url(bicycle, "Saddle"), {"delete": ""})
    assert not bicycle.characteristics.filter(name="Saddle").exists()


def test_the_grid_changes_adds_and_deletes_with_errors_at_the_cell(shirt, modeler):
    url = shirt.tables.get().get_absolute_url()
    form = grid_form(modeler.get(url)) | {"d1": "on"}
    form["r0"][3] = "Blak"
    form["pasted"] = "Standard\tCotton\tSmall\tRed\tSTW\tGreen\t9.99\nStandard\tCotton\tHuge\tRed\tSTW\tGreen\t9.99"
    page = modeler.post(url, form)
    errors = {
        (row.texts[2], column): message for row in page.context["grid_rows"] for column, message in row.errors.items()
    }
    assert set(errors) == {("Small", 3), ("Huge", 2)}
    assert "did you mean “Black”" in errors["Small", 3]
    assert (page.status_code, shirt.jobs.count()) == (422, 1)
    form = grid_form(page) | {"d1": "on", "add_values": "on"}
    form["r0"][3] = "Black; Blue"
    assert modeler.post(url, form).status_code == 302
    assert draft_count(shirt) == str(11 + 1 - 1 + 2)


def test_the_grid_pages_and_filters_by_value(example, modeler):
    product = example("t-shirt-extended")
    url = product.tables.get(name="Imprints").get_absolute_url()
    assert [row.texts[0] for row in modeler.get(url, {"f1": "k001", "f2": "none"}).context["grid_rows"] if row.was] == [
        "Blue",
        "Red",
        "White",
    ]
    rows = "".join(f"{a},{b}\n" for a in range(12) for b in range(10))
    modeler.post(
        "/workbench/t-shirt-extended/tables/", {"file": file("Big.csv", f"A,B\n{rows}".encode()), "add_values": "on"}
    )
    work()
    table = product.tables.get(name="Big")
    assert "101 to 120 of 120" in text(modeler.get(table.get_absolute_url(), {"page": 3}))
    page = modeler.post(table.get_absolute_url() + "compress/", {"content": table.content_id}, follow=True)
    assert "Compressed 120 rows to 1 c-tuples" in text(page)
    assert draft_count(product) == str(120 * 120_120)


def test_the_second_of_two_editors_is_told_and_loses_nothing(shirt, modeler, signed_in):
    url, other = shirt.tables.get().get_absolute_url(), signed_in("other", "Modelers")
    mine, theirs = grid_form(modeler.get(url)), grid_form(other.get(url))
    mine["r10"][2] = "Small; Large"
    mine["r0"][3] = "White"
    theirs["r8"][2] = "Small; Large"
    other.post(url, theirs | {"d0": "on"})
    page = modeler.post(url, mine)
    assert page.status_code == 409
    assert "The last change, by other" in text(page)
    assert "They changed or deleted this row" in text(page)
    assert modeler.post(url, grid_form(page)).status_code == 302
    assert draft_count(shirt) == str(11 - 1 + 1 + 1 + 1)


def test_rules_items_and_references_are_edited_in_the_grid(shirt, modeler):
    def add(sheet, row):
        url = f"/workbench/t-shirt/sheets/{sheet}"
        return modeler.post(url, grid_form(modeler.get(url)) | {"pasted": row}, follow=True)

    assert "▶" in text(add("rules/", "Broken\tColor = = Red"))
    add("rules/", "No red\tColor != Red\tRed is sold out.")
    add("items/?column=Color", "Red dye\tDye\t2\tRed")
    add("references/?column=Color", "Red one\tvalid\tRed")
    assert draft_count(shirt) == "9"
    kinds = {finding["kind"] for finding in shirt.draft.report["findings"]}
    assert {"reference", "item-set", "unused-item", "dead-value", "unused-rows"} <= kinds
    assert "has not passed its checks" in text(modeler.post("/workbench/t-shirt/versions/draft/publish/", follow=True))
    assert Product.objects.get().published.number == 1


def test_replacing_a_table_from_its_own_download_or_a_stale_page(bicycle, modeler):
    table = bicycle.tables.get(name="NOT Mounts")
    url = table.get_absolute_url()

    def replace(name, data, content=table.content_id):
        modeler.post(url + "replace/", {"file": file(name, data), "content": content})
        work()
        return bicycle.jobs.filter(kind=Job.Kind.TABLE).first()

    assert "x!A2: Material has no value “Wood”" in replace("x.csv", b"Material,Rack\nWood,Rear\n").problems[0]
    for kind in ("csv", "xlsx"):
        assert (
            replace(f"t.{kind}", modeler.get(url + f"download/?format={kind}&layout=written").content).state == "done"
        )
        assert load_draft(bicycle) == read_example("bicycle")
    assert "Someone changed this table" in replace("x.csv", b"Material\nSteel\n", "stale").problems[0]


def test_publishing_rolling_back_and_restoring_lose_nothing(shirt, modeler, client):
    url = shirt.tables.get().get_absolute_url()
    modeler.post(url, grid_form(modeler.get(url)) | {"d0": "on"})
    assert draft_count(shirt) == "10"
    assert "10 variants left" in text(modeler.get("/p/t-shirt/?v=draft"))
    assert "Color = Black, Fabric = Cotton, Imprint = MIB" in text(modeler.get("/workbench/t-shirt/versions/draft/"))
    for version, variants in ("draft", "10"), ("1", "11"):
        modeler.post(f"/workbench/t-shirt/versions/{version}/publish/")
        assert f"{variants} variants left" in text(client.get("/p/t-shirt/"))
    modeler.post(url, grid_form(modeler.get(url)) | {"d0": "on"})
    modeler.post("/workbench/t-shirt/versions/1/restore/")
    assert draft_count(shirt) == "11"
    assert count(versions.definition_of(shirt.versions.get(number=3))) == 9
    assert "Rolled back to version 1 modeler" in text(modeler.get("/workbench/t-shirt/history/"))


def test_a_bad_upload_changes_nothing_and_can_be_downloaded_as_it_came(shirt, modeler, client):
    data = xlsx({"Prints": [["A", "B"], ["x", "y"], ["x", None]]})
    modeler.post("/workbench/t-shirt/", {"file": file('b"ad.xlsx', data)})
    work()
    assert "Prints!B3: the cell is blank" in text(modeler.get("/workbench/t-shirt/"))
    assert "11 variants left" in text(client.get("/p/t-shirt/"))
    assert load_draft(Product.objects.get()) == read_example("t-shirt")
    assert modeler.get(f"/workbench/t-shirt/uploads/{shirt.uploads.last().pk}/").content == data


def test_pictures_are_checked_and_never_replaced(shirt, modeler):
    def png(colour):
        Image.new("RGB", (8, 8), colour).save(buffer := io.BytesIO(), "PNG")
        return buffer.getvalue() + b"<script>"

    url = value_url(shirt, "Imprint", "MIB")
    assert "not a PNG" in text(edit(modeler, url, picture=file("a.png", b"<svg onload=alert(1)>")))
    edit(modeler, url, picture=file("a.png", png("red")))
    modeler.post("/workbench/t-shirt/pictures/", {"pictures": [file("a.png", png("blue")), file("a.png", png("red"))]})
    work()
    picture = Picture.objects.get(name="a.png")
    assert Picture.objects.count() == 2
    assert picture.get_absolute_url().encode() in modeler.get("/p/t-shirt/?v=draft").content
    assert b"<script>" not in modeler.get(picture.get_absolute_url()).content


def test_questions_run_as_jobs_and_download(shirt, modeler, client):
    quote = {"choices": [{"characteristic": "Size", "value": "Small"}], "name": "n", "email": "n@example.com"}
    reference = client.post("/api/v1/products/t-shirt/quotes", quote, "application/json").json()["reference"]
    url = shirt.tables.get().get_absolute_url()
    modeler.post(url, grid_form(modeler.get(url)) | {"d0": "on"})
    draft_count(shirt)

    def ask(analysis, **more):
        url = modeler.post("/workbench/t-shirt/ask/", {"analysis": analysis, "version": shirt.draft_id} | more).url
        work()
        assert modeler.get(url + "result.xlsx").content.startswith(b"PK")
        return text(modeler.get(url))

    page = ask("what-if", old=shirt.published_id)
    assert "Variants lost: 1. Variants gained: 0. Stored quotes that break: 1 of 1." in page
    assert reference in page
    assert "Valid combinations of Size, Imprint: 4." in ask("partial", names=["Size", "Imprint"])
    orders = b"Order,Colour,Size,Imprint\nA1,Red,Large,\nA2,Black,,\nA3,Red,Large,MIB\nA4,Teal,,\n"
    page = ask("orders", file=file("orders.csv", orders))
    assert "A1 valid 3 A2 incomplete Still open: Size, Imprint" in page
    assert "A3 invalid Best repair: change Colour from Red to Black." in page
    assert "A4 invalid Colour: Color has no value “Teal”" in page


def test_the_workbench_says_which_engine_and_why(example, modeler, settings, client):
    settings.JOIN_BUDGET = 10
    example("bicycle")
    assert "SAT solver, since no order" in text(modeler.get("/workbench/bicycle/"))
    assert "€710.00" in text(client.get("/p/bicycle/?do=cheapest", follow=True))
