"""The shop's name, logo and colours."""

import random
import re

from PIL import ImageColor

from catalog.web.palette import LEAST_CONTRAST, contrast, palette
from tests.helpers import file, png, text

LOOK = {"name": "Blinds <&> Co", "colour": "#FFE600", "header_colour": "#101820"}


def test_the_look_is_set_in_the_workbench_and_shown_to_customers(shirt, modeler, client):
    modeler.post("/workbench/shop.html", LOOK | {"logo": file("logo.png", png("red"))})
    for path in "/", "/p/t-shirt/", "/basket/":
        html = client.get(path).content.decode()
        assert "Blinds &lt;&amp;&gt; Co</title>" in html
        logo, colours = (re.search(rf'"(/shop/\w+\.{suffix})"', html)[1] for suffix in ("png", "css"))
        assert client.get(logo)["Content-Type"] == "image/png"
        assert b"--fill:#ffe600;--on-fill:#000000" in client.get(colours).content
    modeler.post("/workbench/shop.html", LOOK)
    assert client.get(logo).status_code == 200
    modeler.post("/workbench/shop.html", LOOK | {"no_logo": "on"})
    assert client.get(logo).status_code == 404


def test_what_is_no_colour_or_picture_is_refused(modeler):
    page = text(modeler.post("/workbench/shop.html", LOOK | {"colour": "red;}", "logo": file("x.png", b"<svg>")}))
    assert "Write a colour such as" in page
    assert "not a PNG" in page


def test_any_colours_keep_their_contrast():
    rng = random.Random(0)
    for colour in ["#ffffff", "#000000", "#777777", *(f"#{rng.randrange(2**24):06x}" for _ in range(300))]:
        made = {name: ImageColor.getrgb(own) for name, own in palette(colour, colour).items()}
        made |= {"paper": ImageColor.getrgb("#f6f5f1"), "muted": ImageColor.getrgb("#565f6b")}
        for one, other in (
            ("on-fill", "fill"),
            ("on-bar", "bar"),
            ("accent", "tint"),
            ("accent", "paper"),
            ("muted", "tint"),
        ):
            assert contrast(made[one], made[other]) >= LEAST_CONTRAST, (colour, one)
    assert round(contrast((0x76,) * 3, (255,) * 3), 2) == 4.54
