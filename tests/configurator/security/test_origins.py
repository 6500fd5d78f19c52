"""Who may frame a page or read the API from a browser, and the settings that name other systems."""

import pytest
from django.core.exceptions import ImproperlyConfigured

from configurator.runtime import addresses
from tests.configurator.sales.helpers import requested

SHOP = "https://shop.example"


@pytest.fixture
def listed(settings):
    settings.EMBED_ORIGINS = settings.CORS_ALLOWED_ORIGINS = [SHOP]


def framers(response):
    return response["Content-Security-Policy"].partition("frame-ancestors ")[2], response.get("X-Frame-Options")


def test_nobody_may_frame_until_listed(shirt, client):
    assert framers(client.get("/p/t-shirt/?embed=quote")) == ("'none'", "DENY")


def test_only_customers_pages_may_be_framed(listed, shirt, signed_in):
    admin = signed_in("root", is_superuser=True, is_staff=True)
    quote = requested(admin, "c=Size:Small", "t-shirt")
    for url in "/", "/p/t-shirt/", "/p/t-shirt/quote/?c=Size:Small", quote.get_absolute_url(), "/p/none/":
        assert framers(admin.get(url)) == (SHOP, None), url
    for url in "/workbench/", "/workbench/none/", "/admin/", "/sales/", "/sales/quotes/0/", "/sign-in/", "/api/v1/docs":
        assert framers(admin.get(url)) == ("'none'", "DENY"), url


def test_a_listed_site_reads_only_the_public_routes_and_sends_no_credentials(listed, shirt, client):
    def allowed(path, origin=SHOP):
        response = client.options(path, headers={"Origin": origin, "Access-Control-Request-Method": "POST"})
        return [response.get(f"Access-Control-Allow-{name}") for name in ("Origin", "Headers", "Credentials")]

    assert allowed("/api/v1/products/t-shirt/configure") == [SHOP, "content-type", None]
    assert allowed("/api/v1/products/t-shirt/configure", f"{SHOP}.other.example") == [None] * 3
    for path in "/api/v1/quotes", "/api/v1/products/t-shirt/versions", "/p/t-shirt/", "/workbench/", "/sales/":
        assert allowed(path) == [None] * 3, path


def test_an_origin_is_written_as_a_browser_does():
    assert addresses.origin("X", " HTTPS://Shop.Example:443/ ") == SHOP
    assert addresses.origin("X", "http://[::1]:8080") == "http://[::1]:8080"


@pytest.mark.parametrize("text", ["*", "shop.example", "https://*.example", f"{SHOP}/cart", f"{SHOP}; script-src *"])
def test_what_is_no_origin_is_refused_by_name(text):
    with pytest.raises(ImproperlyConfigured, match="EMBED_ORIGINS has"):
        addresses.origin("EMBED_ORIGINS", text)


@pytest.mark.parametrize(
    ("url", "secret", "blamed"),
    [
        ("file:///x", "whsec_AAAA", "URL"),
        ("http://a:b", "whsec_AAAA", "URL"),
        (SHOP, "", "SECRET"),
        (SHOP, "a", "SECRET"),
    ],
)
def test_a_webhook_that_could_never_work_is_refused(url, secret, blamed):
    with pytest.raises(ImproperlyConfigured, match=f"WEBHOOK_{blamed} "):
        addresses.check_webhook(url, secret)
