"""From a shop's own page to the sale, with every part real."""

import json
import re
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from catalog.worker.importing import EXAMPLES
from tests.configurator.sales.helpers import pdf_text
from tests.live.customer import button, click, request_quote, value
from tests.live.site import PASSWORD, ROOT, Site, Visitor, eventually
from tests.receivers import SECRET, MailServer, Receiver, pages, serving

LISTENING = """<script>
  window.heard = [];
  for (const kind of ["change", "complete", "quote"]) {
    addEventListener(`varitab:${kind}`, ({ detail }) => heard.push([kind, detail]));
  }
</script>"""


def shop_page(site, attributes):
    return (
        f'<!DOCTYPE html><html lang="en"><title>Shop</title>{LISTENING}<h1 style="height: 300px">Shop</h1>'
        f'<script src="{site.url}/embed.js" defer></script><varitab-configurator {attributes}></varitab-configurator>'
        '<p style="height: 1500px">More</p>'
    )


@pytest.fixture(scope="module")
def world():
    """To a browser, localhost is another site than 127.0.0.1, so Varitab's cookies are third-party ones there."""
    with ExitStack() as stack:
        html, mail = {}, MailServer()
        stack.callback(mail.stop)
        listed, other = (f"http://localhost:{stack.enter_context(serving(pages(html)))}" for _ in range(2))
        receiver = stack.enter_context(Receiver().running())
        settings = {"EMAIL_URL": mail.url, "SALES_EMAIL": "sales@shop.example", "EMBED_ORIGINS": listed}
        settings |= {"WEBHOOK_URL": receiver.url, "WEBHOOK_SECRET": SECRET, "JOB_SILENCE_SECONDS": "4"}
        site = stack.enter_context(Site().set_up(EXAMPLES / "t-shirt", EXAMPLES / "roller-blind"))
        site.environment |= settings
        site.start("broker", "serve")
        documented = re.findall(r"```html\n(.*?)```", (ROOT / "docs/embedding.md").read_text(), re.S)[-1]
        html["/documented"] = documented.replace("https://varitab.example", site.url)
        html["/shirt"] = shop_page(site, """product="t-shirt" choices='{"Color": "Red"}'""")
        html["/blind"] = shop_page(site, 'product="roller-blind" lang="de" choices="Drop:2600,Control:Chain"')
        html["/workbench"] = f'<iframe src="{site.url}/sign-in/"></iframe>'
        yield SimpleNamespace(site=site, mail=mail, receiver=receiver, shop=SimpleNamespace(url=listed), other=other)


def embedded(open_page, world, path, width=1440):
    page = open_page(world.shop, "/nothing", width)
    flags = {"disableThirdPartyCookieMetadata": True, "disableThirdPartyCookieHeuristics": True}
    page.context.new_cdp_session(page).send(
        "Network.setCookieControls", flags | {"enableThirdPartyCookieRestriction": True}
    )
    page.goto(path)
    return page, page.frame_locator("varitab-configurator iframe")


def heard(page, count):
    page.wait_for_function(f"heard.length >= {count}")
    return page.evaluate("heard.splice(0)")


