"""The exports of Shopify, WooCommerce and Magento."""

import pytest

from catalog.syntax.problems import ModelError
from tests.catalog.formats.survey.files import Reading, listed

SHOPIFY = """Handle,Title,Body (HTML),Option1 Name,Option1 Value,Option2 Name,Option2 Value,\
Variant SKU,Variant Price,Image Src
jug,Stone jug,<p>Fired&nbsp;twice.</p>,Glaze,Ash; matte,Litres,1,'001,18.00,a.png
jug,,,,Ash; matte,,2,J-2,24.50,
jug,,,,*,,1,J-3,19.00,
jug,,,,,,,,,b.png
card,Gift card,,Title,Default Title,,,G,10.00,
cup,Cup,,Glaze,Salt,,,C-1,7.00,
"""
NEWER = {"Handle": "URL handle", "Variant SKU": "SKU", "Variant Price": "Price", "Body (HTML)": "Description"}
WOOCOMMERCE = """ID,Type,SKU,Name,Published,Date sale price ends,Sale price,Regular price,Parent,Position,\
Attribute 1 name,Attribute 1 value(s),Attribute 2 name,Attribute 2 value(s),Attribute 3 name,Attribute 3 value(s)
7,variable,,Stool,1,,,,,0,Wood,"Oak\\, oiled, Ash",Height,"45, 65",Origin,Wales
8,variation,any-ash,Stool - Ash,1,2001-01-31 23:59:59,1,40,id:7,2,Wood,Ash,Height,,,
9,"variation, virtual",tall-ash,Stool,1,,"49,5",55,id:7,1,Height,65,Wood,Ash,,
10,variation,oak,Stool,1,,,60,id:7,3,Wood,"Oak\\, oiled",Height,45,,
11,variation,off,Stool,0,,,70,id:7,4,Wood,"Oak\\, oiled",Height,65,,
12,simple,wax,Wax,1,,,5,,0,Size,"S, M",,,,
"""
GERMAN = {
    "Type": "Typ",
    "SKU": "Artikelnummer",
    "Published": "Veröffentlicht",
    "Date sale price ends": '"Datum, an dem Angebotspreis endet"',
    "Sale price": "Angebotspreis",
    "Regular price": "Regulärer Preis",
    "Parent": "Übergeordnetes Produkt",
    "Attribute": "Attribut",
    "value(s)": "Wert(e)",
}
MAGENTO = """sku,store_view_code,product_type,name,product_online,price,special_price,configurable_variations,\
configurable_variation_labels
L-S,de,simple,Lampe,,99,,,
L-S,,simple,Lamp S,1,30.0000,,,
L-M,,simple,Lamp M,1,45.0000,,,
L-X,,simple,Lamp X,2,50.0000,,,
L,,configurable,Lamp,1,,,"sku=L-S,shade=Red, dark,size=S,default=1|sku=L-M,shade=Blue,size=M|\
sku=L-X,shade=Blue,size=XL|sku=L-Y,shade=Blue,size=L","shade=Shade colour"
"""


def translated(text, words):
    header, _, rest = text.partition("\n")
    for old, new in words.items():
        header = header.replace(old, new)
    return f"{header}\n{rest}"


@pytest.mark.parametrize("headers", [{}, NEWER])
@pytest.mark.parametrize("wanted", ["jug", "stone JUG"])
def test_shopify(headers, wanted):
    jug = Reading(translated(SHOPIFY, headers), "export.csv", "warn", wanted=wanted)
    assert (jug.names, jug.questions) == (["Glaze", "Litres"], [])
    assert jug.variants == {"Ash; matte 1 =18 #001", "Ash; matte 2 =24.5 #J-2", "* 1 =19 #J-3"}
    assert (jug.definition.settings.name, jug.definition.settings.description) == ("Stone jug", "Fired twice.")


@pytest.mark.parametrize("mode", ["warn", "guess"])
@pytest.mark.parametrize("wanted", [None, "card"])
def test_which_product_is_never_guessed(mode, wanted):
    with pytest.raises(ModelError, match=r"--product: jug \(Stone jug\), cup$"):
        Reading(SHOPIFY, "export.csv", mode, wanted=wanted)


def test_a_file_with_one_product_takes_no_name():
    with pytest.raises(ModelError, match="only one product"):
        Reading("Color\nRed\n", "t.csv", wanted="cup")


@pytest.mark.parametrize("headers", [{}, GERMAN])
def test_woocommerce(headers):
    stool = Reading(translated(WOOCOMMERCE, headers), "export.csv")
    assert stool.names == ["Wood", "Height"]
    assert stool.variants == {"Ash 45 =40 #any-ash", "Ash 65 =49.5 #tall-ash", "Oak, oiled 45 =60 #oak"}
    assert "Ash 65 =55 #tall-ash" in stool.answering("sale price", "The regular").variants
    assert "Oak, oiled 65 =70 #off" in stool.answering("switched off", "Yes").variants


def test_magento():
    lamp = Reading(MAGENTO, "export.csv")
    assert (lamp.names, lamp.variants) == (["Shade colour", "Size"], {"Red, dark S =30 #L-S", "Blue M =45 #L-M"})
    assert len(lamp.questions) == 2, "one is switched off, and one has no row and so no price"


def test_products_without_options_are_one_choice():
    export = "Handle,Title,Option1 Name,Option1 Value,Variant Price\na,Jug,Title,Default Title,5\nb,Cup,,,3\n"
    assert Reading(export, "export.csv").variants == listed("Jug =5, Cup =3")
