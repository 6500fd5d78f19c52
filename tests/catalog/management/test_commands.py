"""The commands, run as a user runs them."""

import json
import os
import shlex
import subprocess
import sys

import pytest

from catalog.worker.importing import EXAMPLES
from tests.catalog.formats.survey.test_shops import SHOPIFY
from tests.helpers import ROOT, xlsx


@pytest.fixture
def manage(tmp_path):
    def run(*arguments, lines=(), **environment):
        own = {
            "DATA_DIR": str(tmp_path / "data"),
            "DJANGO_SETTINGS_MODULE": "configurator.settings",
            "DATABASE_URL": "",
        }
        command = [sys.executable, ROOT / "manage.py", *arguments]
        return subprocess.run(
            command, input="\n".join(lines), text=True, capture_output=True, env=os.environ | own | environment
        )

    return run


@pytest.mark.parametrize(
    "file",
    [
        "sheets/cases",
        "wild/cases",
        "formulas/small",
        "formulas/blind",
        "answers/feature-models",
        *(f"answers/{n}" for n in ("megane", "renault-medium", "renault-big", "automotive01", "financial-services")),
    ],
)
def test_known_answers(shared, file):
    command = shlex.join([sys.executable, "manage.py", "configure"])
    check = [sys.executable, shared / "check_answers.py", shared / f"{file}.json", "--command", command]
    result = subprocess.run(check, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize("name", ["megane.xml", "megane.xlsx", "megane-rules.zip"])
def test_all_forms_of_megane_count_the_same(shared, manage, name):
    assert json.loads(manage("configure", shared / "models" / name, lines=["{}"]).stdout)["count"] == "2835456006272"


def test_configure_answers_line_by_line_and_needs_no_data_folder(manage, tmp_path):
    red = [{"characteristic": "color", "value": "RED"}]
    questions = [
        {"choices": red},
        {"choices": red, "want": {"characteristic": "Imprint", "value": "MIB"}},
        {"choices": 1},
        [],
    ]
    result = manage("configure", EXAMPLES / "t-shirt", lines=["nonsense", *map(json.dumps, questions)])
    junk, answer, repairs, *errors = map(json.loads, result.stdout.splitlines())
    assert "not JSON" in junk["error"]
    assert answer["count"] == "2"
    assert repairs["repairs"][0]["changes"] == [{"characteristic": "Color", "from": "Red", "to": "Black"}]
    assert [set(error) for error in errors] == [{"error"}] * 2
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("command", ["configure", "check_model", "import_model"])
def test_an_unreadable_model_exits_2_with_its_place(manage, tmp_path, command):
    (tmp_path / "Prints.csv").write_text("A,B\nx,y\nx,\n")
    for name, cause in ("Prints.csv", "Prints!B3: "), ("missing.csv", "No such file"):
        result = manage(command, tmp_path / name)
        assert (result.returncode, cause in result.stderr, "Traceback" in result.stderr) == (2, True, False)


def test_each_command_takes_a_guess_and_a_product(manage, tmp_path):
    (path := tmp_path / "export.csv").write_text(SHOPIFY.replace("24.50", ""))
    assert "Recommended: The row is not sold" in manage("configure", path, "--product", "jug").stderr
    for command, words in [
        (["check_model", path], "Variants: 2."),
        (["import_model", path, "--publish"], "Published at /p/jug/"),
        (["analyze", "partial", path, "Litres"], "Litres"),
    ]:
        result = manage(*command, "--guess", "--product", "jug")
        assert words in result.stdout
        assert "export!I3: the price is blank under “Variant Price”. What does that mean? Guessed: " in result.stderr


def test_an_error_fails_the_check_and_blocks_publishing(manage, tmp_path):
    (path := tmp_path / "none.xlsx").write_bytes(xlsx({"T": [["A"], ["x"]], "U": [["A"], ["y"]], "V": [["B"], ["z"]]}))
    result = manage("check_model", path, "--json", "--order", "best")
    assert result.returncode == 1
    assert [(f["kind"], f["tables"]) for f in json.loads(result.stdout)["findings"]] == [("no-variant", ["T", "U"])]
    assert manage("import_model", path, "--publish").returncode == 1


def test_import_and_analyze_stored_versions_without_a_worker(manage, tmp_path):
    assert (
        "Published at /p/shirt/" in manage("import_model", EXAMPLES / "t-shirt", "--slug", "shirt", "--publish").stdout
    )
    (path := tmp_path / "red.csv").write_text("Color,Size\nRed,Large\nRed,Small\n")
    assert "version 2" in manage("import_model", path, "--slug", "shirt").stdout
    assert (
        "Variants lost: 10.\nVariants gained: 1." in manage("analyze", "what-if", "shirt@published", "shirt@2").stdout
    )
    assert "1 valid, 0 incomplete, 1 invalid" in manage("analyze", "orders", "shirt@1", path).stdout
    result = manage(
        "analyze", "partial", EXAMPLES / "t-shirt", "size", "imprint", "--json", "--xlsx", tmp_path / "o.xlsx"
    )
    assert len(json.loads(result.stdout)["sections"][0]["rows"]) == 1 + 5
    assert "Front rack\timplies\tRear rack" in manage("analyze", "items", EXAMPLES / "bicycle").stdout
    assert manage("analyze", "rewrite", EXAMPLES / "bicycle", "Chargr", "Battery").returncode == 2


def test_production_settings_pass_the_deployment_check(manage):
    result = manage("check", "--deploy", "--fail-level=WARNING", ALLOWED_HOSTS="shop.example")
    assert result.returncode == 0, result.stderr


def test_no_migration_is_missing(manage):
    assert manage("makemigrations", "--check", "--dry-run").returncode == 0
