"""A modeler in Chromium, with a real worker and broker."""

from playwright.sync_api import expect

from catalog.worker.importing import EXAMPLES
from tests.catalog.workbench.grid.test_clipboard import BLOCKS
from tests.helpers import xlsx
from tests.live.site import PASSWORD, Site

SHIRTS = [["Color", "Size", "Print"], ["Black", "*", "MIB"], ["Black; Red; White; Blue", "Medium; Large", "STW"]]
SHIRTS += [["Black", "Small", "MIB"]]


def paste(field, text):
    field.evaluate(
        """(input, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        text,
    )


def sign_in(page):
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


def test_the_grid_reads_a_pasted_block_as_the_server_does(open_page):
    with Site().set_up(EXAMPLES / "t-shirt").start("serve") as site:
        sign_in(page := open_page(site, "/workbench/t-shirt/tables/1/"))
        for block, rows in BLOCKS:
            paste(page.get_by_label("Style, line 1", exact=True), block)
            for number, row in enumerate(rows):
                shown = [field.input_value() for field in page.locator(f"[name=r{number}]").all()[:2]]
                assert shown == [cell.replace("\n", "; ") for cell in row]


def test_upload_publish_configure_repair_edit_preview_and_roll_back(database_url, open_page, tmp_path):
    with Site(DATABASE_URL=database_url).set_up().start("broker", "worker", "serve") as site:
        page = open_page(site, "/workbench/")

        def press(name, role="button"):
            page.get_by_role(role, name=name, exact=True).click()

        def upload(rows):
            (tmp_path / "tee.xlsx").write_bytes(xlsx({"Shirts": rows}))
            page.get_by_label("File").set_input_files(tmp_path / "tee.xlsx")
            press("Upload")

        sign_in(page)
        upload([*SHIRTS, ["Red", "#REF!", "STW"]])
        expect(page.get_by_role("alert")).to_contain_text("Shirts!B5: the cell holds the spreadsheet error")
        upload(SHIRTS)
        press("Publish")

        customer = open_page(site, "/p/tee/")
        customer.get_by_role("button", name="Red", exact=True).click()
        customer.get_by_role("button", name="MIB 1 change").click()
        customer.get_by_role("button", name="Accept").click()
        expect(customer.locator("#count")).to_have_text("3")

        press("Tables", "link")
        press("Shirts", "link")
        page.get_by_label("Color, line 1").fill("Black; Red")
        paste(page.get_by_label("Color, line 6"), "Blue\tSmall\tSTW\r\nWhite\tSmall\tSTW\r\n")
        press("Save")
        expect(page.get_by_role("progressbar")).to_be_visible()
        press("Draft compiled: 16 variants", "link")
        press("Try it", "link")
        expect(page.locator("#count")).to_have_text("16")
        customer.goto("/p/tee/")
        expect(customer.locator("#count")).to_have_text("11")

        press("Back to the workbench", "link")
        press("See what differs", "link")
        expect(page.locator("ins").first).to_contain_text("Color = Black; Red")
        press("Publish")
        customer.goto("/p/tee/?v=1&c=Color:Red")
        customer.get_by_role("link", name="Move to the current version").click()
        expect(customer.locator("#count")).to_have_text("5")

        press("Versions", "link")
        press("Roll back to version 1")
        customer.goto("/p/tee/")
        expect(customer.locator("#count")).to_have_text("11")
