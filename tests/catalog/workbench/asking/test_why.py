"""Why not, and finding a value."""

import random

import pytest

from catalog.analyses.why_not import why_not
from catalog.product.asking.choices import read_choice
from engine import Cell, Choice, Table
from tests.catalog.workbench.helpers import Sheet, characteristic_url, draft_count
from tests.helpers import configurable, read, read_example, text
from tests.seeds import seeds


def explained(sheets, **picks):
    product = configurable(read(sheets))
    obstacles = why_not(product, [read_choice(product.vocabulary, *pick) for pick in picks.items()])
    return [[(product.sources.name(own.origin), own.rows, own.missing) for own in one.culprits] for one in obstacles]


@pytest.mark.parametrize("name", ["t-shirt", "bicycle", pytest.param("roller-blind", marks=pytest.mark.slow)])
def test_a_row_that_is_said_to_suffice_does(name):
    product, tried = configurable(read_example(name)), 0
    for seed in seeds(60):
        rng, choices = random.Random(seed), []
        while product.model.answer(choices).consistent and len(choices) < len(product.choosable):
            own = rng.choice([c for c in product.choosable if c.name not in [x.characteristic for x in choices]])
            state = rng.choice(product.model.answer().values(own.name))
            choices.append(Choice(own.name, Cell.of(state.value or "text")))
        if product.model.answer(choices).consistent or tried >= 2:
            continue
        obstacles = why_not(product, choices)
        for culprit in (own for own in obstacles[0].culprits if own.suffices and own.missing):
            mended = read_example(name)
            table = mended.tables[culprit.origin]
            mended.tables[culprit.origin] = Table(table.name, table.columns, [*table, culprit.missing])
            assert configurable(mended).model.answer(choices).consistent, (seed, choices)
            tried += 1
    assert tried


def test_forbidding_rows_computed_columns_and_picks_are_pointed_at():
    declared = [
        ["Name", "Type", "Values", "Formula", "Multiple"],
        ["Width", "integer", "1 - 100", "", ""],
        ["Double", "", "", "Width * 2", ""],
        ["Extras", "text", "Hook; Lamp", "", "yes"],
        ["Top", "text", "Oak; Glass", "", ""],
    ]
    sheets = {
        "Characteristics": declared,
        "Spans": [["Top", "Double"], ["Oak", "*"], ["Glass", "<= 100"]],
        "Fits": [["Top", "Extras"], ["Oak", "*"], ["Glass", "Hook"]],
        "NOT Small": [["Top", "Width"], ["Glass", "1"], ["Oak", "< 5"]],
    }
    assert explained(sheets, Top="Oak", Width="3") == [[("NOT Small", {1: {0, 1}}, None)]]
    found = {own[0]: own[1:] for (own,) in explained(sheets, Top="Glass", Width="70", Extras="Hook; Lamp")}
    assert found["Spans"] == ({1: {1}, 0: {0}}, [Cell.of("Glass"), Cell.of(140)])
    assert found["Fits"][1] == [Cell.of("Glass"), Cell.of("Lamp")]


def test_from_a_gray_value_to_the_row_that_allows_it(shirt, modeler, client):
    gray = "/p/t-shirt/?c=Color:Red&want=Imprint:MIB"
    link = "/workbench/t-shirt/why/?name=Color&amp;value=Red&amp;name=Imprint&amp;value=MIB"
    assert (link in modeler.get(gray).content.decode(), "/why/" in client.get(gray).content.decode()) == (True, False)
    url = link.replace("&amp;", "&")
    page = modeler.get(url)
    assert "The table Shirts forbids it" in text(page)
    (culprit,) = page.context["obstacles"][0]["culprits"]
    columns, cells = map(list, zip(*culprit["missing"], strict=True))
    form = {"table": culprit["pk"], "token": culprit["token"], "column": columns}
    assert "was not added. Size:" in text(
        modeler.post(url, form | {"cell": [*cells[:2], "?", *cells[3:]]}, follow=True)
    )
    assert "being checked" in text(modeler.post(url, form | {"cell": cells}, follow=True))
    assert draft_count(shirt) == "12"
    assert "Nothing forbids this: it leaves 1 variant." in text(modeler.get(url))
    assert "Color has no value “Pink”" in text(modeler.get(url + "&add=Color&to=Pink"))


def test_a_new_value_lists_every_table_that_keeps_it_from_sale(example, modeler):
    product = example("t-shirt-extended")
    url = characteristic_url(product, "Color")
    Sheet(modeler, url).add("Teal").save()
    draft_count(product)
    (teal,) = modeler.get(url).context["unsold"].shown
    reasons = modeler.get(teal.url).context["obstacles"]
    assert (
        {place.name for place in teal.places}
        == {own["culprits"][0]["place"].name for own in reasons}
        == {"Dyes", "Imprints"}
    )


def test_a_value_is_found_by_label_in_wildcards_rules_and_items(bicycle, modeler):
    def found(query):
        return text(modeler.get("/workbench/bicycle/search/", {"q": query}))

    assert "Frames has it in" in found("carbon")
    assert "Rule" in found("carbon")
    assert "Height (Your height): 180 Edit the value" in found("180")
    assert "Nothing in the draft has “<b>zebra”." in found("<b>zebra")
    listing = modeler.get("/workbench/bicycle/tables/", {"sort": "-rows", "kind": "allowed", "q": "use"}).context[
        "rows"
    ]
    sizes = [own.table.content.rows for own in listing]
    assert sizes == sorted(sizes, reverse=True) != []
    assert all("Use" in own.table.content.columns and not own.table.negative for own in listing)
