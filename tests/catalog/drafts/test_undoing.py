"""Taking back one change, against making all the others without it."""

import random

import pytest
from django.db import transaction

from catalog.drafts.locking import Refused
from catalog.drafts.rows import load_draft
from catalog.drafts.undoing import undo
from catalog.models import Product, TableContent
from catalog.worker import pruning
from tests.catalog.workbench.helpers import Sheet, characteristic_url, draft_count, edit, table_url, value_url
from tests.helpers import file, read_example, text, work, xlsx
from tests.seeds import seeds

LAMP = {
    "Characteristics": [["Name", "Values"], ["Shade", "Red; Blue; Green"], ["Size", "S; M; L"], ["Base", "Oak; Iron"]],
    "Shades": [["Shade", "Size"], ["Red", "S"], ["Blue", "M; L"], ["Green", "*"], ["Red", "L"]],
    "NOT Bases": [["Base", "Shade"], ["Oak", "Red"], ["Iron", "Blue"]],
    "Rules": [["Name", "Rule"], ["Big", "Size = L -> Shade != Red"], ["Heavy", "Base = Iron -> Size != S"]],
}
RULES = "/workbench/lamp/sheets/rules/"


def draft(product):
    return load_draft(Product.objects.get(pk=product.pk))


class Edits:
    """Each touches something else, and finds it by position, so that any may be left out."""

    def __init__(self, client, product):
        self.client, self.product = client, product

    def _table(self, *, negative):
        return self.product.tables.get(negative=negative).get_absolute_url()

    def _owner(self, index):
        return characteristic_url(self.product, self.product.characteristics.all()[index].name)

    def rename_value(self):
        Sheet(self.client, self._owner(0)).change(0, {"Value": "Dark red"}).save()

    def rename_characteristic(self):
        edit(self.client, self._owner(0), name="Lamp shade")

    def label_value(self):
        Sheet(self.client, self._owner(0)).change(0, {"Label": "Ruby"}).save()

    def add_value(self):
        Sheet(self.client, self._owner(1)).add("XS", above=0).save()

    def change_row(self):
        Sheet(self.client, self._table(negative=False)).change(0, {"Size": "M"}).save()

    def delete_row(self):
        sheet = Sheet(self.client, self._table(negative=False))
        sheet.change(2, None).save()

    def add_row(self):
        Sheet(self.client, self._table(negative=False)).add("Blue", "S").save()

    def rename_table(self):
        edit(self.client, self._table(negative=False) + "settings/", name="Cloths")

    def delete_table(self):
        self.client.post(self._table(negative=True) + "settings/", {"delete": ""})

    def delete_rule(self):
        Sheet(self.client, RULES).change(0, None).save()

    def reword_rule(self):
        sheet = Sheet(self.client, RULES)
        sheet.change(len(sheet.rows) - 1, {"Message": "Iron is heavy."}).save()

    def set_price(self):
        edit(self.client, "/workbench/lamp/settings/", base_price="20")


@pytest.mark.parametrize("seed", seeds(12))
def test_undoing_one_change_is_as_if_it_had_never_been_made(publish, modeler, seed):
    product, rng = publish(LAMP, "lamp"), random.Random(seed)
    names = [name for name in vars(Edits) if not name.startswith("_")]
    undone = names[seed]
    rng.shuffle(names)

    def make(wanted):
        changes = {}
        for name in wanted:
            getattr(Edits(modeler, product), name)()
            changes[name] = product.changes.first()
        assert len({change.pk for change in changes.values()}) == len(wanted)
        return changes

    with transaction.atomic():
        make([name for name in names if name != undone])
        without = draft(product)
        transaction.set_rollback(True)
    change, with_all = make(names)[undone], draft(product)
    undo(change, "test")
    assert draft(product) == without != with_all
    assert undo(product.changes.first(), "test") == f"Redid: {change.summary}"
    assert draft(product) == with_all


@pytest.mark.parametrize("name", ["bicycle", "t-shirt-extended"])
def test_a_deleted_table_and_an_upload_come_back_even_after_tidying(example, modeler, name):
    product = example(name)
    table = product.tables.first()
    page = modeler.post(table.get_absolute_url() + "settings/", {"delete": ""}, follow=True)
    deletion = product.changes.first()
    assert f"/changes/{deletion.pk}/undo/" in page.content.decode()
    modeler.post(product.get_absolute_url(), {"file": file("other.xlsx", xlsx(LAMP))})
    work()
    product.versions.filter(number=None).delete()
    for version in product.versions.all():
        version.contents.clear()
    TableContent.objects.update(used_at="2000-01-01T00:00Z")
    pruning.tidy()
    for change in product.changes.filter(is_edit=True)[:2]:
        assert "Undid: " in text(modeler.post(f"/workbench/{name}/changes/{change.pk}/undo/", follow=True))
    assert draft(product) == read_example(name)
    assert draft_count(product) == product.published.count


def test_what_a_later_change_builds_on_is_refused_with_the_reason(publish, modeler):
    product = publish(LAMP, "lamp")

    def refusal(change):
        before = draft(product)
        with pytest.raises(Refused) as caught:
            undo(change, "test")
        assert draft(product) == before
        return str(caught.value)

    shades = table_url(product, "Shades")
    Sheet(modeler, characteristic_url(product, "Shade")).add("Teal").save()
    added = product.changes.first()
    Sheet(modeler, shades).change(0, {"Shade": "Teal"}).save()
    used = product.changes.first()
    assert "table Shades would use something that the product does not have" in refusal(added)
    Sheet(modeler, shades).change(0, {"Size": "L"}).save()
    assert "a row or column of the table Shades changed again later" in refusal(used)
    edit(modeler, value_url(product, "Base", "Oak"), value="Ash")
    renamed = product.changes.first()
    Sheet(modeler, characteristic_url(product, "Base")).add("Oak").save()
    assert "something else is now named Oak" in refusal(renamed)
    undo(last := product.changes.first(), "test")
    assert refusal(last) == "This has been undone already."
    assert "nothing in the draft" in refusal(product.changes.get(summary="Published version 1"))


def test_a_table_whose_name_was_taken_meanwhile_is_not_mixed_with_the_new_one(publish, modeler):
    product = publish(LAMP, "lamp")
    modeler.post(table_url(product, "NOT Bases") + "settings/", {"delete": ""})
    deletion = product.changes.first()
    edit(modeler, table_url(product, "Shades") + "settings/", name="NOT Bases")
    with pytest.raises(Refused, match="two tables would be named NOT Bases"):
        undo(deletion, "test")


def test_old_links_follow_a_renaming_that_is_taken_back(publish, modeler, client):
    product = publish(LAMP, "lamp")
    edit(modeler, value_url(product, "Shade", "Red"), value="Ruby")
    undo(product.changes.first(), "test")
    work()
    modeler.post("/workbench/lamp/versions/draft/publish/")
    assert client.get("/p/lamp/?c=Shade:Ruby").content == client.get("/p/lamp/?c=Shade:Red").content
