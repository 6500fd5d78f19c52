"""Driving the workbench as a browser would."""

from catalog.models import Value
from tests.helpers import work


def draft_count(product):
    work()
    product.refresh_from_db()
    assert product.draft.revision == product.revision, product.jobs.first().problems
    return product.draft.count


def opened(client, url):
    """What a browser would post from a form that nobody has touched, in the workbench or the admin."""
    return posted_by(client.get(url))


def posted_by(page):
    form = page.context["adminform"].form if "adminform" in page.context else page.context["form"]
    return {field.name: field.value() for field in form if field.value() is not None and field.value() is not False}


def edit(client, url, **changes):
    return client.post(url, opened(client, url) | changes, follow=True)


def publish_draft(client, product):
    work()
    client.post(f"/workbench/{product.slug}/versions/draft/publish/")
    product.refresh_from_db()
    assert product.published == product.draft


def characteristic_url(product, name):
    return f"/workbench/{product.slug}/characteristics/{product.characteristics.get(name=name).pk}/"


def value_url(product, name, value):
    row = Value.objects.get(characteristic__product=product, characteristic__name=name, value=value)
    return f"{characteristic_url(product, name)}values/{row.pk}/"
