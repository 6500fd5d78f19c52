"""Every route by every role and key, and which secrets each one ever gets to see.

All roles know a quote's token in the API. Only one opens its pages, which are meant to show it to whoever has the link.
"""

import io
import re
import zipfile

import pytest
from django.db import transaction
from django.test import Client

from catalog.models import ApiKey, Job, Product
from tests.configurator.api.helpers import choices
from tests.configurator.sales.helpers import deliver, offer, pdf_text, requested, sign
from tests.configurator.security.test_access import routes
from tests.helpers import file, work, xlsx

SECRETS = {
    "draft": ["Titanium"],
    "private": ["Foundry", "Hushworks", "Markup"],
    "contact": ["zoe@example.com", "Łukasz", "Ring twice"],
    "notes": ["Haggles"],
    "terms": ["Unsent rebate"],
}
MODEL, CUSTOMERS = {"draft", "private"}, {"contact", "notes", "terms"}
MAY_SEE = {
    "visitor": set(),
    "account": set(),
    "staff": set(),
    "Modelers": MODEL,
    "Publishers": MODEL,
    "Sales": CUSTOMERS,
    "Sales and staff": CUSTOMERS,
    "superuser": MODEL | CUSTOMERS,
    "key read-quotes": CUSTOMERS,
    "key update-quotes": {"terms"},  # by sending them
    "key private": {"private"},
    "key upload": {"draft"},
    "key publish": {"draft"},
    "revoked key": set(),
    "visitor with the link": {"contact"},
}


@pytest.fixture
def site(publish, client, seller, modeler, mail_server, receiver):
    """What each placeholder of a route stands for."""
    publish(sign() | {"Casts": [["Metal", "Foundry"], ["*", "*"]]}, "sign")
    quote = requested(client)
    seller.post(f"/sales/quotes/{quote.pk}/", {"do": "note", "note": "Haggles"})
    offer(seller, quote, "save", ("discount", "Unsent rebate", "5"))
    mail_server.refusal = "550 zoe@example.com is unknown"
    deliver()
    draft = sign() | {"Casts": [["Metal", "Foundry"], ["*", "*"]]}
    draft["Characteristics"][1][2] += "; Titanium"
    modeler.post("/workbench/sign/", {"file": file("m.xlsx", xlsx(draft))})
    work()
    product = Product.objects.get()
    owner = product.characteristics.first()
    rows = [
        quote,
        owner,
        owner.values.last(),
        product,
        product.tables.get(),
        *product.uploads.all(),
        *Job.objects.all(),
    ]
    numbers = sorted({str(row.pk) for row in rows})
    return {"slug": ["sign"], "key": ["1", "2", "draft"], "name": ["rules", "Casts"], "token": [quote.token]}, numbers


def filled(route, named, numbers):
    if not (match := re.search(r"<(?:\w+:)?(\w+)>", route)):
        return [f"/{route}"]
    texts = named.get(match[1], numbers if "int:" in match[0] or "object_id" in match[0] else ["1"])
    return [
        url
        for own in texts
        for url in filled(route.replace(match[0], own, 1), named, numbers[:2] + [own] * own.isdigit())
    ]


def readable(response):
    if response.content.startswith(b"%PDF"):
        return pdf_text(response.content)
    if response.content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(response.content)) as archive:
            return " ".join(archive.read(name).decode(errors="replace") for name in archive.namelist())
    return response.content.decode(errors="replace").replace("\\u0141", "Ł")


def answers(client, url):
    """To each kind of request that the route may take. None of them leaves a change behind."""
    requests = [lambda: client.get(url)]
    if url.startswith("/p/"):
        requests += [
            lambda v=v: client.get(url, {"v": v, "embed": "quote", "c": "Metal:Steel,Engraving:A"}) for v in "12"
        ]
    if url.startswith("/api/"):
        whole = {"choices": choices("Metal|Steel", "Engraving|A")}
        bodies = [whole, whole | {"version": 2}, whole | {"name": "N", "email": "n@example.com"}]
        bodies += [whole | {"want": choices("Metal|Brass")[0]}, {"choices": choices("Foundr|x")}]
        requests += [lambda body=body: client.post(url, body, "application/json") for body in bodies]
        requests.append(lambda: client.patch(url, {}, "application/json"))
    elif not url.endswith("out/"):
        requests.append(lambda: client.post(url))
    for request in requests:
        with transaction.atomic():
            response = request()
            transaction.set_rollback(True)
        yield readable(response)


@pytest.fixture(params=MAY_SEE)
def role(request, signed_in, keyed):
    name = request.param
    if name.startswith("visitor"):
        return name, Client()
    if "key" in name:
        client = keyed(*name.split()[1:] if name.startswith("key") else ())
        if name == "revoked key":
            ApiKey.objects.update(revoked_at="2020-01-01T00:00Z")
        return name, client
    is_staff = name not in ("account", "Sales")
    return name, signed_in(name, name.split()[0], is_staff=is_staff, is_superuser=name == "superuser")


@pytest.mark.slow
def test_each_role_sees_just_what_it_may(site, role):
    (name, client), (named, numbers) = role, site
    seen = {}
    for route in routes():
        if "(?P" in route or (route.startswith("q/") and name != "visitor with the link"):
            continue
        for url in filled(route, named, numbers):
            for answer in answers(client, url):
                for kind, words in SECRETS.items():
                    if any(word in answer for word in words):
                        seen.setdefault(kind, url)
    assert set(seen) == MAY_SEE[name], seen
