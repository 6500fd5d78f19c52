"""What a program can do with a key."""

import io

import pytest
from django.core.management import call_command
from django.test import Client

from catalog.models import ApiKey, Job, Quote
from catalog.worker import kinds
from configurator.api import quote_schemas
from tests.configurator.api.helpers import CONTACT, choices, states
from tests.configurator.sales.helpers import requested, sign
from tests.helpers import file, text, work, xlsx

STEEL = choices("Metal|Steel", "Engraving|A")


def post(client, path, status=200, method="post", **body):
    response = getattr(client, method)(f"/api/v1{path}", body, "application/json")
    assert response.status_code == status, response.content
    return response.json()


def bearer(secret):
    return Client(headers={"Authorization": f"Bearer {secret}"})


def test_a_key_is_shown_once_stored_hashed_and_revoked_at_once(signed_in, shirt):
    admin = signed_in("root", is_superuser=True)
    secret = admin.post("/workbench/keys.html", {"name": "ERP", "rights": ["read-quotes"]}).context["secret"]
    assert secret not in f"{list(ApiKey.objects.values())} {admin.get('/workbench/keys.html').content} {admin.cookies}"
    assert bearer(secret).get("/api/v1/quotes").json() == {"count": 0, "next": None, "items": []}
    assert "Last used: never" not in text(admin.get("/workbench/keys.html"))
    admin.post("/workbench/keys.html", {"revoke": ApiKey.objects.get().pk})
    assert [bearer(secret).get(f"/api/v1/{path}").status_code for path in ("quotes", "products")] == [401, 401]
    # A gateway's own token was never Varitab's business.
    assert [bearer("other").get(f"/api/v1/{path}").status_code for path in ("quotes", "products")] == [401, 200]


def test_the_commands(db):
    call_command("create_key", "Nightly", stdout=(out := io.StringIO()))
    client = bearer(out.getvalue().splitlines()[-1])
    assert (ApiKey.objects.get().rights, client.get("/api/v1/quotes").status_code) == (ApiKey.Right.values, 200)
    call_command("revoke_key", "Nightly", stdout=out)
    assert client.get("/api/v1/quotes").status_code == 401


def test_pages_of_quotes_lose_none_while_new_ones_come(publish, client, keyed):
    publish(sign(), "sign")
    erp, names, url = keyed("read-quotes"), [], "/api/v1/quotes?limit=2&product=sign"
    for name in "ABC":
        requested(client, name=name)
    while url:
        page = erp.get(url).json()
        quote_schemas.Quotes.model_validate(page)
        names, url = names + [own["contact"]["name"] for own in page["items"]], page["next"]
        requested(client, name="D")
    assert names == list("ABCD")
    since = page["items"][-1]["changed_at"]
    assert erp.get("/api/v1/quotes", {"changed_since": since}).json()["count"] == 1
    assert erp.get("/api/v1/quotes?limit=9999").status_code == 422


def test_a_quote_is_changed_as_a_whole_or_not_at_all_and_then_sent(publish, client, keyed):
    publish(sign(), "sign")
    erp, path = keyed(), f"/quotes/{requested(client).token}"
    lines = [{"percent": "-10"}, {"name": "Delivery", "amount": "4.90"}]
    post(erp, path, method="patch", adjustments=lines, valid_until="2099-01-31")
    for bad in {"prices": {"1": "5"}}, {"adjustments": [{"name": "x"}]}, {"message": "\0"}, {"note": "\0"}, {"stat": 1}:
        post(erp, path, 422, "patch", **bad, valid_until=None)
    changed = erp.patch(f"/api/v1{path}", {"status": "won", "note": "Ordered"}, "application/json").json()
    quote_schemas.DeskQuote.model_validate(changed)
    assert (changed["status"], changed["offer"], changed["terms"]["valid_until"]) == ("won", None, "2099-01-31")
    assert {(own["author"], own["text"]) for own in changed["notes"]} >= {("key ERP", "Ordered")}
    assert post(erp, f"{path}/send")["offer"]["totals"] == [{"amount": "94.94", "currency": "EUR"}]


def test_hidden_and_private_characteristics_need_their_right(publish, keyed, client):
    publish(sign(), "sign")
    erp, own = keyed("private"), choices("Terms|Dealer", "Account|K-17", "Foundry|Quietcast")
    answer = post(erp, "/products/sign/configure", choices=STEEL + own)
    assert (states(answer, "Foundry")["Quietcast"], answer["computed"]) == (("chosen", 0), {"Markup": "7772"})
    for other in keyed("read-quotes"), client:
        post(other, "/products/sign/configure", 422, choices=own)
        post(other, "/products/sign/quotes", 422, choices=STEEL + own[:1], **CONTACT)
    quote = post(erp, "/products/sign/quotes", 201, choices=STEEL + own, language="de", **CONTACT)
    assert (quote["price"], quote["variant"]["Account"], quote["variant"]["Foundry"]) == ("60.05", "K-17", "Quietcast")
    assert ("Quietcast" in text(client.get(f"/api/v1/quotes/{quote['token']}")), Quote.objects.get().language) == (
        False,
        "de",
    )


