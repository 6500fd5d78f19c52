"""The layers import downward only, and the docs say what the code does."""

import ast
import doctest
import re

import pytest

import engine
from catalog.formats import limits
from catalog.formats.files import load, read_model
from catalog.formats.problems import Log
from tests.helpers import ROOT, count


def imports_of(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                yield from (name.partition(".")[0] for name in names)


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("engine", {"catalog", "configurator", "django", "celery", "openpyxl", "lark", "pathlib", "os", "pickle"}),
        ("catalog", {"configurator", "pickle"}),
        ("catalog/formats", {"django", "celery"}),
    ],
)
def test_imports_run_downward(folder, forbidden):
    assert not forbidden & set(imports_of(folder))


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_worked_example(tmp_path):
    counts = []
    for name, content in re.findall(r"```csv (.+?)\n(.*?)```", doc("modeling.md"), re.S):
        (tmp_path / name).write_text(content)
        counts.append(count(read_model(*load(tmp_path), Log())))
    assert f"This table has {counts[0]} variants" in doc("modeling.md")
    assert f"these four have {counts[3]} variants" in doc("modeling.md")


def test_the_engine_page_runs_and_names_the_whole_api():
    assert doctest.testfile(str(ROOT / "docs/engine.md"), module_relative=False, encoding="utf-8").failed == 0
    assert [name for name in engine.__all__ if not re.search(rf"`[^`\n]*\b{name}\b", doc("engine.md"))] == []


def test_the_limits_page_has_the_limits_in_force():
    stated = re.findall(r"\| ([\d,]+) \|\n", doc("limits.md").partition("## Compiling")[0])
    assert stated == [f"{value:,}" for name, value in vars(limits).items() if name.isupper()]


def test_every_setting_is_documented():
    source = "".join((ROOT / "configurator" / name).read_text() for name in ("settings.py", "processes.py"))
    names = set(re.findall(r"""env\.\w+\(["'](\w+)""", source)) - {"VARITAB_STATELESS"}
    assert [name for name in names if f"`{name}`" not in doc("deployment.md")] == []


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\(([\w./]+)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / path).exists(), (page, path)
            assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / path).read_text().lower(), (
                page,
                anchor,
            )
