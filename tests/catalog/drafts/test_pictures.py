"""Uploaded pictures."""

import io

from PIL import Image

from catalog.models import Picture
from tests.catalog.workbench.helpers import edit, value_url
from tests.helpers import file, text, work


def test_pictures_are_checked_and_never_replaced(shirt, modeler):
    def png(colour):
        Image.new("RGB", (8, 8), colour).save(buffer := io.BytesIO(), "PNG")
        return buffer.getvalue() + b"<script>"

    url = value_url(shirt, "Imprint", "MIB")
    assert "not a PNG" in text(edit(modeler, url, picture=file("a.png", b"<svg onload=alert(1)>")))
    edit(modeler, url, picture=file("a.png", png("red")))
    modeler.post("/workbench/t-shirt/pictures/", {"pictures": [file("a.png", png("blue")), file("a.png", png("red"))]})
    work()
    picture = Picture.objects.get(name="a.png")
    assert Picture.objects.count() == 2
    assert picture.get_absolute_url().encode() in modeler.get("/p/t-shirt/?v=draft").content
    assert b"<script>" not in modeler.get(picture.get_absolute_url()).content
