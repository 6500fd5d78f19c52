"""Versions, publishing and downloads."""

import pytest

from catalog.drafts.rows import load_draft
from catalog.releases import versions
from tests.catalog.workbench.helpers import draft_count, edit
from tests.helpers import count, grid_form, read, read_example, text


@pytest.mark.parametrize("name", ["t-shirt", "t-shirt-extended", "bicycle"])
def test_the_draft_a_version_and_the_download_hold_the_whole_model(example, modeler, name):
    product = example(name)
    download = modeler.get(f"/workbench/{name}/download/?layout=written").content
    assert load_draft(product) == versions.definition_of(product.published) == read(download) == read_example(name)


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


def test_a_version_that_never_compiled_says_so(shirt, modeler):
    edit(modeler, "/workbench/t-shirt/characteristics/new/", name="Empty")
    modeler.post("/workbench/t-shirt/versions/1/restore/")
    answers = [modeler.get("/p/t-shirt/?v=2"), modeler.get("/p/t-shirt/quote/?v=2")]
    answers.append(modeler.post("/api/v1/products/t-shirt/configure", {"version": 2}, "application/json"))
    assert [(answer.status_code, "Empty has no values yet" in text(answer)) for answer in answers] == [(409, True)] * 3
