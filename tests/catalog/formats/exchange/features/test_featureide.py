"""What FeatureIDE's XML becomes, and what is refused."""

import pytest

from tests.catalog.formats.samples import FEATUREIDE
from tests.helpers import configurable, count, read, refusal

RULE = "<eq><var>Glass</var><var>Crate</var></eq>"


def test_the_tree_becomes_characteristics():
    desk = read(FEATUREIDE.encode(), "m.xml")
    assert [(c.name, c.members, c.optional, c.multiple, c.hidden) for c in desk.characteristics] == [
        ("Top", ["Oak", "Glass"], False, None, False),
        ("Extras", ["Hook", "Tray", "Lamp"], True, (1, None), False),
        ("Crate", ["no", "yes"], False, None, True),
    ]
    assert (desk.settings.description, desk.settings.currency, desk.settings.base_price) == ("For work", "EUR", 200)
    assert [(value.price, value.attributes) for value in desk.characteristics[0].values] == [
        (50, {}),
        (None, {"Code": "G-1"}),
    ]
    assert (desk.rules[0].text, desk.rules[0].message) == ("Top = Glass <-> Crate = yes", "Glass needs a crate.")
    assert count(desk) == 8
    assert count(read(FEATUREIDE.replace("extendedFeature", "feature").encode(), "m.xml")) == 8


def test_a_long_chain_of_pairs_is_one_list():
    chain = "<disj><var>Hook</var>" * 10_000 + "<var>Lamp</var>" + "</disj>" * 10_000
    assert read(FEATUREIDE.replace(RULE, chain).encode(), "m.xml").rules[0].text == "Extras in {Hook, Lamp}"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("</struct>", "", "its XML is damaged"),
        ("<extendedFeatureModel>", '<!DOCTYPE x [<!ENTITY a "b">]><extendedFeatureModel>', "declares entities"),
        ("struct>", "other>", "it has no features"),
        ('name="Hook"', "", "line 15: a feature has no name"),
        ('name="Hook"', 'name="Oak"', "line 15: the feature “Oak” is declared twice, first on line 12"),
        ('<feature name="Hook"/>', '<mux name="Hook"/>', "line 15: <mux> is not read inside <or>"),
        ('hidden="true"', 'hidden="maybe"', "line 16: hidden is true or false"),
        ('value="50"', 'value="NaN"', "line 12: the attribute “Price” is a number, and “NaN” is none"),
        ('value="50"', 'value="1e99"', "line 12: the price of “Oak”: a number may have at most"),
        ('value="50"', 'value="50" unit="$"', "line 12: this price is in USD, and earlier ones are in EUR"),
        ("<var>Crate</var>", "<var>Box</var>", "line 20: there is no feature “Box”"),
        ("<var>Crate</var>", "", "line 20: the <eq> on line 20 has 1 parts, not 2"),
        ("eq>", "xor>", "line 20: <xor> is not read inside <rule>"),
        (RULE, RULE * 2, "line 20: a <rule> holds one formula"),
        (RULE, "<not>" * 30_000, "line 20: its XML nests more than 20,000 deep"),
        (RULE, "<imp><var>Oak</var>" * 900 + "<var>Oak</var>" + "</imp>" * 900, "line 20: the constraint nests"),
        (RULE, "<a/>" * 2_000_000, "more than 2,000,000 XML elements"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(old, new, words):
    assert words in refusal(FEATUREIDE.replace(old, new).encode(), "m.xml")


def test_the_pc_shop(shared):
    shop = configurable(read((shared / "models/pc-richmond.xml").read_bytes(), "pc-richmond.xml"))
    assert shop.characteristics["Intel Core i5"].applies_when == 'Processor = "Intel Core i5"'
    assert list(shop.groups)[:3] == ["Processor", "Graphic card", "RAM"]
    lowest = [shop.quoted_prices(own).low for own in ([], [shop.choice("Security Software", "yes")])]
    assert list(map(shop.money, lowest)) == ["€841.90", "€881.80"]
