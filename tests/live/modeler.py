"""Driving the workbench in Chromium."""

import re

from playwright.sync_api import expect

from tests.live.site import PASSWORD


def sign_in(page):
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    return page


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def follow(page, *links):
    for name in links:
        press(page, name, "link")


def publish(page):
    follow(page, "Review and publish")
    press(page, "Publish now")


def type_in(page, text):
    for part in re.split("(\t)", text):
        if part == "\t":
            page.keyboard.press("Tab")
        else:
            page.keyboard.type(part)


class Grid:
    """Rows and columns count from 0, as they are shown."""

    def __init__(self, page):
        self.page, self.keys = page, page.keyboard
        page.wait_for_selector("#sheet[aria-busy=false]")

    def cell(self, row, column):
        return self.page.locator(f"[aria-rowindex='{row + 2}'] > [role=gridcell][aria-colindex='{column + 2}']")

    def texts(self, row):
        """Without labels."""
        cells = self.page.locator(f"[aria-rowindex='{row + 2}'] > [role=gridcell]")
        return cells.evaluate_all(
            "(cells) => cells.map((cell) => [...cell.childNodes].find((node) => node.data)?.data ?? '')"
        )

    def press(self, *keys):
        for key in keys:
            self.keys.press(key)

    def type(self, row, column, text):
        self.cell(row, column).click(position={"x": 8, "y": 8})
        type_in(self.page, text)

    def _clipboard(self, kind, text=""):
        return self.page.locator(".cursor").evaluate(
            """(field, [kind, text]) => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                field.dispatchEvent(new ClipboardEvent(kind, {clipboardData, bubbles: true, cancelable: true}));
                return [clipboardData.getData("text/plain"), clipboardData.getData("text/html")];
            }""",
            [kind, text],
        )

    def paste(self, text):
        self._clipboard("paste", text)

    def copy(self):
        return self._clipboard("copy")

    def save(self):
        self.page.locator("[data-do=save]").click()
        expect(self.page.locator(".saved")).to_contain_text("Saved to the draft.")
