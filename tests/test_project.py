"""The folders stay small, and the docs say what the code does."""

import ast
import doctest
import re

import engine
from catalog.checks.report import report
from catalog.formats.reading import load, read_model
from catalog.syntax import limits
from catalog.syntax.problems import Log
from tests.catalog.formats.survey.files import Reading
from tests.helpers import ROOT, configurable, count


def test_a_folder_is_small_and_says_what_belongs_there():
    for start in (
        path for name in ("engine", "catalog", "configurator") for path in (ROOT / name).rglob("__init__.py")
    ):
        assert len(list(start.parent.glob("[!_]*.py"))) <= 14, start.parent
        assert ast.get_docstring(ast.parse(start.read_text())) or {"migrations", "management", "templatetags"} & {
            *start.parts
        }, start


def test_the_map_names_every_layer():
    folders = {
        path.parent for name in ("engine", "catalog", "configurator") for path in (ROOT / name).rglob("__init__.py")
    }
    assert [folder for folder in folders if f"{folder.name}/" not in doc("architecture.md")] == []


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_worked_example(tmp_path):
    counts = []
    for name, content in re.findall(r"```csv (.+?)\n(.*?)```", doc("modeling.md"), re.S):
        (tmp_path / name).write_text(content)
        counts.append(count(read_model(*load(tmp_path), Log())))
    assert f"This table has {counts[0]} variants" in doc("modeling.md")
    assert f"these four have {counts[3]} variants" in doc("modeling.md")


def test_the_worked_list_of_articles():
    ((name, content),) = re.findall(r"```csv (.+?)\n(.*?)```", doc("your-files.md"), re.S)
    reading = Reading(content, name)
    assert reading.variants == {"Tern Red Large =14 #M-1", "Tern Red Small =12.5 #M-2", "Gull Blue Small =12.5 #M-3"}
    assert len(reading.questions) == 6


def test_the_worked_window(tmp_path):
    for name, content in re.findall(r"```csv (.+?)\n(.*?)```", doc("made-to-measure.md"), re.S):
        (tmp_path / name).write_text(content)
    window = configurable(read_model(*load(tmp_path), Log()))
    variant = {"Width": 810, "Height": 900, "Glass": "Triple", "Opening": "Fixed", "Extras": ("Sill",)}
    price = window.quoted_prices(window.model.shape.choices_of(variant), quantity=5)
    assert f"each costs\n{window.money(price.low)}." in doc("made-to-measure.md")
    assert report(window)["findings"] == []


def test_the_worked_feature_model():
    (content,) = re.findall(r"```uvl\n(.*?)```", doc("feature-models.md"), re.S)
    pc = configurable(read_model("pc.uvl", content.encode(), Log()))
    low, high, *_ = pc.quoted_prices([])
    assert f"This has {pc.model.answer().count} variants, from {low:.0f} to {high:.0f}" in doc("feature-models.md")


def test_the_engine_page_runs_and_names_the_whole_api():
    assert doctest.testfile(str(ROOT / "docs/engine.md"), module_relative=False, encoding="utf-8").failed == 0
    assert [name for name in engine.__all__ if not re.search(rf"`[^`\n]*\b{name}\b", doc("engine.md"))] == []


def test_the_limits_page_has_the_limits_in_force():
    stated = re.findall(r"\| ([\d,]+) \|\n", doc("limits.md").partition("## Compiling")[0])
    assert stated == [f"{value:,}" for name, value in vars(limits).items() if name.isupper()]


def test_every_setting_is_documented():
    source = "".join(
        (ROOT / "configurator" / name).read_text()
        for name in ("settings.py", "runtime/processes.py", "runtime/environment.py")
    )
    names = set(re.findall(r"""env\.\w+\(["'](\w+)""", source)) - {"VARITAB_STATELESS"}
    assert [name for name in names if f"`{name}`" not in doc("deployment.md")] == []


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / path).exists(), (page, path)
            assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / path).read_text().lower(), (
                page,
                anchor,
            )
