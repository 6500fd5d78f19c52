"""A modeler in Chromium, with a real worker and broker."""

import io
from datetime import UTC, datetime, timedelta

from openpyxl import load_workbook
from playwright.sync_api import expect

from catalog.worker.importing import EXAMPLES
from tests.helpers import xlsx
from tests.live.customer import click
from tests.live.modeler import Grid, follow, press, publish, sign_in
from tests.live.site import Site, Visitor, eventually

SHIRTS = [["Color", "Size", "Print"], ["Black", "*", "MIB"], ["Black; Red; White; Blue", "Medium; Large", "STW"]]
SHIRTS += [["Black", "Small", "MIB"]]


def test_upload_publish_configure_repair_edit_preview_and_roll_back(database_url, open_page, tmp_path):
    with Site(DATABASE_URL=database_url).set_up().start("broker", "worker", "serve") as site:
        page = sign_in(open_page(site, "/workbench/"))

        def upload(rows):
            (tmp_path / "tee.xlsx").write_bytes(xlsx({"Shirts": rows}))
            page.get_by_label("File").set_input_files(tmp_path / "tee.xlsx")
            press(page, "Upload")

        upload([*SHIRTS, ["Red", "#REF!", "STW"]])
        expect(page.get_by_role("alert")).to_contain_text("Shirts!B5: the cell holds the spreadsheet error")
        upload(SHIRTS)
        publish(page)

        customer = open_page(site, "/p/tee/")
        customer.get_by_role("button", name="Red", exact=True).click()
        customer.get_by_role("button", name="MIB 1 change").click()
        customer.get_by_role("button", name="Accept").click()
        expect(customer.locator("#count")).to_have_text("3")

        follow(page, "Tables", "Shirts")
        grid = Grid(page)
        grid.type(0, 0, "Black; Red\n")
        grid.cell(3, 0).click()
        grid.paste("Blue\tSmall\tSTW\r\nWhite\tSmall\tSTW\r\n")
        grid.save()
        expect(page.get_by_role("progressbar")).to_be_visible()
        follow(page, "Draft checked: 16 variants")
        expect(page.frame_locator("iframe").locator("#count")).to_have_text("16")
        customer.goto("/p/tee/")
        expect(customer.locator("#count")).to_have_text("11")

        follow(page, "Review and publish")
        expect(page.locator("#impact")).to_contain_text("Variants gained: 5.")
        expect(page.locator("ins").first).to_contain_text("Color = Black; Red")
        press(page, "Publish now")
        customer.goto("/p/tee/?v=1&c=Color:Red")
        customer.get_by_role("link", name="Move to the current version").click()
        expect(customer.locator("#count")).to_have_text("5")

        follow(page, "History", "Roll back to version 1…")
        press(page, "Roll back now")
        customer.goto("/p/tee/")
        expect(customer.locator("#count")).to_have_text("11")


def test_a_modelers_week(open_page, shared):
    with (
        Site()
        .set_up(EXAMPLES / "roller-blind", shared / "models/megane.xlsx")
        .start("broker", "worker", "serve") as site
    ):
        page = sign_in(open_page(site, "/workbench/roller-blind/"))
        page.set_default_timeout(180_000)  # the blind's checks take a while after each edit
        customer = Visitor(site)
        choices = [{"characteristic": "Colour", "value": "Teal"}]

        # Add a colour until it sells.
        follow(page, "Characteristics", "Colour")
        grid = Grid(page)
        grid.type(4, 0, "Teal\t\t\tteal\n")
        grid.save()
        page.locator(".unsold").wait_for()
        expect(page.locator(".unsold")).to_contain_text("Colour: Teal is kept from sale by Colours.")
        follow(page, "Why not? Teal")
        press(page, "Add this row to Colours")
        page.get_by_text("Nothing forbids this").wait_for()

        # Raise a grid by 3%.
        follow(page, "Tables", "Mechanism")
        grid = Grid(page)
        assert grid.texts(0)[1:] == ["18", "23", "29", "37", "46"]
        press(page, "Change amounts")
        page.get_by_label("Change by").fill("3%")
        press(page, "Change")
        expect(grid.cell(0, 1)).to_have_text("18.54")
        grid.save()

        # Delete a table, do something else, and get it back.
        follow(page, "Tables", "Motors", "Name, columns or delete")
        page.once("dialog", lambda dialog: dialog.accept())
        press(page, "Delete")
        follow(page, "Characteristics", "Colour")
        grid = Grid(page)
        grid.type(0, 0, "Ivory\n")
        grid.save()
        follow(page, "History")
        press(page, "Undo: Deleted the table Motors")
        follow(page, "Tables", "Motors")
        with page.expect_download() as download:
            press(page, "Download .xlsx")
        assert load_workbook(io.BytesIO(download.value.path().read_bytes()))["Motors"].max_row == 3

        # Explain a gray Megane value.
        page.goto("/workbench/megane/")
        preview = page.frame_locator("iframe")
        click(preview, preview.locator("li.available > button:visible").first)
        click(preview, preview.locator("li.blocked > button:visible").first)
        preview.get_by_role("link", name="Why not?").click()
        expect(page.locator(".culprit mark").first).to_be_visible()
        page.locator(".culprit td a").first.click()
        expect(Grid(page).page.locator("[role=gridcell].active")).to_be_in_viewport()

        # Publish.
        page.goto("/workbench/roller-blind/")
        follow(page, "Review and publish")
        page.locator("#impact .summary").wait_for()
        for sentence in "Renamed: 1.", "Choices gained: 1. Choices lost: 0.", "Variants lost: 0.", "is €1.89":
            expect(page.locator("#impact")).to_contain_text(sentence)
        assert "Teal" not in str(customer.ask("roller-blind"))
        soon = datetime.now(UTC) + timedelta(seconds=5)
        page.get_by_label("Or at a date and time").evaluate(
            "(field, time) => Object.assign(field, {step: 1, value: time})", f"{soon:%Y-%m-%dT%H:%M:%S}"
        )
        press(page, "Publish at that time")
        eventually(lambda: customer.ask("roller-blind")["version"] == 2)
        assert datetime.now(UTC) >= soon.replace(microsecond=0)
        assert customer.ask("roller-blind", choices=choices)["status"] == "open"
        assert "Traceback" not in site.log
