"""Each kind of file gives exactly the variants that its author meant, and never silently."""

import pytest

from catalog.formats.files.writers import write_xlsx
from catalog.formats.reading import load
from catalog.formats.sheets.export import workbook_pages
from catalog.formats.sheets.starter import starter_workbook
from catalog.syntax.problems import ModelError
from catalog.worker.importing import EXAMPLES
from tests.catalog.formats.survey.files import Reading, book, listed
from tests.catalog.formats.survey.kinds import CLEAN, KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_the_recommended_answers_give_what_was_meant(kind):
    sheets, names, variants = KINDS[kind]
    reading = Reading(data := book(**sheets))
    assert (", ".join(reading.names), reading.variants) == (names, listed(variants)), reading.questions
    assert reading.count == len(listed(variants))
    assert len(reading.questions) == sum(" Guessed: " in note for note in reading.log.notes) > 0

    try:
        assert Reading(data, mode="warn").definition.doubts
    except ModelError as error:
        assert reading.questions[0] in str(error)  # noqa: PT017

    clean = Reading(write_xlsx(workbook_pages(reading.definition, "written")))
    assert (clean.questions, clean.variants) == ([], listed(variants))


@pytest.mark.parametrize("kind", CLEAN)
def test_a_clean_file_asks_nothing(kind):
    assert Reading(book(**CLEAN[kind])).questions == []


@pytest.mark.slow
@pytest.mark.parametrize("folder", sorted(path.name for path in EXAMPLES.iterdir() if path.is_dir()))
def test_the_examples_ask_nothing(folder):
    name, data = load(EXAMPLES / folder)
    assert Reading(data, name).questions == []


def test_the_starter_workbook_asks_nothing():
    assert Reading(starter_workbook()).questions == []


@pytest.mark.parametrize("name", ["megane.xlsx", "megane-rules.zip"])
def test_megane_asks_nothing(shared, name):
    assert Reading((shared / "models" / name).read_bytes(), name).questions == []