def test_one_quote_arrives_by_every_way_whatever_fails(world, open_page):
    site, mail, receiver = world.site, world.mail, world.receiver
    receiver.answers = [500, "hang"]
    page, frame = embedded(open_page, world, "/shirt")
    ((_, first),) = heard(page, 1)
    assert (first["status"], first["variant"]["Imprint"], "Size" in first["variant"]) == ("open", "STW", False)
    click(frame, value(frame, "Size", "Large"))
    (_, changed), (kind, complete) = heard(page, 2)
    assert (kind, complete, complete["total"], complete["price"]["currency"]) == ("complete", changed, "9.99", "USD")

    # Neither the mail server nor a worker is up.
    request_quote(frame)
    ((_, told),) = heard(page, 1)
    assert page.context.cookies(site.url) == []
    site.start("worker")
    eventually(lambda: len(receiver.requests) == 2)
    site.kill("worker")
    desk = open_page(site, "/sales/deliveries/")
    desk.get_by_label("Username").fill("admin")
    desk.get_by_label("Password").fill(PASSWORD)
    button(desk, "Sign in").click()
    expect(desk.get_by_text("The mail server could not be reached").first).to_be_visible()
    expect(desk.get_by_text("The receiver answered 500")).to_be_visible()
    mail.start()
    site.start("worker")

    eventually(lambda: receiver.taken and mail.to("sales@shop.example") and mail.to("customer@example.com"))
    assert len({message_id for _, message_id, _ in receiver.requests}) == 1
    key = site.manage("create_key", "ERP").splitlines()[-1]
    (fetched,) = json.loads(Visitor(site).fetch("/api/v1/quotes", Authorization=f"Bearer {key}"))["items"]
    (event,) = receiver.taken
    assert (event["type"], event["data"] | {"notes": []}) == ("quote.created", fetched)
    hidden = {"Price": "9.99"}
    assert (fetched["reference"], fetched["variant"]) == (told["reference"], complete["variant"] | hidden)
    assert all(told["reference"] in own["Subject"] for _, own in mail.mails)

    desk.goto("/sales/")
    desk.get_by_role("link", name="Customer").click()
    desk.get_by_label("Amount or %").first.fill("10%")
    desk.get_by_label("Add a note").fill("Asked for a discount")
    with desk.expect_navigation():
        desk.get_by_role("button", name="Add", exact=True).click()
    expect(desk.get_by_role("listitem").filter(has_text="Asked for a discount")).to_be_visible()
    button(desk, "Save and send to the customer").click()
    (attached,) = eventually(lambda: list(mail.to("customer@example.com")[-1].iter_attachments()))
    assert "Discount (10 %) −$1.00 Total $8.99" in pdf_text(attached.get_content())
    eventually(lambda: receiver.taken[-1]["data"]["status"] == "sent")

    for width in 1440, 390:
        desk.set_viewport_size({"width": width, "height": 850})
        for path in (
            *(f"/sales/{part}" for part in ("", "quotes/1/", "deliveries/", "letterhead/", "privacy/")),
            *(f"/workbench/{part}" for part in ("keys.html", "examples.html", "t-shirt/selling/")),
        ):
            desk.goto(path)
            results = Axe().run(desk)
            assert not results.violations_count, f"{path}\n{results.generate_report()}"
            assert desk.evaluate("document.documentElement.scrollWidth") <= width, path

    site.manage("shell", "-c", "Shop(1, retention_days=1).save(); Quote.objects.update(changed_at='2020-01-01T00:00Z')")
    eventually(lambda: receiver.taken[-1]["data"]["erased_at"])
    site.kill("worker")
    assert "Traceback" not in site.log


def test_the_documented_page_fills_its_own_cart(world, open_page):
    page, frame = embedded(open_page, world, "/documented")
    expect(button(page, "Add to cart")).to_be_disabled()
    click(frame, button(frame, "Finish for me"))
    expect(frame.locator("#quote, #add")).to_have_count(0)
    page.reload()
    button(page, "Add to cart").click()
    told = page.evaluate("configurator.configuration")
    answer = Visitor(world.site).ask("roller-blind", choices=told["choices"], version=told["version"])
    expect(page.locator("#cart")).to_have_text(f"1 × {answer['code']}: {answer['price']['min']} EUR")
    assert (told["variant"]["Width"], page.evaluate("history.length")) == ("1200", 3)


@pytest.mark.parametrize("width", [390, 1440])
def test_it_sizes_itself_and_keeps_the_price_and_dialogs_in_view(world, open_page, width):
    page, frame = embedded(open_page, world, "/blind", width)
    heard(page, 1)
    expect(frame.locator("#finish")).not_to_have_text("Finish for me")
    frame.locator(".groups a").last.click()
    expect(frame.locator(".group h2").last).to_be_in_viewport()
    frame.locator("li.blocked > button:visible").last.scroll_into_view_if_needed()
    page.frames[1].wait_for_function("innerHeight > 900 && document.documentElement.scrollHeight <= innerHeight")
    expect(frame.locator("#bar")).to_be_in_viewport(ratio=0.99)
    click(frame, frame.locator("li.blocked > button:visible").last)
    expect(frame.locator("#dialog")).to_be_in_viewport(ratio=0.99)
    page.evaluate("document.querySelector('varitab-configurator').setAttribute('choices', 'Drop:1000')")
    assert heard(page, 1)[-1][1]["variant"]["Drop"] == "1000"


def test_other_sites_get_nothing_and_no_site_the_workbench(world, browser):
    asking = f"fetch('{world.site.url}/api/v1/products').then((r) => r.status, () => 'refused')"
    with browser.new_context() as context:
        page = context.new_page()
        for url, status in (f"{world.other}/shirt", "refused"), (f"{world.shop.url}/workbench", 200):
            with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
                page.goto(url)
            assert page.evaluate(asking) == status


def test_a_cart_gets_neither_a_size_that_is_being_retyped_nor_what_is_off_sale(world, open_page):
    page, frame = embedded(open_page, world, "/documented")
    click(frame, button(frame, "Finish for me"))
    expect(button(page, "Add to cart")).to_be_enabled()
    frame.get_by_role("textbox", name="Width").fill("1500")
    expect(button(page, "Add to cart")).to_be_disabled()
    page.get_by_role("heading", name="Blinds").click()
    button(page, "Add to cart").click()
    expect(page.locator("#cart")).to_contain_text("1500x")

    Visitor(world.site).sign_in().post("/workbench/roller-blind/selling/", availability="off")
    button(frame, "Reset").click()
    page.wait_for_function("configurator.configuration.onSale === false")
    expect(button(page, "Add to cart")).to_be_disabled()
