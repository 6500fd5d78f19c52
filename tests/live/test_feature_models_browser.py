"""A real PC shop and a real car line, from their feature models to a quote."""

import pytest
from playwright.sync_api import expect

from tests.live.customer import button, click, request_quote, value
from tests.live.site import Site

WIDTHS = 1440, 390


@pytest.fixture(scope="module")
def site(shared):
    with Site() as site:
        yield site.set_up(shared / "models/pc-richmond.xml", shared / "models/automotive2.uvl").start("run")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("width", WIDTHS)
def test_the_pc_shop(site, open_page, width):
    page = open_page(site, "/p/pc-richmond/", width)
    expect(page.locator("#price")).to_contain_text("€841.90 – ")
    expect(value(page, "Intel Core i5", "None")).to_have_count(0)
    click(page, value(page, "Intel Core i5", "i5-7500 Kaby Lake"))
    expect(value(page, "Processor", "Intel Core i5")).to_contain_text("Implied")
    expect(page.locator("[data-name='Intel Core i3']")).to_be_hidden()
    page.locator("#filter").fill("i3-7100")
    expect(page.locator("[data-name='Intel Core i3']")).to_be_visible()
    page.locator("#filter").fill("")

    click(page, value(page, "Case", "Design Tower"))
    expect(value(page, "Drive", "DVD-Drive")).to_contain_text("1 change")
    click(page, value(page, "Drive", "DVD-Drive"))
    expect(page.locator("#dialog")).to_contain_text("does not go with DVD-Drive, BluRay-Drive or Hard Drive Caddies.")
    click(page, button(page, "Accept"))
    click(page, page.locator("#finish"))
    expect(page.locator("#price")).to_have_text("€927.80")
    assert "Core+i3" not in page.url
    assert fits(page)
    request_quote(page)
    expect(page.locator("main")).to_contain_text("LG GH24NSD1")


def test_the_car_line(site, open_page):
    """Roles and `expect` take Playwright long on so large a page, so this goes by ids. It uses the keyboard, since
    after a far jump the blocks that come into view shift what is under the pointer."""
    page = open_page(site, "/p/automotive2/", WIDTHS[1])
    page.set_default_timeout(120_000)
    assert fits(page)

    def value_by_id(choice):
        found = f"""document.querySelector('[value="choose {choice}"]').parentElement.id"""
        return page.locator(f"#{page.evaluate(found)} > button:first-child")

    def press(target):
        target.press("Enter")
        page.wait_for_selector("#board[aria-busy=false]", state="attached")

    # The model has the constraint F_71ED362684B0 => !F_E0E6FF46990C.
    first, second = value_by_id("F_6C3738847DD8:F_71ED362684B0"), value_by_id("F_E0E6FF46990C:yes")
    press(first)
    assert "1 change" in second.text_content()
    press(second)
    assert "Give up F_6C3738847DD8: F_71ED362684B0" in page.locator("#dialog").inner_text()
    press(page.locator("#dialog [value^=accept]").first)
    assert "1 change" in first.text_content()
    with page.expect_navigation():
        page.locator(".languages [lang=de]").click()
    assert "1 Änderung" in first.text_content()
    press(page.locator("#finish"))
    assert page.locator("#count").text_content() == "1"
    assert len(page.url) < 4_000
    page.locator("#quote").click()
    page.locator("[name=name]").fill("Customer")
    page.locator("[name=email]").fill("customer@example.com")
    with page.expect_navigation():
        page.locator("[name=email]").press("Enter")
    assert "/q/" in page.url
    assert "F_E0E6FF46990C" in page.locator("main").text_content()
