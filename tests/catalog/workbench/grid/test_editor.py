"""Editing rows in the grid."""

from catalog.models import Product
from tests.catalog.workbench.helpers import draft_count
from tests.helpers import file, grid_form, text, work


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
    preview = modeler.get(table.get_absolute_url() + "compress/")
    assert "Its 120 rows would become 1," in text(preview)
    assert product.tables.get(name="Big").content.rows == 120
    page = modeler.post(table.get_absolute_url() + "compress/", {"content": table.content_id}, follow=True)
    assert "Compressed 120 rows to 1." in text(page)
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
