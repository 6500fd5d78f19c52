"""The names that programs, service files and stored rows use stay where a release had them."""

from importlib import import_module

import pytest
from django.core.management import get_commands

import engine
from configurator.celery import app

DEFINED_IN = {
    "engine.cells": "Cell Interval",
    "engine.choices": "Choice",
    "engine.compiled": "CompiledModel Model compile_model",
    "engine.answer": "Answer",
    "engine.repairs": "Repair",
    "engine.domains": "Domain UnknownName",
    "engine.drawing": "picture",
    "engine.limits": "OutOfTime OverBudget time_limit",
    "engine.prices": "Prices",
    "engine.rules": "Is Rule",
    "engine.tables": "Table",
    "engine.vdd": "Vdd",
}
FOUND_IN = {
    "engine.cells": "ANY",
    "catalog.models": (
        "CachedDiagram Change Characteristic Job Picture Product Quote Table TableContent Upload Value Version"
    ),
    "catalog.tasks": "run_job sweep",
    "configurator.cli": "main",
    "configurator.settings": "DATABASES",
    "configurator.wsgi": "application",
}


@pytest.mark.parametrize("module", DEFINED_IN)
def test_the_engines_names(module):
    assert {getattr(engine, name).__module__ for name in DEFINED_IN[module].split()} == {module}


@pytest.mark.parametrize("module", FOUND_IN)
def test_other_names(module):
    assert set(FOUND_IN[module].split()) <= set(dir(import_module(module)))


def test_tasks_and_commands():
    app.loader.import_default_modules()
    assert {"catalog.run_job", "catalog.sweep"} <= set(app.tasks)
    assert {"analyze", "check_model", "configure", "import_model", "run", "serve", "worker"} <= set(get_commands())
