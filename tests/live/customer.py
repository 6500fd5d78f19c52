"""What a customer does in Chromium."""

import re

from playwright.sync_api import expect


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


def rule_out(page, label):
    if not page.locator("#ruling").is_checked():
        page.get_by_text("Rule values out").click()
    click(page, button(page, f"Rule out {label}"))
