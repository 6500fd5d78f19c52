"""The addresses of other systems, as the environment gives them. A wrong one stops the start, and is named."""

import base64
import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from configurator.runtime.environment import bracketed, env, own_host, port

_ORIGIN = re.compile(r"(https?)://([a-z0-9_.-]+|\[[0-9a-f:]+\])(?::(\d{1,5}))?/?")
_USUAL_PORTS = {"http": "80", "https": "443"}


def origin(setting: str, text: str) -> str:
    """As a browser writes it."""
    if not (match := _ORIGIN.fullmatch(text.strip().lower())):
        raise ImproperlyConfigured(
            f"{setting} has {text!r}; write a whole origin with no path, as https://shop.example"
        )
    scheme, host, number = match.groups()
    return f"{scheme}://{host}" if number in (None, _USUAL_PORTS[scheme]) else f"{scheme}://{host}:{number}"


def own_origin(hosts: Iterable[str], https: bool) -> str:
    """Links in mails start with it. They never take a request's Host, which a stranger can choose."""
    named = [host.lstrip(".") for host in hosts if host != "*"]
    host = named[0] if named else bracketed(own_host())
    return f"https://{host}" if https else f"http://{host}:{port()}"


def own_mailbox(site_url: str) -> str:
    """It takes any host, since one that cannot be served is named when the server starts."""
    return "varitab@" + re.sub(r"^https?://|:[0-9]+$", "", site_url)


def mail_server(url: str) -> dict[str, Any]:
    """Django's settings for it."""
    try:
        server: dict[str, Any] = env.email_url_config(url)
    except (ImproperlyConfigured, ValueError):
        raise ImproperlyConfigured("EMAIL_URL is not of the form smtp+tls://user:password@host:587") from None
    usual_port = 465 if server.get("EMAIL_USE_SSL") else 587 if server.get("EMAIL_USE_TLS") else 25
    return server | {"EMAIL_PORT": server["EMAIL_PORT"] or usual_port}


def check_webhook(url: str, secret: str) -> None:
    try:
        parts = urlsplit(url)
        is_plain = parts.scheme in _USUAL_PORTS and parts.hostname and parts.port != 0 and parts.username is None
    except ValueError:
        is_plain = False
    if not is_plain or not re.fullmatch("[!-~]+", url):
        raise ImproperlyConfigured("WEBHOOK_URL is not of the form https://host/path, in ASCII and without a user")
    try:
        key = base64.b64decode(secret.removeprefix("whsec_") + "==")
    except ValueError:
        key = b""
    if not key:
        raise ImproperlyConfigured(
            "WEBHOOK_SECRET must be base64; make one with: echo whsec_$(openssl rand -base64 32)"
        )
