"""Who may do what: modelers edit, publishers publish, and both may look."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.models import Group, Permission
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db import connections
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

VIEW, EDIT, PUBLISH = "catalog.view_product", "catalog.change_product", "catalog.publish_product"

_DRAFT_MODELS = ("product", "characteristic", "value", "table")
_VIEWING = [f"view_{model}" for model in _DRAFT_MODELS]
_EDITING = [f"{verb}_{model}" for verb in ("add", "change", "delete") for model in _DRAFT_MODELS]
GROUPS = {
    "Modelers": [*_VIEWING, *(name for name in _EDITING if name != "delete_product")],
    "Publishers": [*_VIEWING, "publish_product"],
}

View = Callable[..., Any]


def create_groups(using: str) -> None:
    """Groups that exist are left as their administrator has them."""
    if Group._meta.db_table not in connections[using].introspection.table_names():
        return
    for name, codenames in GROUPS.items():
        permissions = Permission.objects.using(using).filter(content_type__app_label="catalog", codename__in=codenames)
        if permissions and not Group.objects.using(using).filter(name=name).exists():
            Group.objects.using(using).create(name=name).permissions.set(permissions)


def allowed(permission: str, to_post: str | None = None) -> Callable[[View], View]:
    """Guard a view. A POST needs `to_post` as well, if given."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            needed = [permission, to_post] if to_post and request.method == "POST" else [permission]
            if not request.user.has_perms(needed):
                raise PermissionDenied
            response: HttpResponse = view(request, *args, **kwargs)
            return response

        return never_cache(guarded)

    return guard
