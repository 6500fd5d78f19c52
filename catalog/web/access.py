"""Who may do what: modelers edit, publishers publish, and both may look. Only sales sees customers."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db import connections
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

VIEW, EDIT, PUBLISH = "catalog.view_product", "catalog.change_product", "catalog.publish_product"
VIEW_QUOTES, EDIT_QUOTES, ERASE = "catalog.view_quote", "catalog.change_quote", "catalog.erase_quote"
KEYS = "catalog.add_apikey"

_DRAFT_MODELS = ("product", "characteristic", "value", "table")
_VIEWING = [f"view_{model}" for model in _DRAFT_MODELS]
_EDITING = [f"{verb}_{model}" for verb in ("add", "change", "delete") for model in _DRAFT_MODELS]
GROUPS = {
    "Modelers": [*_VIEWING, *(name for name in _EDITING if name != "delete_product")],
    "Publishers": [*_VIEWING, "publish_product"],
    "Sales": ["view_quote", "change_quote", "erase_quote"],
}

View = Callable[..., Any]


def create_groups(using: str) -> None:
    """Groups that exist are left as their administrator has them."""
    if not {Group._meta.db_table, "catalog_product"} <= set(connections[using].introspection.table_names()):
        return
    create_permissions(apps.get_app_config("catalog"), verbosity=0, using=using)  # auth may not have had its turn yet
    for name, codenames in GROUPS.items():
        group, is_new = Group.objects.using(using).get_or_create(name=name)
        if is_new:
            own = Permission.objects.using(using).filter(content_type__app_label="catalog")
            group.permissions.set(own.filter(codename__in=codenames))
        if is_new and name == "Sales":
            _let_staff_keep_reading_quotes(using)


def _let_staff_keep_reading_quotes(using: str) -> None:
    """A site without a Sales group showed its quotes to all staff."""
    permission = Permission.objects.using(using).get(content_type__app_label="catalog", codename="view_quote")
    permission.user_set.add(*User.objects.using(using).filter(is_staff=True, is_superuser=False))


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
