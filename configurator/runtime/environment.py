"""Reading settings from the environment."""

import os
from ipaddress import ip_address
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

import environ

_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class LiteralEnv(environ.Env):
    """django-environ takes a value that starts with $ for the name of another variable. Here it is just the value."""

    def get_value(
        self, var: str, cast: Any = None, default: Any = environ.Env.NOTSET, *args: Any, **kwargs: Any
    ) -> Any:
        if os.environ.get(var, "").startswith("$"):
            return self.parse_value(os.environ[var], cast)
        return super().get_value(var, cast, default, *args, **kwargs)


env = LiteralEnv()


def host() -> str:
    """Where to listen. An IPv6 address has no brackets here."""
    return str(env.str("HOST", "")).strip("[]") or "127.0.0.1"


def port() -> int:
    return int(env.str("PORT", "") or 8000)


def own_host() -> str:
    """An address at which this machine reaches the server."""
    return _EVERY_ADDRESS.get(host(), host())


def bracketed(address: str) -> str:
    """As a URL or a Host header writes it."""
    return f"[{address}]" if ":" in address else address


def is_loopback(name: str) -> bool:
    try:
        return ip_address(name.strip("[]")).is_loopback
    except ValueError:
        return name == "localhost"


def verifying(url: str) -> str:
    """kombu accepts any certificate on rediss:// unless the URL says otherwise, so it is made to."""
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    options = dict(parse_qsl(parts.query))
    if options.setdefault("ssl_cert_reqs", "required") in ("required", "CERT_REQUIRED"):
        options.setdefault("ssl_check_hostname", "true")
    return parts._replace(query=urlencode(options)).geturl()
