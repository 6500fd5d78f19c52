"""The grid's keys, clipboard and lists, and every page of the workbench, in Chromium."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from catalog.worker.importing import EXAMPLES
from tests.catalog.workbench.grid.test_clipboard import BLOCKS
from tests.catalog.workbench.grid.test_crossing import DOORS
from tests.helpers import xlsx
from tests.live.modeler import Grid, follow, press, sign_in, type_in
from tests.live.site import Site

FIRST = ["Standard", "Cotton", "Small", "Black", "MIB", "White", "9.99"]


@pytest.fixture(scope="module")
def site():
    with Site().set_up(EXAMPLES / "t-shirt", EXAMPLES / "bicycle").start("broker", "worker", "serve") as own:
        yield own


@pytest.fixture
def grid(site, open_page):
    """Its edits are never saved."""
    return Grid(sign_in(open_page(site, "/workbench/t-shirt/tables/1/")))


def test_it_reads_a_pasted_block_as_the_server_does_and_copies_it_back(grid):
    for block, rows in BLOCKS:
        grid.cell(0, 0).click(position={"x": 8, "y": 8})
        grid.paste(block)
        assert [grid.texts(number)[:2] for number in range(len(rows))] == rows
        copied, _ = grid.copy()
        grid.press("Control+z")
        assert grid.texts(0) == FIRST
        grid.paste(copied)
        assert [grid.texts(number)[:2] for number in range(len(rows))] == rows
        grid.press("Control+z")
    grid.cell(0, 6).click(position={"x": 8, "y": 8})
    grid.paste("a\tb")
    expect(grid.page.get_by_role("alert")).to_contain_text("the block has 2 columns, and from this cell on there are 1")
    grid.press("Shift+ArrowLeft")
    _, html = grid.copy()
    assert ("mso-number-format" in html.split("White")[0], 'x:num="9.99"' in html) == (True, True)


def test_keys_select_fill_delete_undo_and_leave(grid):
    grid.cell(0, 0).click()
    grid.press("ArrowRight", "ArrowRight", "Shift+ArrowDown", "Shift+ArrowDown", "Control+d")
    assert [grid.texts(row)[2] for row in range(4)] == ["Small", "Small", "Small", "Medium"]
    grid.press("Control+c", "Control+ArrowDown", "ArrowDown", "Control+v")
    expect(grid.page.locator(".tally")).to_have_text("14 rows. Not saved yet: 5 rows.")
    grid.press("Control+z", "Control+z", "Control+y")
    expect(grid.page.locator(".tally")).to_have_text("11 rows. Not saved yet: 2 rows.")
    grid.press("Control+Home", "Control+-", "F2")
    grid.keys.type(" fit")
    grid.press("Escape", "Control+z", "Control+z")
    assert (grid.texts(0), grid.page.locator(".tally").inner_text()) == (FIRST, "11 rows.")
    grid.press("Escape", "Tab")
    expect(grid.page.locator(".cursor")).not_to_be_focused()


def test_sorting_and_filters_change_only_the_view_and_a_mistake_shows_at_its_cell(grid):
    press(grid.page, "Sort by Color")
    press(grid.page, "Sort by Color")
    grid.page.get_by_label("Filter by Size").fill("large")
    expect(grid.page.locator(".tally")).to_have_text("5 of 11 rows.")
    assert [grid.texts(row)[3] for row in range(5)] == ["White", "Red", "Blue", "Black", "Black"]
    grid.type(1, 3, "Rde\n")
    expect(grid.cell(1, 3)).to_have_attribute("aria-invalid", "true")
    grid.press("Control+s")
    expect(grid.page.locator("#cell-error")).to_contain_text("Color has no value “Rde”")
    expect(grid.page.locator(".place")).to_have_text("Color, row 9")
    grid.press("Alt+ArrowDown")
    grid.page.get_by_role("option", name="Red").click()
    expect(grid.page.locator("[aria-invalid=true][role=gridcell]")).to_have_count(0)
    expect(grid.page.locator(".tally")).to_have_text("5 of 11 rows.")


def test_a_price_grid_takes_a_block_with_its_headings_and_is_not_left_unsaved(site, open_page, tmp_path):
    (tmp_path / "doors.xlsx").write_bytes(xlsx(DOORS))
    site.manage("import_model", tmp_path / "doors.xlsx")
    follow(page := sign_in(open_page(site, "/workbench/doors/tables/")), "Prices")
    grid = Grid(page)
    grid.paste("\t1000\t800\n2000\t1\t2\n")
    expect(page.get_by_role("alert")).to_contain_text("other headings")
    grid.paste("\t800\t1000\n2000\t1\t2\n")
    assert grid.texts(0) == ["<= 2000", "1", "2", "140"]
    grid.cell(0, 3).click()
    press(page, "Change amounts")
    expect(page.locator("dialog output")).to_have_text("1 selected.")
    press(page, "Cancel")
    press(page, "Download .xlsx")
    expect(page.get_by_role("alert")).to_contain_text("edits that are not saved")
    results = Axe().run(page)
    assert not results.violations_count, results.generate_report()


def test_rules_and_formulas_complete_names_in_the_workbench_and_the_admin(site, open_page):
    page = sign_in(open_page(site, "/admin/catalog/rule/"))
    page.locator(".entries a").first.click()
    grid = Grid(page)
    grid.type(10, 1, "mater")
    expect(page.get_by_role("option", name="Material")).to_be_visible()
    type_in(page, "\t = car\t -> colo\t in {raci\t}\n")
    assert grid.texts(10)[1] == 'Material = Carbon -> Colour in {"Racing green"}'
    grid.save()
    press(page, "Undo this save")
    expect(page.get_by_text("Undid: Edited the rules")).to_be_visible()
    page.goto("/workbench/bicycle/characteristics/new/")
    page.get_by_label("Formula").press_sequentially("rou")
    expect(page.get_by_role("option", name="round(")).to_be_visible()
    type_in(page, "\thei\t / 2)")
    expect(page.get_by_label("Formula")).to_have_value("round(Height / 2)")


def test_the_largest_table_of_megane_draws_only_what_is_in_sight(site, open_page, shared):
    site.manage("import_model", shared / "models/megane.xlsx")
    page = sign_in(open_page(site, "/workbench/megane/tables/?sort=-rows"))
    page.locator("#tables td a").first.click()
    grid = Grid(page)
    grid.cell(0, 0).click(position={"x": 8, "y": 8})
    grid.press("Control+End")
    expect(page.get_by_role("rowheader", name="48721")).to_be_in_viewport()
    assert page.locator("#sheet [role=row]").count() < 40
    grid.press("Control+-")
    grid.save()
    expect(page.locator(".tally")).to_have_text("48,720 rows.")


@pytest.mark.parametrize("width", [390, 1440])
def test_axe_is_clean_on_every_page(site, open_page, width):
    page = sign_in(open_page(site, "/workbench/", width))

    def check():
        expect(page.locator("#sheet[aria-busy=true]")).to_have_count(0)
        results = Axe().run(page, options={"iframes": False})
        assert not results.violations_count, f"{page.url}\n{results.generate_report()}"
        assert page.evaluate("document.documentElement.scrollWidth") <= width, page.url

    check()
    follow(page, "Made-to-order bicycle")
    for tab in page.locator(".tabs a").all_inner_texts():
        follow(page, tab)
        check()
    for path in "search/?q=carbon", "why/?name=Material&value=Carbon&name=Rack&value=Rear", "versions/1/publish/":
        page.goto(f"/workbench/bicycle/{path}")
        check()
    for links in ("Tables", "Fit"), ("Compress…",), ("Characteristics", "Colour"):
        follow(page, *links)
        check()
