"""axe-core, the keyboard and the page's width, on every example, wide and on a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.live.customer import button, click, request_quote, value

STATES = {
    "t-shirt": "c=Color:Red,Size!Large",
    "t-shirt-extended": "c=Color:Red&lang=fr",
    "bicycle": "c=Material:Carbon,Use!Road,Height:180",
    "roller-blind": "c=Drop:2600,Cloth:Dim-out,Accessories:Cover,Control:Chain&lang=de",
    "megane": "c=Var1:K25,Var5!FRAN",
}
# What can be operated and is not in a closed fold. The track of a number only repeats its field.
OPERABLE = """() => [...document.querySelectorAll("a[href], button, input, summary")].filter((element) => {
  return element.checkVisibility() && element.tabIndex >= 0;
})"""
widths = pytest.mark.parametrize("width", [390, 1440])


def check(page):
    results = Axe().run(page)
    assert not results.violations_count, f"{page.url}\n{results.generate_report()}"
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


@widths
@pytest.mark.parametrize("slug", STATES)
def test_axe_is_clean_and_the_keyboard_reaches_everything(shop, open_page, request, slug, width):
    if slug == "megane":
        request.getfixturevalue("megane")
    page = open_page(shop, f"/p/{slug}/?{STATES[slug]}", width)
    check(page)
    expect(page.locator("#bar")).to_be_in_viewport(ratio=1)
    page.evaluate(f"""() => {{
        window.unreached = new Set(({OPERABLE})());
        addEventListener("focusin", (event) => unreached.delete(event.target));
    }}""")
    for _ in range(page.evaluate("unreached.size") + 3):
        page.keyboard.press("Tab")
    assert page.evaluate("[...unreached].map((element) => element.outerHTML)") == []


@widths
def test_axe_is_clean_on_the_way_to_a_quote(shop, open_page, width):
    check(page := open_page(shop, "/", width))
    page.goto("/p/bicycle/?c=Material:Carbon")
    page.get_by_text("Rule values out").click()
    check(page)
    click(page, value(page, "Rack", "Rear"))
    check(page)
    click(page, button(page, "Accept"))
    click(page, button(page, "Finish for me"))
    check(page)
    button(page, "Add to the basket").click()
    page.locator(".line summary").click()
    check(page)
    button(page, "Request a quote").click()
    expect(page.get_by_label("Your name")).to_be_visible()
    check(page)
    page.goto("/p/roller-blind/?do=finish")
    request_quote(page)
    check(page)
