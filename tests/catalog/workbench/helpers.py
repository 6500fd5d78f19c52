"""Driving the workbench as a browser would."""

import json

from catalog.models import Value
from tests.helpers import file, work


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


class Sheet:
    """The grid as its script drives it."""

    def __init__(self, client, page, query=""):
        self.client, self.url = client, f"{page}rows.json?{query}"
        self.contents = client.get(self.url).json()
        columns = self.contents["columns"]
        self.header = [column["name"] for column in columns]
        texts = ([column["texts"][code] for code in column["codes"]] for column in columns)
        self.rows = [list(row) for row in zip(*texts, strict=True)]
        self.edits = []

    def change(self, index, cells):
        """`cells` are by their column's name, and `None` deletes the row."""
        was = self.rows[index]
        texts = cells and [cells.get(name, text) for name, text in zip(self.header, was, strict=True)]
        self.edits.append({"origin": [index, was], "texts": texts})
        return self

    def add(self, *texts, above=None):
        place = None if above is None else [above, self.rows[above]]
        self.edits.append({"texts": [*texts, *[""] * (len(self.header) - len(texts))], "above": place})
        return self

    def send(self, **more):
        sent = {"header": self.header, "token": self.contents["token"], "rows": self.edits} | more
        return self.client.post(self.url, {"sent": file("blob", json.dumps(sent).encode())})

    def save(self, **more):
        response = self.send(**more)
        assert response.status_code == 200, response.json()
        return response.json()


def table_url(product, name):
    return product.tables.get(name=name).get_absolute_url()
