"""Driving the workbench as a browser would."""

from catalog.models import Value
from tests.helpers import work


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
