import pytest

from catalog.product.compiling import compile_definition
from catalog.product.configurable import Configurable
from configurator.language.locales import negotiated
from configurator.language.wording import Wording
from tests.helpers import read


@pytest.mark.parametrize(
    ("multiple", "optional", "sentence"),
    [
        ("1 - 2", "no", "Choose 1 to 2."),
        ("1 - 2", "yes", "Choose up to 2."),
        (">= 1", "yes", "Choose any number."),
        ("2 - 3", "yes", "Choose 2 to 3. Or choose none."),
    ],
)
def test_how_many_to_tick(multiple, optional, sentence):
    rows = [["Name", "Values", "Multiple", "Optional"], ["Extras", "a; b; c", multiple, optional]]
    definition = read({"Characteristics": rows})
    wording = Wording(Configurable(definition, compile_definition(definition)), negotiated("en", ""))
    assert wording.how_many(definition.characteristics[0]) == sentence
