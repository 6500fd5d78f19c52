from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CatalogConfig(AppConfig):
    name = "catalog"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        post_migrate.connect(_create_groups, sender=self)


def _create_groups(using: str, **_: Any) -> None:
    from catalog.web.access import create_groups

    create_groups(using)
