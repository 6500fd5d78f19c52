"""The customer's pages in Chromium."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.live.site import Site


@pytest.fixture(scope="module")
def site(browser):
    with Site() as site:
        yield site.start("run")


@pytest.fixture(scope="module")
def megane(site, shared):
    site.manage("import_model", shared / "models/megane.xlsx", "--publish")


def value(page, characteristic, label):
    group = page.get_by_role("group", name=characteristic, exact=True)
    return group.locator("li > button:first-child").filter(
        has=page.locator("b", has_text=re.compile(rf"^\s*{label}\s*$"))
    )


def click(page, target):
    target.click()
    expect(page.locator("#board")).not_to_have_attribute("aria-busy", "true")


def button(page, name):
    return page.get_by_role("button", name=name)


def choices(page):
    return page.url.partition("c=")[2].partition("&")[0]


def request_quote(page):
    page.get_by_role("link", name="Request a quote").click()
    page.get_by_label("Your name").fill("Customer")
    page.get_by_label("Email").fill("customer@example.com")
    button(page, "Send the request").click()
    expect(page.get_by_text("We have your request")).to_be_visible()


@pytest.mark.parametrize("scripts", [True, False], ids=["scripts", "no scripts"])
def test_a_shirt_from_first_click_to_quote(site, open_page, scripts):
    page = open_page(site, "/", java_script_enabled=scripts)
    page.get_by_role("link", name="Simple T-shirt").click()
    click(page, value(page, "Colour", "Red"))
    expect(page.locator("#count")).to_have_text("2")
    expect(page.locator("#drawing g").first).to_have_attribute("fill", "#dc2626")
    click(page, button(page, "Why? Save the Whales"))
    expect(page.get_by_role("dialog")).to_contain_text("Colour: Red")
    click(page, button(page, "Close"))
    click(page, button(page, "Rule out Large"))
    expect(value(page, "Size", "Medium")).to_contain_text("Implied")
    expect(value(page, "Imprint", "Men in Black")).to_contain_text("1 change")
    click(page, value(page, "Imprint", "Men in Black"))
    click(page, button(page, "Keep this"))
    expect(page.get_by_role("dialog")).to_contain_text("no way to get it")
    click(page, button(page, "Unlock"))
    expect(page.get_by_role("dialog")).to_contain_text("It goes from Red to Black")
    click(page, button(page, "Accept"))
    for step, pressed in ("Undo", "Red"), ("Redo", "Men in Black"):
        click(page, button(page, step))
        expect(page.locator("[aria-pressed=true]")).to_contain_text(pressed)
    click(page, button(page, "Finish for me"))
    request_quote(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download .xlsx").click()
    assert download.value.suggested_filename.startswith("quote-")


def test_back_reload_and_sharing(site, open_page):
    page = open_page(site, "/p/t-shirt/")
    click(page, value(page, "Colour", "Black"))
    click(page, value(page, "Size", "Large"))
    expect(open_page(site, page.url).locator("#count")).to_have_text("2")
    page.reload()
    expect(page.locator("#count")).to_have_text("2")
    for step, count in (page.go_back, "5"), (page.go_back, "11"), (page.go_forward, "5"):
        step()
        expect(page.locator("#count")).to_have_text(count)


def test_by_keyboard_alone(site, open_page):
    page = open_page(site, "/p/t-shirt/?c=Color:Red")
    small = value(page, "Size", "Small")
    for _ in range(20):
        page.keyboard.press("Tab")
        if small.evaluate("element => element === document.activeElement"):
            break
    for keys in ["Escape"], ["Tab", "Tab", "Tab", "Enter"]:
        page.keyboard.press("Enter")
        expect(page.locator("#dialog-title")).to_be_focused()
        for key in keys:
            page.keyboard.press(key)
        expect(page.get_by_role("dialog")).to_have_count(0)
        expect(small).to_be_focused()
    expect(small).to_have_attribute("aria-pressed", "true")
    expect(page.get_by_role("status")).to_contain_text("Variants left: 1.")


def test_search_focus_and_scroll_survive_a_click(site, open_page):
    page = open_page(site, "/p/t-shirt-extended/", width=390)
    click(page, value(page, "Style", "Full sleeve"))
    expect(page.locator("#drawing [data-sleeves]")).to_have_attribute("data-sleeves", "long")
    page.get_by_label("Search the values of Imprint").fill("red")
    fox = value(page, "Imprint", "Fox, red")
    fox.scroll_into_view_if_needed()
    place = fox.bounding_box()
    click(page, fox)
    expect(fox).to_be_focused()
    assert fox.bounding_box() == pytest.approx(place, abs=2)
    expect(page.locator(".long li:visible")).to_have_count(90)
    expect(page.locator("#drawing text")).to_have_text("Fox")


def test_typing_numbers_and_text(site, open_page):
    page = open_page(site, "/p/bicycle/")
    height = page.get_by_role("textbox", name="Your height")
    page.get_by_role("textbox", name="Name plate").fill("Left behind")
    height.fill("20")
    height.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("148 - 205")
    height.fill("200")
    height.press("Enter")
    expect(value(page, "Frame size", "XL")).to_contain_text("Implied")
    expect(page.locator("#price")).to_contain_text("€800.00 –")
    expect(page.get_by_role("textbox", name="Name plate")).to_have_value("Left behind")
    assert choices(page) == "Nameplate:Left+behind,Height:200"


def test_fast_clicks_on_a_slow_network_lose_nothing(site, open_page):
    page, held = open_page(site, "/p/t-shirt-extended/"), []
    page.route(re.compile("do="), lambda route: route.continue_() if held else held.append(route))
    for characteristic, label in ("Fabric", "Cotton"), ("Style", "No sleeve"), ("Colour", "Red"), ("Size", "XL"):
        value(page, characteristic, label).click()
    expect(page.locator(".waiting")).to_have_count(4)
    held[0].continue_()
    # The second click has turned gray by the time it is sent, so it asks, and the others wait for the answer.
    button(page, "Accept").click()
    expect(page.locator("[aria-pressed=true]")).to_have_count(3)
    assert choices(page) == "Style:NoSleeve,Color:Red,Size:XL"


@pytest.mark.parametrize("failure", ["no connection", "server error"])
def test_a_failed_request_says_so_and_can_be_retried(site, open_page, failure):
    page = open_page(site, "/p/t-shirt/")
    fail = (lambda route: route.abort()) if failure == "no connection" else (lambda route: route.fulfill(status=502))
    page.route(re.compile("do="), fail, times=1)
    value(page, "Colour", "Red").click()
    expect(page.get_by_role("alert")).to_contain_text("not applied")
    value(page, "Size", "Large").click()
    button(page, "Try again").click()
    expect(page.locator("#count")).to_have_text("1")
    assert choices(page) == "Color:Red,Size:Large"


def test_a_megane_to_the_end_with_a_gray_value_on_the_way(site, megane, open_page):
    page = open_page(site, "/p/megane/")
    expect(page.locator("#count")).to_have_text("2,835,456,006,272")
    page.get_by_label("Filter the characteristics").fill("steering side")
    expect(page.locator(".characteristic:visible")).to_have_count(1)
    click(page, value(page, "Steering side", "DG"))
    expect(page.locator(".characteristic:visible")).to_have_count(1)
    page.get_by_label("Filter the characteristics").fill("")
    click(page, value(page, "Country", "GRBR"))
    expect(page.get_by_role("dialog")).to_contain_text("It goes from DG to DD")
    click(page, button(page, "Accept"))
    for step, taken in ("Undo", "Var6:DG"), ("Redo", "Var5:GRBR"):
        click(page, button(page, step))
        assert choices(page) == taken
    click(page, button(page, "Why? DD"))
    expect(page.get_by_role("dialog")).to_contain_text("Country: GRBR")
    click(page, button(page, "Close"))
    click(page, button(page, "Rule out B64"))
    expect(value(page, "Body", "B64")).to_contain_text("Ruled out")
    page.go_back()
    expect(button(page, "Rule out B64")).to_be_visible()
    click(page, page.locator(".impossible > button").first)
    expect(page.get_by_role("dialog")).to_contain_text("never possible")
    click(page, button(page, "Close"))
    while (undecided := page.locator(".values:not(:has(.chosen, .implied)) .available > :first-child")).count():
        click(page, undecided.last)
    page.reload()
    expect(page.locator("#count")).to_have_text("1")
    request_quote(page)
    expect(page.get_by_role("cell", name="GRBR")).to_be_visible()


@pytest.mark.parametrize("width", [390, 1440])
def test_axe_finds_no_violation_and_nothing_overflows(site, megane, open_page, width):
    def check():
        results = Axe().run(page)
        assert not results.violations_count, f"{page.url}\n{results.generate_report()}"
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    page = open_page(site, "/", width)
    check()
    for path in "megane/?c=Var1:K25,Var5!FRAN", "t-shirt-extended/?c=Color:Red", "bicycle/?c=Material:Carbon,Use!Road":
        page.goto(f"/p/{path}")
        check()
    click(page, value(page, "Rack", "Rear"))
    check()
    click(page, button(page, "Accept"))
    click(page, button(page, "Finish for me"))
    page.goto(page.locator("#quote").get_attribute("href"))
    check()
    page.go_back()
    request_quote(page)
    check()


def test_the_openapi_page_works_offline(site, open_page):
    page = open_page(site, "/api/v1/docs")
    expect(page.get_by_text("What is still possible")).to_be_visible()
    assert all(
        url.startswith((site.url, "data:"))
        for url in page.evaluate("performance.getEntriesByType('resource').map(e => e.name)")
    )


def held_down(page, target):
    """A click as slow as a person's, which an answer could arrive in the middle of."""
    target.click(delay=400)
    expect(page.locator("#board")).not_to_have_attribute("aria-busy", "true")


