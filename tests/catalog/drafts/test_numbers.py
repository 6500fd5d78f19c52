"""What any field shows reads back as itself, under each decimal separator."""

import re
from decimal import Decimal

import pytest

from catalog.drafts.rows import load_draft
from catalog.models import Product
from engine import Interval
from tests.catalog.workbench.helpers import characteristic_url, edit, value_url
from tests.configurator.pages.customer import Customer
from tests.helpers import grid_form, text


@pytest.fixture(params=[",", ".", ""])
def separator(request):
    return request.param


@pytest.fixture
def product(publish, separator):
    return publish(
        {
            "Model": [["Decimal separator", separator], ["Base price", 1.125]],
            "Characteristics": [
                ["Name", "Type", "Values", "Default"],
                ["Gauge", "decimal", "[-1.1250, 2.1250]; 7.1250", 1.125],
            ],
            "Values": [["Characteristic", "Value", "Price"], ["Gauge", 7.125, 3.125]],
            "Sizes": [["Gauge"], [1.125], ["> 1.2250"]],
            "Items": [["Item", "Quantity", "Gauge"], ["Glue", 1.125, 1.125]],
        }
    )


def test_a_customers_field(product, client):
    customer = Customer(client, "/p/desk/?c=Gauge:1.125")
    shown = re.search(r'name="text" value="([^"]*)"', customer.page.content.decode())[1]
    assert customer.do("release Gauge").do("type Gauge", text=shown).choices == "Gauge:1.125"


def test_after_a_mistake_the_field_shows_what_is_held(product, client):
    page = Customer(client, "/p/desk/?c=Gauge:2").do("type Gauge", text="9000").page
    assert 'name="text" value="2"' in page.content.decode()
    assert "“9000” cannot be made." in text(page)


def test_saving_any_form_untouched_changes_nothing(product, modeler):
    before = load_draft(product)
    urls = ["/workbench/desk/settings/", characteristic_url(product, "Gauge")]
    urls += [value_url(product, "Gauge", value) for value in ("[-1.125, 2.125]", "7.125")]
    for url in urls:
        assert "Saved to the draft" in text(edit(modeler, url))
    for url in product.tables.get().get_absolute_url(), "/workbench/desk/sheets/items/":
        form = grid_form(modeler.get(url))
        assert modeler.post(url, form | {"d0": "on", "pasted": "\t".join(form["r0"])}).status_code == 302
    after = load_draft(Product.objects.get())
    assert (after.settings, after.characteristics, after.items) == (
        before.settings,
        before.characteristics,
        before.items,
    )
    assert set(after.tables[0]) == set(before.tables[0])


def test_a_new_value_is_read_with_the_products_separator(product, separator, modeler):
    page = edit(modeler, characteristic_url(product, "Gauge") + "values/new/", value="2,500", price="4,500")
    last = load_draft(product).characteristics[0].values[-1]
    if separator:
        number, price = ("2.5", "4.5") if separator == "," else (2500, 4500)
        assert (last.member, last.price) == (Interval(number, number), Decimal(price))
    else:
        assert "could be 2500 or 2.5" in text(page)
