"""Random feature models give the counts, states and prices that enumerating their configurations gives."""

import re

import pytest

from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.product.stored import dump_snapshot, load_snapshot
from tests.catalog.formats.exchange.features.random_models import RandomModel
from tests.helpers import configurable, read
from tests.seeds import seeds


def questions(model, product):
    """Each value that stands for a feature, with the feature's name."""
    names = {node.name for node in model.nodes}
    for own in product.choosable:
        if own.members == ["no", "yes"]:
            feature = own.name if own.name in names else re.fullmatch(r"With (.+?)( [2-9])?", own.name)[1]
            yield feature, product.choice(own.name, "yes")
        elif len(product.choosable) > 1 or own.members != ["yes"]:
            yield from ((member, product.choice(own.name, member)) for member in own.members)


def assert_agrees(model, product, choices, expected):
    answer = product.model.answer(choices)
    assert answer.count == len(expected)
    if expected and any(node.price is not None for node in model.nodes):
        prices = [model.price(present) for present in expected]
        assert product.quoted_prices(choices)[:2] == (min(prices), max(prices))


@pytest.mark.parametrize("is_uvl", [True, False], ids=["uvl", "featureide"])
@pytest.mark.parametrize("seed", seeds(150))
def test_counts_states_and_prices(seed, is_uvl):
    model = RandomModel(seed, is_uvl)
    name, data = model.file()
    product, expected = configurable(read(data, name)), list(model.configurations())
    assert_agrees(model, product, [], expected)
    start = product.model.answer([])
    for feature, choice in questions(model, product):
        having = [present for present in expected if feature in present]
        assert_agrees(model, product, [choice], having)
        state = next(state for value, state, _ in start.values(choice.characteristic) if value == choice.cell.single)
        assert state == ("impossible" if not having else "implied" if having == expected else "available")


@pytest.mark.parametrize("seed", seeds(60))
def test_a_snapshot_and_a_download_give_the_same_model(seed):
    name, data = RandomModel(seed, is_uvl=seed % 2).file()
    definition = read(data, name)
    assert load_snapshot(dump_snapshot(definition, {}), {}) == definition
    assert read(write_xlsx(workbook_pages(definition, "written"))) == definition
