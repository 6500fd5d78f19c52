"""A file never lands in another file's product by accident."""

import pytest

from catalog.models import Product
from catalog.worker import importing, uploads
from tests.helpers import file, text, work


def upload(client, name, data=b"A\nx\n"):
    url = client.post("/workbench/", {"file": file(name, data)}).url
    work()
    return url.split("/")[2]


@pytest.mark.parametrize(
    ("names", "slugs"),
    [
        (["Стол", "椅子"], ["stol", "yizi"]),
        (["Стол 2", "Стул 2"], ["stol-2", "stul-2"]),
        (["C++", "C#", "%"], ["c", "c-2", "product"]),
        (["My Mugs", "Café"], ["my-mugs", "cafe"]),
        (["x" * 60 + "1", "x" * 60 + "2"], ["x" * 45, "x" * 45 + "-2"]),
    ],
)
def test_each_name_gets_an_address_of_its_own_and_keeps_it(example, modeler, names, slugs):
    for _ in range(2):
        assert [upload(modeler, f"{name}.csv") for name in names] == slugs
    assert {product.versions.count() for product in Product.objects.all()} == {2}


def test_the_command_finds_a_product_at_the_address_that_it_once_got(example, tmp_path):
    uploads.upload_model("product", "Стол.csv", b"A\nx\n", "test")
    work()
    for name in ("Стол", "椅子"):
        (tmp_path / f"{name}.csv").write_text("A\nx\n")
    assert importing.import_file(tmp_path / "Стол.csv")[0].product.slug == "product"
    assert importing.import_file(tmp_path / "椅子.csv")[0].product.slug == "yizi"


def test_a_modeler_can_delete_what_a_failed_first_upload_leaves_and_nothing_else(shirt, signed_in):
    modeler = signed_in("modeler", "Modelers")
    slug = upload(modeler, "bad.csv", b"A,B\nx,y\nx,\n")
    assert "Delete this empty product" in text(modeler.get(f"/workbench/{slug}/"))
    assert "Deleted bad." in text(modeler.post(f"/workbench/{slug}/delete/", follow=True))
    assert "Only an empty product" in text(modeler.post("/workbench/t-shirt/delete/", follow=True))
    assert [product.slug for product in Product.objects.all()] == ["t-shirt"]
