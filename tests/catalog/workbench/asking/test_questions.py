"""Analyses asked in the workbench."""

from tests.catalog.workbench.helpers import draft_count
from tests.helpers import file, grid_form, text, work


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
    assert "Variants lost: 1. Variants gained: 0. No price changes. Stored quotes that break: 1 of 1." in page
    assert reference in page
    assert "Valid combinations of Size, Imprint: 4." in ask("partial", names=["Size", "Imprint"])
    orders = b"Order,Colour,Size,Imprint\nA1,Red,Large,\nA2,Black,,\nA3,Red,Large,MIB\nA4,Teal,,\n"
    page = ask("orders", file=file("orders.csv", orders))
    assert "A1 valid 3 A2 incomplete Still open: Size, Imprint" in page
    assert "A3 invalid Best repair: change Colour from Red to Black." in page
    assert "A4 invalid Colour: Color has no value “Teal”" in page
