"""What a release stored opens in every later one. Never regenerate a format's file; add one for each new format."""

import base64
import json
from decimal import Decimal
from pathlib import Path

from catalog.product.stored import load_snapshot
from configurator.pages import links
from tests.helpers import configurable, items_of


def test_format_1():
    stored = json.loads((Path(__file__).parent / "format-1.json").read_text())
    contents = {digest: base64.b64decode(data) for digest, data in stored["contents"].items()}
    product = configurable(load_snapshot(stored["snapshot"], contents))
    assert product.model.answer().count == 81 * 2 * 5 + 40 * 4
    assert product.definition.messages == {"Frames": "Wide desks need steel."}
    assert [reference.name for reference in product.definition.references] == ["Best seller"]
    for query in stored["links"]:
        answer = product.model.answer(links.choices_in(product, query))
        assert (answer.count, answer.price) == (4, (Decimal(390), Decimal(555)))
        assert list(items_of(product, answer.finish())) == ["Steel leg"]
