"""From a shop's own file to a priced page, in Chromium with a real worker."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.catalog.formats.survey.files import Reading
from tests.catalog.formats.survey.test_shops import SHOPIFY
from tests.catalog.workbench.test_review import MUGS
from tests.live import modeler
from tests.live.site import Site

DROP = """(form, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    form.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


@pytest.fixture(scope="module")
def site():
    with Site().set_up().start("broker", "worker", "serve") as running:
        yield running


def dropped(open_page, site, name, text):
    modeler.sign_in(page := open_page(site, "/workbench/"))
    page.wait_for_load_state()
    page.locator("form", has_text="Upload a file").evaluate(DROP, [name, text])
    return page


def publish(page):
    page.get_by_role("button", name="Confirm and import").click()
    modeler.publish(page)
    page.get_by_role("link", name="Open the configurator").click()


def test_a_list_of_articles(open_page, site):
    page = dropped(open_page, site, "mugs.csv", MUGS)
    outcome = page.locator("#outcome")
    expect(outcome).to_contain_text("12.50 – 14.00")
    assert Axe().run(page).violations_count == 0

    # Two answers in a row, the second without waiting for the first.
    page.get_by_label("Which currency").select_option("EUR")
    page.get_by_label("Read row 4").uncheck()
    expect(outcome).to_contain_text("€12.50 – €14.00")
    expect(outcome).not_to_contain_text("Blue")
    page.reload()
    expect(page.get_by_label("Read row 4")).not_to_be_checked()
    page.locator("#cells").get_by_label("“Cost”").select_option("Not read")
    expect(page.locator("#cells td.unused.head")).to_have_text("Cost")
    with page.expect_popup() as popup:
        page.get_by_role("button", name="Download as a clean workbook").click()
    link = popup.value.get_by_role("link", name=".xlsx")
    link.wait_for()
    with popup.value.expect_download() as download:
        link.click()
    assert Reading(download.value.path().read_bytes()).variants == {"Red S =12.5 #M1", "Red L =14 #M2"}

    publish(page)
    page.locator('[value="choose Size:L"]').click()
    expect(page.locator("#count")).to_have_text("1")


def test_a_shopify_export(open_page, site):
    page = dropped(open_page, site, "products_export_1.csv", SHOPIFY)
    page.get_by_label("Cup").check()
    expect(page.get_by_label("Address of its page")).to_have_value("cup")
    publish(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("Cup")
    expect(page.locator("main")).to_contain_text("7.00")
