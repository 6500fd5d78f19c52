"""Starting a product, uploading to it, and its overview."""

from catalog.drafts.rows import load_draft
from catalog.models import Product
from tests.catalog.workbench.helpers import Sheet, characteristic_url, draft_count, edit, value_url
from tests.helpers import file, grid_form, read_example, text, work, xlsx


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


def test_a_bad_upload_changes_nothing_and_can_be_downloaded_as_it_came(shirt, modeler, client):
    data = xlsx({"Prints": [["A", "B"], ["x", "y"], ["x", None]]})
    modeler.post("/workbench/t-shirt/", {"file": file('b"ad.xlsx', data)})
    work()
    assert "Prints!B3: the cell is blank" in text(modeler.get("/workbench/t-shirt/"))
    assert "11 variants left" in text(client.get("/p/t-shirt/"))
    assert load_draft(Product.objects.get()) == read_example("t-shirt")
    assert modeler.get(f"/workbench/t-shirt/uploads/{shirt.uploads.last().pk}/").content == data


def test_the_workbench_says_which_engine_and_why(example, modeler, settings, client):
    settings.JOIN_BUDGET = 10
    example("bicycle")
    reason = "its tables and rules cannot be made into one diagram within 10 steps"
    assert f"SAT solver, since {reason}" in text(modeler.get("/workbench/bicycle/"))
    assert "€710.00" in text(client.get("/p/bicycle/?do=cheapest", follow=True))


def test_an_address_follows_from_the_name_and_a_wrong_one_is_explained(modeler):
    wrong = text(modeler.post("/workbench/", {"create": "", "name": "Mugs", "slug": "Große Tassen"}))
    assert ("such as grosse-tassen" in wrong, "slug" in wrong) == (True, False)
    for slug in ("cafe-table", "cafe-table-2"):
        assert (
            modeler.post("/workbench/", {"create": "", "name": "Café table"}).url
            == f"/workbench/{slug}/characteristics/"
        )


def test_the_overview_warns_of_a_missing_picture_and_only_this_site_may_frame_its_preview(shirt, modeler):
    Sheet(modeler, characteristic_url(shirt, "Color")).change(0, {"Image": "black.png"}).save()
    work()
    assert "A picture is missing: black.png." in text(modeler.get("/workbench/t-shirt/"))
    policy = modeler.get("/p/t-shirt/?v=draft&embed=preview")["Content-Security-Policy"]
    assert policy.endswith("frame-ancestors 'self'")
