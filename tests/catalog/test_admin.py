from django.contrib.auth.models import Group
from django.urls import reverse

from catalog.drafts.rows import load_draft
from catalog.models import Product, Quote, Value
from catalog.web import access
from tests.catalog.workbench.helpers import Sheet
from tests.helpers import text, work


def url(row, action="change"):
    return reverse(f"admin:catalog_{row._meta.model_name}_{action}", args=[row.pk])


def change(client, row, **changes):
    form = client.get(url(row)).context["adminform"].form
    return client.post(url(row), {f.name: f.value() for f in form if f.value() not in (None, False)} | changes)


def test_a_change_in_the_admin_goes_to_the_draft_and_is_recompiled(shirt, modeler, client):
    assert change(modeler, Value.objects.get(value="Red"), value="Crimson", price="2").status_code == 302
    assert change(modeler, shirt.characteristics.get(name="Color"), name="Shade").status_code == 302
    assert change(modeler, shirt.tables.get(), message="Just because.").status_code == 302
    assert change(modeler, shirt, name="Tee", base_price="1").status_code == 302
    work()
    product = Product.objects.get()
    assert (product.draft.count, product.draft.name, product.draft.revision) == ("11", "Tee", product.revision)
    assert "Crimson from $12.99" in text(modeler.get("/p/t-shirt/?v=draft"))
    assert "Crimson" not in text(client.get("/p/t-shirt/"))
    assert product.changes.filter(author="modeler").count() == 4


def test_adding_in_the_admin(example, modeler):
    modeler.post(reverse("admin:catalog_product_add"), {"slug": "mug", "name": "Mug", "currency": "EUR"})
    product = Product.objects.get()
    fields = {"product": product.pk, "name": "Size", "kind": "text", "priority": 1, "new_values": "S"}
    modeler.post(reverse("admin:catalog_characteristic_add"), fields)
    modeler.post(reverse("admin:catalog_value_add"), {"characteristic": product.characteristics.get().pk, "value": "L"})
    work()
    product.refresh_from_db()
    assert (product.draft.count, load_draft(product).settings.currency) == ("2", "EUR")


def test_the_admin_refuses_what_would_break_the_draft(shirt, modeler):
    red = Value.objects.get(value="Red")
    assert "still used in table Shirts" in text(modeler.post(url(red, "delete"), {"post": "yes"}))
    assert "already has" in text(change(modeler, red, value="blue"))
    assert modeler.post(url(shirt.tables.get(), "delete"), {"post": "yes"}).status_code == 302
    assert modeler.post(url(red, "delete"), {"post": "yes"}).status_code == 302
    work()
    assert Product.objects.get().draft.count == str(3 * 3 * 2 * 2)


def test_sales_staff_see_quotes_and_publishers_may_look(shirt, client, signed_in):
    request = {"choices": [{"characteristic": "Size", "value": "Small"}], "name": "<i>", "email": "n@example.com"}
    client.post("/api/v1/products/t-shirt/quotes", request, "application/json")
    staff, publisher = signed_in("staff", "Sales", is_staff=True), signed_in("p", "Publishers", is_staff=True)
    assert "n@example.com" in text(staff.get(reverse("admin:catalog_quote_changelist")))
    assert "Imprint: MIB" in text(staff.get(url(Quote.objects.get())))
    for row in shirt, shirt.tables.get(), shirt.characteristics.first(), Value.objects.first():
        assert (staff.get(url(row)).status_code, publisher.get(url(row)).status_code) == (403, 200)
        assert publisher.get(reverse(f"admin:catalog_{row._meta.model_name}_changelist")).status_code == 200


def test_staff_from_before_the_sales_group_keep_reading_quotes(signed_in):
    earlier = signed_in("earlier", is_staff=True)
    Group.objects.filter(name="Sales").delete()
    access.create_groups("default")
    later = signed_in("later", is_staff=True)
    access.create_groups("default")
    assert [who.get(reverse("admin:catalog_quote_changelist")).status_code for who in (earlier, later)] == [200, 403]


def test_a_product_without_quotes_can_be_deleted(shirt, admin_client):
    assert admin_client.post(url(shirt, "delete"), {"post": "yes"}).status_code == 302
    assert not Product.objects.exists()


def test_each_table_rule_and_item_opens_the_grid_and_lists_tell_products_apart(bicycle, shirt, modeler):
    for model in ("table", "rule", "item", "value", "characteristic"):
        assert "Made-to-order bicycle (bicycle)" in text(modeler.get(f"/admin/catalog/{model}/"))
    table = bicycle.tables.first()
    assert (
        f"{table.get_absolute_url()}rows.json"
        in modeler.get(f"/admin/catalog/table/{table.pk}/change/").content.decode()
    )
    for model in ("rule", "item"):
        _, entry = modeler.get(f"/admin/catalog/{model}/", {"product": "bicycle"}).context["rows"][-1]
        page = modeler.get(f"/admin/catalog/{model}/{bicycle.pk}/change/", {"row": entry.row})
        sheet = Sheet(modeler, page.context["rows_url"].removesuffix("rows.json"))
        assert sheet.rows[entry.row - 1][0] == entry.name
        assert modeler.post(f"/admin/catalog/{model}/{bicycle.pk}/delete/", {"post": "yes"}).status_code == 403