def test_leaving_a_field_applies_it_and_loses_no_click(site, open_page):
    page = open_page(site, "/p/bicycle/?c=Height:170")
    height, luggage = (page.get_by_role("textbox", name=name) for name in ("Your height", "Luggage to carry"))
    height.fill("180")
    held_down(page, value(page, "Material", "Steel"))
    assert choices(page) == "Height:180,Material:Steel"
    luggage.fill("7")
    held_down(page, button(page, "Set Luggage to carry"))
    click(page, button(page, "Undo"))
    expect(luggage).to_have_value("")
    click(page, button(page, "Finish for me"))
    height.fill("179")
    request_quote(page)
    expect(page.get_by_role("cell", name="179 cm")).to_be_visible()


def test_a_field_never_shows_what_the_configuration_does_not_hold(site, open_page):
    page = open_page(site, "/p/bicycle/?c=Height:170,Size:M")
    height = page.get_by_role("textbox", name="Your height")
    height.fill("9000")
    held_down(page, value(page, "Material", "Steel"))
    expect(page.get_by_role("alert")).to_contain_text("“9000”")
    expect(height).to_have_value("170")
    height.fill("200")
    height.press("Tab")
    click(page, button(page, "Cancel"))
    expect(height).to_have_value("170")
    page.route(re.compile("do="), lambda route: route.abort(), times=1)
    height.fill("171")
    height.press("Tab")
    button(page, "Drop that click").click()
    expect(height).to_have_value("170")
    click(page, button(page, "Finish for me"))
    height.fill("9000")
    click(page, page.get_by_role("link", name="Request a quote"))
    expect(page.get_by_role("alert")).to_contain_text("“9000”")
    assert choices(page).startswith("Height:170,Size:M,Material:Steel")


@pytest.mark.parametrize("scripts", [True, False], ids=["scripts", "no scripts"])
def test_five_blinds_made_to_measure(site, open_page, scripts):
    page = open_page(site, "/p/roller-blind/", java_script_enabled=scripts)
    for label, typed in ("Width", "1234"), ("Quantity", "5"):
        page.get_by_role("textbox", name=label).fill(typed)
        click(page, button(page, "Set the quantity" if label == "Quantity" else f"Set {label}"))
    click(page, value(page, "Control", "Spring"))
    page.get_by_role("group", name="Remote").get_by_text("Not needed with your choices").click()
    click(page, value(page, "Remote", "Handset"))
    click(page, button(page, "Accept"))
    click(page, value(page, "Accessories", "Cover"))
    click(page, button(page, "Nothing more"))
    if scripts:
        assert Axe().run(page).violations_count == 0
    click(page, button(page, "Finish for me"))
    request_quote(page)
    expect(page.get_by_text("RB-D1-1234x1500-M")).to_be_visible()
    expect(page.get_by_text("5 × 1202 = 6010")).to_be_visible()