def pushed(erp, path, sheets, **options):
    response = erp.post(f"/api/v1/products/{path}", {"file": file("m.xlsx", xlsx(sheets))} | options)
    assert response.status_code == 202, response.content
    work()
    return erp.get(response.json()["url"]).json()


def count(client):
    return post(client, "/products/mug/configure")["count"]


@pytest.mark.usefixtures("example")
def test_a_nightly_push(keyed, client):
    erp, mugs = keyed(), {"Mugs": [["Colour", "Size"], ["Red", "S"], ["Blue", "L"]]}
    job = pushed(erp, "mug/versions", mugs)
    assert (job["state"], job["version"]["publishable"], client.get("/p/mug/").status_code) == ("done", True, 404)
    post(erp, f"/products/mug/versions/{job['version']['key']}/publish")
    assert count(client) == "2"

    mugs["Mugs"].append(["Red", "L"])
    assert (pushed(erp, "mug/versions", mugs, publish="true")["version"]["published"], count(client)) == (True, "3")

    empty = pushed(
        erp, "mug/versions", mugs | {"Rules": [["Rule"], ["Colour = Red"], ["Colour = Blue"]]}, publish="true"
    )
    assert (empty["version"]["findings"][0]["severity"], empty["notes"][-1]) == (
        "error",
        "It was not published, since it has errors.",
    )
    post(erp, "/products/mug/versions/3/publish", 409)
    broken = pushed(erp, "mug/versions", mugs | {"Rules": [["Rule"], ["Colour ="]]}, publish="true")
    assert (broken["state"], "Rules" in broken["problems"][0], count(client)) == ("failed", True, "3")


@pytest.mark.usefixtures("example")
def test_pushing_one_table(keyed, client):
    erp, rows = keyed(), [["Colour", "Size"], ["Red", "S"], ["Blue", "L"]]
    pushed(erp, "mug/versions", {"Mugs": rows}, publish="true")
    assert pushed(erp, "mug/tables/mugs", {"Any": [*rows, ["Green", "L"]]}, add_values="true")["state"] == "done"
    draft = erp.get("/api/v1/products/mug/versions/draft").json()
    assert (post(erp, f"/products/mug/versions/{draft['key']}/publish")["key"], count(client)) == ("2", "3")
    missing = erp.post("/api/v1/products/mug/tables/Mug", {"file": file("m.csv", b"A")})
    assert (missing.status_code, "did you mean" in missing.json()["error"]) == (404, True)


@pytest.mark.usefixtures("example")
def test_an_older_push_that_ends_later_does_not_replace_a_newer_one(keyed, client):
    erp = keyed()
    for rows in b"A\nx\n", b"A\nx\ny\n":
        erp.post("/api/v1/products/mug/versions", {"file": file("m.csv", rows), "publish": "true"})
    for job in Job.objects.order_by("-pk"):
        kinds.run(job.pk)
    assert count(client) == "2"
    refused = keyed("upload").post("/api/v1/products/mug/versions", {"file": file("m.csv", b"A"), "publish": "true"})
    assert refused.status_code == 403


def test_the_openapi_page_says_which_routes_need_a_key(client):
    paths = client.get("/api/v1/openapi.json").json()["paths"]
    needing = {f"{verb} {path}" for path in paths for verb, own in paths[path].items() if {} not in own["security"]}
    assert {"get /api/v1/quotes", "patch /api/v1/quotes/{token}", "post /api/v1/products/{slug}/versions"} <= needing
    assert needing.isdisjoint({"get /api/v1/products", "get /api/v1/quotes/{token}"})


def test_a_push_that_leaves_doubts_is_not_published(keyed):
    erp, rows = keyed(), b"SKU;Size;Colour;Price\nM1;S;Red;4,50\nM2;M;Red;5,50\nM3;M;Blue;6,00\n"
    for more, is_published in ({}, False), ({"guess": "true"}, True):
        job = erp.post("/api/v1/products/mugs/versions", {"file": file("mugs.csv", rows), "publish": "true"} | more)
        work()
        assert erp.get(job.json()["url"]).json()["version"]["published"] == is_published
