"""A click replaces only some pieces of the page, and yet the page is always what its address gives."""

import random

import pytest

from tests.live.customer import click

# Whether a fold is open is the customer's own, and so is left out.
OUTLINE = """() => {
  const lines = [];
  const visit = (node) => {
    if (node.nodeType === Node.TEXT_NODE && node.data.trim()) lines.push(node.data.trim().replace(/\\s+/g, " "));
    if (node.nodeType !== Node.ELEMENT_NODE) return;
    const attributes = [...node.attributes].filter(({ name, value }) => {
      return !["open", "aria-busy"].includes(name) && !(name === "class" && !value);
    });
    const written = attributes.map(({ name, value }) => `${name}=${value}`).sort();
    lines.push(`<${node.nodeName} ${written} ${node.nodeName === "INPUT" ? node.value : ""}`);
    node.childNodes.forEach(visit);
    lines.push(">");
  };
  visit(document.getElementById("board"));
  return lines;
}"""
PRESS = """([selector, share]) => {
  const buttons = document.querySelectorAll(selector);
  buttons[Math.floor(share * buttons.length)].click();
}"""
VALUES = "#state .values button"
OTHERS = "#undo, #redo, #finish, #cheapest, .decline:not([hidden]), .entry .link"


def press(page, rng, selector):
    """By script, so that what is folded away or out of sight gets its turn too.

    It is one script, since the answer to an earlier click may take buttons away between two.
    """
    page.evaluate(PRESS, [selector, rng.random()])


def act(page, rng):
    kind = rng.random()
    if kind < 0.2:
        field = rng.choice(page.locator(".entry input[name]").all())
        field.fill(rng.choice(["", "x y", "5", "7,5", "170", "200", "600", "2500", "9999"]))
        field.press("Enter")
    elif kind < 0.4:
        press(page, rng, OTHERS)
    else:
        for _ in range(rng.choice([1, 1, 3])):
            press(page, rng, VALUES)
    while True:
        page.wait_for_selector("#board:not([aria-busy=true]), #dialog:modal")
        if not page.locator("#dialog").count():
            return
        answered = page.locator("#dialog").element_handle()
        press(page, rng, "#dialog button")
        answered.wait_for_element_state("hidden")


@pytest.mark.parametrize(
    ("path", "seed"),
    [("bicycle/", 0), ("roller-blind/?lang=de", 1), ("roller-blind/", 2), ("t-shirt-extended/", 3), ("megane/", 4)],
)
def test_after_any_clicks_the_page_equals_a_fresh_load(shop, open_page, request, path, seed):
    if path == "megane/":
        request.getfixturevalue("megane")
    rng, page, fresh = random.Random(seed), open_page(shop, f"/p/{path}"), open_page(shop, "/")
    addresses = set()
    for step in range(24):
        act(page, rng)
        if step % 3 == 2 and not page.locator(".mistake:visible").count():
            fresh.goto(page.url)
            assert page.evaluate(OUTLINE) == fresh.evaluate(OUTLINE), page.url
            addresses.add(page.url)
    assert len(addresses) > 3


def test_a_click_leaves_other_elements_and_their_focus_alone(shop, open_page):
    page = open_page(shop, "/p/t-shirt/")
    page.evaluate("document.querySelectorAll('#board *').forEach((element) => (element.isOld = true))")
    click(page, page.locator("#v1-2 > :first-child"))
    assert page.evaluate(
        "[...document.querySelectorAll('.values li > :first-child, #announcer')].every((e) => e.isOld)"
    )
    assert page.evaluate("document.activeElement.parentElement.id") == "v1-2"
