"""Pictures come in a zip, make the product's picture, and go out in a zip."""

import io
import re
import zipfile

import pytest
from PIL import Image

from catalog.models import Job, Picture, Product
from catalog.product.imagery import Imagery
from catalog.product.renaming import rename_characteristic
from catalog.worker.importing import EXAMPLES
from engine import Choice
from tests.helpers import configurable, file, png, read, read_example, text, work, xlsx, zipped

SHEETS = {
    "Model": [["Image", "room.png"]],
    "Characteristics": [
        ["Name", "Values", "Default", "Multiple", "Layer"],
        ["Shape", "Round; Square", "Square", "", 2],
        ["Colour", "Red; Blue", "Red"],
        ["Extras", "Lamp; Tray", "", "yes", 1],
        ["Box", "Small; Large", "", "", "no"],
    ],
    "Values": [
        ["Characteristic", "Value", "Image"],
        ["Shape", "Round", "round-{Colour}.png"],
        ["Shape", "Square", "Photos/Square.PNG"],
        ["Extras", "Lamp", "lamp.png"],
        ["Box", "Small", "box.png"],
    ],
}
COLOURS = {
    "room": "white",
    "round-red": "red",
    "round-blue": "blue",
    "square": "black",
    "lamp": "yellow",
    "box": "gray",
}
PICTURES = {f"pictures/{name}.png": png(colour) for name, colour in COLOURS.items()}


@pytest.fixture
def upload(modeler, example):
    def uploaded(name, data):
        modeler.post("/workbench/", {"file": file(name, data), "slug": "table"})
        work()
        job = Job.objects.filter(kind=Job.Kind.IMPORT).first()
        modeler.post(f"/workbench/table/versions/{job.result['version']}/publish/")
        return job

    return uploaded


def layers(client, query=""):
    urls = re.findall(r'src="([^"]+\?layer)"', client.get(f"/p/table/?{query}").content.decode())
    pixels = [Image.open(io.BytesIO(client.get(url).content)).getpixel((0, 0)) for url in urls]
    names = {Image.new("RGBA", (1, 1), colour).getpixel((0, 0)): colour for colour in [*COLOURS.values(), "green"]}
    return [names[pixel] for pixel in pixels]


def test_the_picture_follows_the_choices_layer_by_layer(upload, client):
    assert upload("table.zip", zipped({"table.xlsx": xlsx(SHEETS)} | PICTURES)).notes == []
    assert layers(client) == ["white", "black"]
    assert layers(client, "c=Shape:Round") == ["white", "red"]
    assert layers(client, "c=Shape:Round,Colour:Blue,Extras:Lamp,Box:Small") == ["white", "yellow", "blue"]
    assert b"?layer" in client.get("/").content


def test_a_replaced_picture_changes_no_older_version_and_is_the_one_downloaded(upload, client, modeler):
    upload("table.zip", zipped({"table.xlsx": xlsx(SHEETS)} | PICTURES))
    upload("table.zip", zipped({"table.xlsx": xlsx(SHEETS), "round-red.png": png("green")}))
    upload("table.xlsx", xlsx(SHEETS))
    assert [layers(client, f"v={number}&c=Shape:Round")[1] for number in (1, 2, 3)] == ["red", "green", "green"]
    download = modeler.get("/workbench/table/download/?format=zip").content
    assert sorted(zipfile.ZipFile(io.BytesIO(download)).namelist()) == sorted([*PICTURES, "table.xlsx"])
    Product.objects.update(slug="other")
    upload("table.zip", download)
    assert layers(client, "c=Shape:Round") == ["white", "green"]
    modeler.post("/workbench/table/pictures/", {"pictures": [file("Room.png", png("gray"))]})
    work()
    assert (layers(modeler, "v=draft")[0], layers(client)[0]) == ("gray", "white")


def test_what_is_no_picture_is_named_and_what_is_missing_is_listed(upload, modeler):
    files = {"table.xlsx": xlsx(SHEETS), "a/room.png": png("red"), "b/Room.png": png("blue"), "lamp.png": b"<svg>"}
    assert upload("table.zip", zipped(files)).notes == [
        "b/Room.png: skipped, since “a/room.png” has the same name",
        "lamp.png: skipped. That file is not a PNG, JPEG, GIF or WebP picture.",
    ]
    missing = "not uploaded yet: Photos/Square.PNG, box.png, lamp.png, round-{Colour}.png"
    assert missing in text(modeler.get("/workbench/table/pictures/"))


def test_a_card_shows_only_what_is_not_transparent(upload, client):
    upload("table.zip", zipped({"table.xlsx": xlsx(SHEETS), "lamp.png": png("red", (900, 600), (10, 10, 40, 30))}))
    card = client.get(Picture.objects.get().get_absolute_url() + "?card")
    assert Image.open(io.BytesIO(card.content)).size == (30, 20)


def test_an_image_follows_the_renaming_of_its_characteristic():
    rename_characteristic(definition := read(SHEETS), "Colour", "Paint")
    assert definition.characteristics[0].values[0].image == "round-{Paint}.png"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["bicycle", "roller-blind"])
def test_every_value_of_an_example_has_all_its_pictures(name):
    product = configurable(read_example(name))
    there = {path.name for path in (EXAMPLES / name / "pictures").iterdir()}
    wishes = [[Choice.of(own.name, value)] for own in product.visible if not own.numeric for value in own.members]
    colours = [wish for wish in wishes if wish[0].characteristic == "Colour"]
    shapes = [wish for wish in wishes if wish[0].characteristic in ("Frame", "Cloth")]
    wishes += (colour + shape for colour in colours for shape in shapes)
    variants = filter(None, (product.model.answer(wish).finish() for wish in wishes))
    assert {key for variant in variants for key in Imagery(product.definition).layers(variant)} == there
