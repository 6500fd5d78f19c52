"""Walk every route as a visitor, a plain user, a modeler and a publisher."""

import re

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client
from django.urls import URLResolver, get_resolver

from catalog.jobs import creating
from catalog.models import Change, Job, Product, Quote
from catalog.worker import importing, uploads
from configurator.security import throttle
from tests.configurator.api.helpers import CONTACT
from tests.helpers import file, text, work, xlsx

PUBLIC = ("embed.js", "p/", "q/", "basket/", "pictures/", "shop/", "api/", "sign-in/", "sign-out/", "admin/login/")
READ_ONLY_POSTS = ("ask/", "download/", "result.xlsx")
PUBLISHING = ("publish/", "shop.html", "examples.html", "selling/", "withdraw/")


def routes(resolver=None, prefix=""):
    for entry in (resolver or get_resolver()).url_patterns:
        pattern = prefix + str(entry.pattern)
        yield from routes(entry, pattern) if isinstance(entry, URLResolver) else [pattern]


@pytest.fixture
def urls(shirt, client):
    """Every route that is not public, filled in with things that exist."""
    parameters = {"analysis": "partial", "version": str(shirt.draft_id), "names": ["Size"]}
    job = creating.create(shirt, Job.Kind.ANALYSIS, "x", "x", parameters=parameters)
    review = uploads.start_survey(shirt.uploads.first(), "x")
    download = creating.create(shirt, Job.Kind.DOWNLOAD, "x", "x", parameters={"analysis": job.pk})
    work()
    owner = shirt.characteristics.first()
    ids = {"values": owner.values.first(), "characteristics": owner, "tables": shirt.tables.first(), "jobs": job}
    ids |= {
        "uploads": shirt.uploads.first(),
        "reviews": review,
        "downloads": download,
        "changes": shirt.changes.first(),
    }
    client.post("/p/t-shirt/quote/?c=Size:Small", CONTACT)
    ids["quotes"] = Quote.objects.get()

    def filled(route):
        route = re.sub(r"(\w+)/<int:\w+>", lambda match: f"{match[1]}/{ids[match[1]].pk}", route)
        route = route.replace("<slug:slug>", "t-shirt").replace("<slug:key>", "1").replace("<slug:name>", "rules")
        return "/" + re.sub(r"<[^>]+>", "1", route)

    return [filled(route) for route in routes() if route and not route.startswith(PUBLIC) and "(?P" not in route]


def test_visitors_and_plain_users_reach_nothing_but_the_public_routes(urls, client, signed_in):
    plain = signed_in("plain")
    assert len(urls) > 60
    for url in urls:
        for method in ("get", "post"):
            response = getattr(client, method)(url)
            assert (response.status_code, response.url.split("?")[0] in ("/sign-in/", "/admin/login/", "/admin/")) == (
                302,
                True,
            ), url
            if url != "/password/":
                response = getattr(plain, method)(url)
                assert response.status_code == 403 or response.url.split("?")[0] in ("/admin/login/", "/admin/"), url


def test_modelers_edit_and_publishers_publish(urls, signed_in):
    modeler, publisher = signed_in("m", "Modelers"), signed_in("p", "Publishers")
    for url in (url for url in urls if url.startswith("/workbench/") and not url.endswith("keys.html")):
        assert modeler.get(url).status_code in (200, 405), url
        assert publisher.get(url).status_code in (200, 403, 405), url
        assert (modeler.post(url).status_code == 403) == url.endswith(PUBLISHING), url
        if not url.endswith(("starter.xlsx", *READ_ONLY_POSTS)):
            assert (publisher.post(url).status_code == 403) != url.endswith(PUBLISHING), url


def test_every_post_needs_a_csrf_token(urls):
    client = Client(enforce_csrf_checks=True)
    client.force_login(User.objects.create_superuser("root"))
    before = Change.objects.count()
    for url in [
        *(url for url in urls if url.startswith(("/workbench/", "/sales/"))),
        "/sign-in/",
        "/sign-out/",
        "/p/t-shirt/quote/",
        "/p/t-shirt/basket/",
        "/basket/",
        "/basket/quote/",
    ]:
        assert client.post(url).status_code == 403, url
        assert client.post(url, headers={"Origin": "http://elsewhere.example"}).status_code == 403, url
    assert Change.objects.count() == before


def test_only_the_workbench_sees_what_was_never_published(shirt, client, signed_in, modeler):
    importing.import_file(importing.EXAMPLES / "bicycle")
    modeler.post("/workbench/t-shirt/", {"file": file("m.xlsx", xlsx({"T": [["Secret"], ["x"]]}))})
    work()
    draft = str(Product.objects.get(slug="t-shirt").draft_id)
    want = {"want": {"characteristic": "Secret", "value": "x"}}
    for who, status in (client, 404), (signed_in("plain"), 404), (modeler, 200):
        for version in (2, "2", "draft", draft):
            assert who.get("/p/t-shirt/", {"v": version}).status_code == status
            assert who.get("/p/t-shirt/quote/", {"v": version}).status_code == (409 if status == 200 else 404)
            for route, more in ("configure", {}), ("repairs", want):
                response = who.post(
                    f"/api/v1/products/t-shirt/{route}", {"version": version} | more, "application/json"
                )
                assert response.status_code == status
        assert who.get("/p/bicycle/").status_code == 404
        assert [product["slug"] for product in who.get("/api/v1/products").json()] == ["t-shirt"]


def test_an_id_from_another_product_is_not_found(shirt, bicycle, modeler):
    table, upload = bicycle.tables.first().pk, bicycle.uploads.first().pk
    for path in f"tables/{table}/", f"tables/{table}/download/", f"uploads/{upload}/", f"versions/{bicycle.draft_id}/":
        assert modeler.get(f"/workbench/t-shirt/{path}").status_code == 404


@pytest.mark.parametrize("door", ["/sign-in/", "/admin/login/"])
def test_sign_in_is_throttled_without_locking_the_owner_out(db, client, door):
    User.objects.create_user("owner", password="right")
    for _ in range(throttle.SIGN_IN_BY_ACCOUNT.most):
        assert client.post(door, {"username": "owner", "password": "wrong"}).status_code == 200
    response = client.post(door, {"username": "owner", "password": "right"}, headers={"X-Forwarded-For": "127.0.0.9"})
    assert (response.status_code, "Too many" in text(response)) == (429, True)
    for _ in range(throttle.SIGN_IN_BY_ACCOUNT.most + 1):
        assert Client(REMOTE_ADDR="127.0.0.2").post(door, {"username": "owner", "password": "right"}).status_code == 302


def test_behind_a_proxy_only_its_own_entry_is_believed(rf, settings):
    settings.PROXIES = 1
    assert throttle.client_address(rf.get("/", headers={"X-Forwarded-For": "forged, 127.0.0.5"})) == "127.0.0.5"


@pytest.mark.parametrize(
    ("groups", "is_staff", "landing"),
    [([], True, "/admin/"), (["Sales"], False, "/sales/"), ([], False, "/"), (["Publishers"], True, "/workbench/")],
)
def test_signing_in_leads_to_a_page_that_one_may_see(db, client, groups, is_staff, landing):
    user = User.objects.create_user("someone", password="right", is_staff=is_staff)
    user.groups.set(Group.objects.filter(name__in=groups))
    page = client.post("/sign-in/", {"username": "someone", "password": "right"}, follow=True)
    assert (page.status_code, page.redirect_chain) == (200, [(landing, 302)])
