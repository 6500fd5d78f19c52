"""The customer's pages in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.live.customer import button, choices, click, request_quote, rule_out, value


@pytest.mark.parametrize("scripts", [True, False], ids=["scripts", "no scripts"])
def test_a_shirt_from_first_click_to_quote(shop, open_page, scripts):
    page = open_page(shop, "/", java_script_enabled=scripts)
    page.get_by_role("link", name="Simple T-shirt").click()
    click(page, value(page, "Colour", "Red"))
    expect(page.locator("#count")).to_have_text("2")
    expect(page.locator(".drawing g").first).to_have_attribute("fill", "#dc2626")
    click(page, button(page, "Why? Save the Whales"))
    expect(page.get_by_role("dialog")).to_contain_text("Colour: Red")
    click(page, button(page, "Close"))
    rule_out(page, "Large")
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


def test_back_reload_and_sharing(shop, open_page):
    page = open_page(shop, "/p/t-shirt/")
    click(page, value(page, "Colour", "Black"))
    click(page, value(page, "Size", "Large"))
    expect(open_page(shop, page.url).locator("#count")).to_have_text("2")
    page.reload()
    expect(page.locator("#count")).to_have_text("2")
    for step, count in (page.go_back, "5"), (page.go_back, "11"), (page.go_forward, "5"):
        step()
        expect(page.locator("#count")).to_have_text(count)


def test_by_keyboard_alone(shop, open_page):
    page = open_page(shop, "/p/t-shirt/?c=Color:Red")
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
    expect(page.get_by_role("status")).to_contain_text("1 variant left.")


def test_search_focus_and_scroll_survive_a_click(shop, open_page):
    page = open_page(shop, "/p/t-shirt-extended/", width=390)
    click(page, value(page, "Style", "Full sleeve"))
    expect(page.locator(".drawing [data-sleeves]")).to_have_attribute("data-sleeves", "long")
    page.get_by_label("Search the values of Imprint").fill("red")
    fox = value(page, "Imprint", "Fox, red")
    fox.scroll_into_view_if_needed()
    place = fox.bounding_box()
    click(page, fox)
    expect(fox).to_be_focused()
    assert fox.bounding_box() == pytest.approx(place, abs=2)
    expect(page.locator(".long li:not([hidden])")).to_have_count(90)
    expect(page.locator(".drawing text")).to_have_text("Fox")


def test_typing_numbers_and_text(shop, open_page):
    page = open_page(shop, "/p/bicycle/")
    height = page.get_by_role("textbox", name="Your height")
    page.get_by_role("textbox", name="Name plate").fill("Left behind")
    height.fill("20")
    height.press("Enter")
    expect(page.locator(".mistake:visible")).to_contain_text("148 to 205 cm")
    height.fill("200")
    height.press("Enter")
    expect(value(page, "Frame size", "XL")).to_contain_text("Implied")
    expect(page.locator("#price")).to_contain_text("€800.00 –")
    expect(page.get_by_role("textbox", name="Name plate")).to_have_value("Left behind")
    assert choices(page) == "Nameplate:Left+behind,Height:200"


def test_fast_clicks_on_a_slow_network_lose_nothing(shop, open_page):
    page, held = open_page(shop, "/p/t-shirt-extended/"), []
    page.route(re.compile("do="), lambda route: route.continue_() if held else held.append(route))
    for characteristic, label in ("Fabric", "Cotton"), ("Style", "No sleeve"), ("Colour", "Red"), ("Size", "XL"):
        value(page, characteristic, label).click()
    expect(page.locator(".choosing")).to_have_count(4)
    held[0].continue_()
    # The second click has turned gray by the time it is sent, so it asks, and the others wait for the answer.
    button(page, "Accept").click()
    expect(page.locator("[aria-pressed=true]")).to_have_count(3)
    assert choices(page) == "Style:NoSleeve,Color:Red,Size:XL"


@pytest.mark.parametrize("failure", ["no connection", "server error"])
def test_a_failed_request_says_so_and_can_be_retried(shop, open_page, failure):
    page = open_page(shop, "/p/t-shirt/")
    fail = (lambda route: route.abort()) if failure == "no connection" else (lambda route: route.fulfill(status=502))
    page.route(re.compile("do="), fail, times=1)
    value(page, "Colour", "Red").click()
    expect(page.locator("#failure")).to_contain_text("not applied")
    value(page, "Size", "Large").click()
    button(page, "Try again").click()
    expect(page.locator("#count")).to_have_text("1")
    assert choices(page) == "Color:Red,Size:Large"


def test_a_megane_to_the_end_with_a_gray_value_on_the_way(shop, megane, open_page):
    page = open_page(shop, "/p/megane/")
    expect(page.locator("#count")).to_have_text("2,835,456,006,272")
    page.get_by_label("Filter the characteristics").fill("steering side")
    expect(page.locator(".characteristic:visible")).to_have_count(1)
    click(page, value(page, "Steering side", "DG"))
    expect(page.locator(".characteristic:visible")).to_have_count(1)
    page.get_by_label("Filter the characteristics").fill("")
    page.get_by_label("Search the values of Country").fill("gr")
    click(page, value(page, "Country", "GRBR"))
    expect(page.locator("#dialog-title")).to_be_focused()
    expect(page.get_by_role("dialog")).to_contain_text("It goes from DG to DD")
    click(page, button(page, "Accept"))
    expect(value(page, "Country", "GRBR")).to_be_focused()
    page.get_by_label("Search the values of Country").fill("")
    for step, taken in ("Undo", "Var6:DG"), ("Redo", "Var5:GRBR"):
        click(page, button(page, step))
        assert choices(page) == taken
    click(page, button(page, "Why? DD"))
    expect(page.get_by_role("dialog")).to_contain_text("Country: GRBR")
    click(page, button(page, "Close"))
    rule_out(page, "B64")
    expect(value(page, "Body", "B64")).to_contain_text("Ruled out")
    page.go_back()
    expect(value(page, "Body", "B64")).not_to_contain_text("Ruled out")
    click(page, page.locator(".values:not(.long *) .impossible > button").first)
    expect(page.get_by_role("dialog")).to_contain_text("never possible")
    click(page, button(page, "Close"))
    while (undecided := page.locator(".values:not(:has(.chosen, .implied)) .available > :first-child")).count():
        click(page, undecided.last)
    page.reload()
    expect(page.locator("#count")).to_have_text("1")
    request_quote(page)
    expect(page.get_by_role("cell", name="GRBR")).to_be_visible()


def test_the_openapi_page_works_offline(shop, open_page):
    page = open_page(shop, "/api/v1/docs")
    expect(page.get_by_text("What is still possible")).to_be_visible()
    assert all(
        url.startswith((shop.url, "data:"))
        for url in page.evaluate("performance.getEntriesByType('resource').map(e => e.name)")
    )


def held_down(page, target):
    """A click as slow as a person's, which an answer could arrive in the middle of."""
    target.click(delay=400)
    expect(page.locator("#board")).not_to_have_attribute("aria-busy", "true")


