from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate


class ConfiguratorConfig(AppConfig):
    name = "configurator"

    def ready(self) -> None:
        import_module("configurator.celery")
        post_migrate.connect(_index_older_quotes, sender=self)


def _index_older_quotes(using: str, **_: Any) -> None:
    """It uses today's models, so it waits until no migration is left."""
    from django.db.migrations.executor import MigrationExecutor

    from configurator.sales.indexing import index_older_quotes

    executor = MigrationExecutor(connections[using])
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        index_older_quotes()
