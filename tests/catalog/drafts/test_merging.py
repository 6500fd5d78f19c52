"""Two people with one form open: the second save merges or warns, in the workbench and in the admin."""

from decimal import Decimal

import pytest
from django.contrib.auth.models import Group, Permission, User
from django.urls import reverse

from catalog.drafts.rows import load_draft
from catalog.models import Product, Value
from tests.catalog.workbench.helpers import characteristic_url, edit, opened, posted_by, value_url
from tests.helpers import grid_form, text


def admin_url(row):
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])


@pytest.fixture(params=["workbench", "admin"])
def urls(request, shirt):
    table = shirt.tables.get()
    if request.param == "admin":
        rows = shirt, shirt.characteristics.get(name="Size"), Value.objects.get(value="Red"), table
        return dict(zip(("settings", "characteristic", "value", "table"), map(admin_url, rows), strict=True))
    return {
        "settings": "/workbench/t-shirt/settings/",
        "characteristic": characteristic_url(shirt, "Size"),
        "value": value_url(shirt, "Color", "Red"),
        "table": table.get_absolute_url() + "settings/",
    }


def draft():
    return load_draft(Product.objects.get())


def test_edits_of_different_fields_are_both_kept(urls, modeler):
    edit(modeler, "/workbench/t-shirt/characteristics/new/", name="Fit", new_values="Slim; Wide")
    columns = [*draft().tables[0].columns, "Fit"]
    for page, mine, theirs in [
        ("value", {"label": "Fire"}, {"price": "5", "value": "Crimson"}),
        ("characteristic", {"label": "Cut"}, {"hidden": "on", "default": "Large"}),
        ("settings", {"description": "Two\r\nlines"}, {"base_price": "3"}),
        ("table", {"message": "Mine"}, {"columns": columns}),
    ]:
        stale = opened(modeler, urls[page])
        edit(modeler, urls[page], **theirs)
        assert modeler.post(urls[page], stale | mine).status_code == 302
    model = draft()
    size, red = model.characteristics[0], model.characteristics[1].values[2]
    assert (red.member, red.label, red.price) == ("Crimson", "Fire", Decimal(5))
    assert (size.label, size.hidden, size.default) == ("Cut", True, "Large")
    assert (model.settings.description, model.settings.base_price) == ("Two\nlines", Decimal(3))
    assert (model.messages["Shirts"], list(model.tables[0].columns)) == ("Mine", columns)


def test_edits_of_one_field_are_told_and_saved_the_second_time(urls, modeler):
    stale = opened(modeler, urls["value"])
    edit(modeler, urls["value"], price="5", swatch="navy")
    page = modeler.post(urls["value"], stale | {"price": "7", "label": "Fire"})
    assert "Someone changed this to “5” while you were editing" in text(page)
    assert draft().characteristics[1].values[2].price == 5
    assert modeler.post(urls["value"], posted_by(page)).status_code == 302
    red = draft().characteristics[1].values[2]
    assert (red.price, red.label, red.swatch) == (7, "Fire", "navy")


@pytest.mark.parametrize("page", ["table", "value", "characteristic", "settings"])
def test_a_form_of_something_deleted_hands_back_what_was_typed(urls, modeler, page):
    stale = opened(modeler, urls[page])
    Product.objects.all().delete()
    response = modeler.post(urls[page], stale | {"label": "An hour of <work>"})
    assert (response.status_code, "An hour of <work>" in text(response)) == (409, True)


def test_the_grid_of_a_deleted_table_hands_back_the_edited_rows(shirt, modeler):
    url = shirt.tables.get().get_absolute_url()
    form = grid_form(modeler.get(url))
    modeler.post(url + "settings/", {"delete": ""})
    form["r1"][3] = "Black; Blue"
    response = modeler.post(url, form | {"pasted": "a\tb"})
    assert response.status_code == 409
    assert response.context["typed"].splitlines()[1:] == ["\t".join(form["r1"]), "a\tb" + "\t" * 5]


def test_users_and_groups_merge_too(admin_client):
    user, group = User.objects.create_user("new"), Group.objects.get(name="Publishers")
    joined = {"date_joined_0": "2026-01-01", "date_joined_1": "10:00:00"}
    stale_user, stale_group = (opened(admin_client, admin_url(row)) for row in (user, group))
    User.objects.filter(pk=user.pk).update(is_active=False)
    user.groups.add(group)
    group.permissions.remove(Permission.objects.get(codename="publish_product"))
    assert admin_client.post(admin_url(user), stale_user | joined | {"first_name": "N"}).status_code == 302
    assert admin_client.post(admin_url(group), stale_group | {"name": "Readers"}).status_code == 302
    assert User.objects.filter(first_name="N", is_active=False, groups__name="Readers").exists()
    assert not group.permissions.filter(codename="publish_product").exists()
    for kind in ("user", "group"):
        assert admin_client.get(reverse(f"admin:auth_{kind}_add")).status_code == 200