def test_leaving_a_field_applies_it_and_loses_no_click(shop, open_page):
    page = open_page(shop, "/p/bicycle/?c=Height:170")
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


def test_a_field_never_shows_what_the_configuration_does_not_hold(shop, open_page):
    page = open_page(shop, "/p/bicycle/?c=Height:170,Size:M")
    height = page.get_by_role("textbox", name="Your height")
    height.fill("9000")
    held_down(page, value(page, "Material", "Steel"))
    expect(page.locator(".mistake:visible")).to_contain_text("“9000”")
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
    expect(page.locator(".mistake:visible")).to_contain_text("“9000”")
    assert choices(page).startswith("Height:170,Size:M,Material:Steel")


@pytest.mark.parametrize("scripts", [True, False], ids=["scripts", "no scripts"])
def test_five_blinds_made_to_measure(shop, open_page, scripts):
    page = open_page(shop, "/p/roller-blind/", java_script_enabled=scripts)
    for label, typed in ("Width", "1234"), ("Quantity", "5"):
        page.get_by_role("textbox", name=label).fill(typed)
        click(page, button(page, "Set the quantity" if label == "Quantity" else f"Set {label}"))
    click(page, value(page, "Control", "Spring"))
    page.get_by_role("group", name="Remote").get_by_text("Not needed with your choices").click()
    click(page, value(page, "Remote", "Handset"))
    click(page, button(page, "Accept"))
    click(page, value(page, "Accessories", "Cover"))
    click(page, button(page, "Nothing more"))
    click(page, button(page, "Finish for me"))
    request_quote(page)
    expect(page.get_by_text("RB-D1-1234x1500-M")).to_be_visible()
    expect(page.get_by_text("5 × 1202 = 6010")).to_be_visible()


def test_a_number_is_picked_on_its_track(shop, open_page):
    page = open_page(shop, "/p/bicycle/?lang=de")
    track = page.locator("#k24")
    track.scroll_into_view_if_needed()
    track.click(position={"x": track.bounding_box()["width"] * 0.31, "y": 14})
    expect(page).to_have_url(re.compile(r"c=Luggage:1\d\.\d"))
    expect(page.locator("#t24")).to_have_value(choices(page).partition(":")[2].replace(".", ","))


@pytest.mark.parametrize("scripts", [True, False], ids=["scripts", "no scripts"])
def test_two_rooms_in_one_quote_in_french(shop, open_page, scripts):
    page = open_page(shop, "/p/roller-blind/", 390, java_script_enabled=scripts, locale="de-DE")
    click(page, button(page, "Für mich ergänzen"))
    button(page, "Français").click()
    button(page, "Ajouter au panier").click()
    page.get_by_role("textbox", name="Libellé").fill("Cuisine")
    button(page, "Dupliquer").click()
    page.get_by_role("textbox", name="Libellé").nth(1).fill("Salon")
    button(page, "Modifier").nth(1).click()
    page.get_by_role("textbox", name="Largeur").fill("2 000")
    click(page, button(page, "Valider Largeur"))
    button(page, "Enregistrer au panier").click()
    page.get_by_label("Quantité").first.fill("0")
    page.keyboard.press("Tab" if scripts else "Enter")
    expect(page.locator(".mistake").first).to_contain_text("nombre entier")
    page.get_by_label("Quantité").first.fill("2")
    page.keyboard.press("Tab" if scripts else "Enter")
    expect(page.locator("#sum")).to_have_text("346,00 €")
    expect(page.locator(".line details").first).to_contain_text("Nomenclature pour 2 pièces")
    expect(page.locator(".mistake").first).to_be_empty()
    button(page, "Demander un devis").click()
    page.get_by_label("Votre nom").fill("Customer")
    page.get_by_label("E-mail").fill("customer@example.com")
    button(page, "Envoyer la demande").click()
    expect(page.locator("#sum")).to_have_text("346,00 €")
    expect(page.locator(".line").last).to_contain_text(re.compile("Salon.*RB-D1-2000x1500-C", re.S))
