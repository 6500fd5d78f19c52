"""Uploaded pictures."""

import io

import numpy as np
import pytest
from PIL import Image

from catalog.drafts import pictures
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


@pytest.mark.parametrize("side", [8, 1500])
def test_a_16_bit_gray_picture_keeps_its_grays_and_transparency(side):
    levels = np.full((side, side), 0x8000, np.uint16)
    levels[side // 2 :] = 7
    Image.fromarray(levels).save(buffer := io.BytesIO(), "PNG", transparency=7)
    stored = Image.open(io.BytesIO(pictures.checked(buffer.getvalue())))
    assert (stored.getpixel((0, 0)), stored.getpixel((0, stored.height - 1))[3]) == ((128, 128, 128, 255), 0)


def test_many_pictures_at_once_are_stored_or_told_the_limit(shirt, modeler, settings):
    Image.new("RGB", (2, 2)).save(buffer := io.BytesIO(), "PNG")

    def upload(number):
        files = [file(f"{n}.png", buffer.getvalue()) for n in range(number)]
        return modeler.post("/workbench/t-shirt/pictures/", {"pictures": files})

    assert (upload(101).status_code, Picture.objects.count()) == (302, 101)
    refused = upload(settings.DATA_UPLOAD_MAX_NUMBER_FILES + 1)
    assert (refused.status_code, "At most 500 files" in text(refused)) == (400, True)
