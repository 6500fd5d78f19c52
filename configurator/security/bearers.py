"""API keys in requests. Only the API's routes take one."""

from typing import Any

from django.http import HttpRequest
from ninja.errors import HttpError
from ninja.security import HttpBearer

from catalog.models import ApiKey
from catalog.web.keys import PREFIX, find_key


class Key(HttpBearer):
    """Guards a route that needs one of these rights."""

    openapi_description = "An API key, from the workbench or the command create_key."

    def __init__(self, *rights: ApiKey.Right) -> None:
        super().__init__()
        self.rights = rights

    def authenticate(self, request: HttpRequest, token: str) -> ApiKey | None:
        if not token.startswith(PREFIX):
            return None  # it may be meant for a gateway in front of Varitab
        if (key := find_key(token)) is None:
            raise HttpError(401, "this key is unknown or has been revoked")
        if self.rights and not set(self.rights) & set(key.rights):
            raise HttpError(403, f"this key lacks the right {' or '.join(self.rights)}")
        return key


def anyone(request: HttpRequest) -> bool:
    return True


# The arguments of a public route, to which a key may add something.
PUBLIC: dict[str, Any] = {"auth": [Key(), anyone], "openapi_extra": {"security": [{}]}}


def key_of(request: HttpRequest) -> ApiKey | None:
    key = getattr(request, "auth", None)
    return key if isinstance(key, ApiKey) else None


def may(request: HttpRequest, right: ApiKey.Right) -> bool:
    key = key_of(request)
    return key is not None and right in key.rights
