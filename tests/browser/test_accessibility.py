"""The page by keyboard, by touch, at every width, and under an accessibility checker."""

import re

import pytest
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_app.views.nodes.searching import found
from dircomm_core.session.display import Display
from tests.browser.auditing import PHONE, barriers, cut_text, focused, tabs_to, too_wide
from tests.browser.driving import Screen, eventually
from tests.support.searched import QUERIES, searched_harvest


@pytest.fixture(scope="module")
def field(browser, server):
    """One page for all tests. Each sets the size, the view and the tab that it needs."""
    screen = Screen(browser, f"{server}?network=literature")
    expect(screen.status).to_have_text(re.compile(r"^[1-9]\d* communit"))
    yield screen.settle()
    screen.close()
    assert not screen.faults


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_the_keyboard_reaches_all_and_keeps_its_place(field):
    page = field.page
    assert tabs_to(page, "Skip to the details") == 1
    press(page, "Enter")
    assert tabs_to(page, "About how many communities") == 2
    assert tabs_to(page, "#") == 2  # past "Use text"
    press(page, "ArrowRight", "ArrowRight", "Enter")
    expect(page.locator("th.sources[aria-sort]")).to_be_focused()  # in a table that is new
    press(page, "Tab", "ArrowDown")
    expect(field.rows.nth(1)).to_be_focused()
    press(page, "Enter")
    expect(page.get_by_role("tab", name="Selected")).to_be_focused()
    expect(field.pane.locator(".member").nth(20)).to_be_attached()
    assert tabs_to(page, "See how it grew") <= 13

    field.button("Rename").focus()
    expect(page.locator(".focus-tip")).to_be_hidden()
    press(page, "Enter", "Escape")
    expect(field.button("Rename")).to_be_focused()
    expect(page.locator(".focus-tip")).to_be_hidden()
    press(page, "Shift+Tab", "Tab")
    expect(page.locator(".focus-tip")).to_have_text("Rename")

    field.matrix.focus()
    press(page, "+", "+")
    before = field.drawn("drawn.camera.origin[1]")
    press(page, "ArrowRight")
    assert field.drawn("drawn.camera.origin[1]") < before
    field.button("Show all").focus()
    press(page, "Enter")
    expect(field.button("Show all")).to_be_disabled()
    expect(page.locator("#matrix .head")).to_be_focused()

    field.button("Download").focus()
    press(page, "Enter", "Tab", "Escape")
    assert focused(page) == "Download"
    field.button("Paste a list").focus()
    press(page, "Enter", "Tab")
    assert focused(page) == "Close the list"
    press(page, "Escape")
    assert focused(page) == "Paste a list"

    field.button("Clear").focus()
    press(page, "Enter")  # which gives the button before it another label
    expect(field.button("Clear")).to_be_disabled()
    assert tabs_to(page, "Harvest") == 1
    press(page, "Enter")
    expect(field.button("Harvest again")).to_be_focused()
    field.settle()


def test_the_wide_page_has_no_barriers(field):
    page = field.page
    field.tab("Communities")
    name = field.rows.first.locator(".name").get_attribute("title")
    page.get_by_label("Find a node").fill(" ".join(reversed(name.split())))
    expect(page.get_by_role("listbox").get_by_role("option").first).to_contain_text(name)
    assert barriers(page) == []
    press(page, "Enter")
    expect(field.pane.locator("h3.name")).to_have_text(name)
    field.button("Window of time").click()
    field.button("Timeline").click()
    expect(page.locator("#timeline .lane").first).to_be_visible()
    assert barriers(page) == []

    field.button("Dark theme").click()
    field.button("Map").click()
    field.tab("Flows")
    expect(field.pane.locator("li").first).to_be_visible()
    assert barriers(page) == []
    field.button("Matrix").click()
    expect(page.get_by_role("group", name="Level")).to_be_visible()
    field.tab("Categories")
    expect(field.pane.locator("td").first).to_be_visible()
    assert barriers(page) == []
    field.button("Light theme").click()
    for width, height in ((768, 1024), (880, 600), (1024, 768), (1920, 1080)):
        page.set_viewport_size({"width": width, "height": height})
        eventually(lambda: too_wide(page), lambda found: not found)


def test_no_label_is_cut_on_a_projector(field):
    field.page.set_viewport_size({"width": 1280, "height": 720})
    field.button("Download").click()
    assert cut_text(field.page, "h1, .facts, .status, .file p, .offer .clip") == []
    press(field.page, "Escape")


def test_a_phone_has_no_barriers_and_pinches_the_matrix(field):
    page = field.page
    page.set_viewport_size(PHONE)
    field.button("Matrix").click()
    field.tab("Communities")
    field.rows.first.click()
    field.button("Download").scroll_into_view_if_needed()
    field.until("drawn.camera.stage[1] < 390 && drawn.camera.atHome")
    box = field.matrix.bounding_box()
    assert box["y"] < PHONE["height"] / 2 and box["width"] > 300
    words = page.locator("#matrix .caption, #matrix .tones .clip")
    is_whole = "(e) => e.scrollHeight <= e.clientHeight + 1 && e.scrollWidth <= e.clientWidth + 1"
    assert words.evaluate_all(f"(all) => all.map({is_whole})") == [True, True]

    fingers = page.context.new_cdp_session(page)
    fingers.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 2})

    def swipe(start, end):
        for kind, places in (("touchStart", start), ("touchMove", end), ("touchEnd", [])):
            points = [{"x": box["x"] + x, "y": box["y"] + 99} for x in places]
            fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    cell = field.drawn("drawn.camera.cell[1]")
    swipe([130, 170], [90, 210])
    field.until(f"Math.abs(drawn.camera.cell[1] / {cell} - 3) < 0.1")
    origin = field.drawn("drawn.camera.origin[1]")
    swipe([200], [150])
    field.until(f"Math.abs(drawn.camera.origin[1] - {origin} + 50) < 2")
    assert barriers(page) == []

    field.button("See how it grew").click()
    field.until("drawn.subject === 'path'")
    expect(field.matrix).to_be_in_viewport(ratio=1)
    expect(field.slider).to_be_in_viewport(ratio=1)
    assert barriers(page) == []
    for opener in ("Download", "Scenes", "Share a link", "Paste a list", "Present"):
        field.button(opener).click()
        if opener == "Present":
            expect(field.button("On one")).to_be_visible()
        assert too_wide(page) == cut_text(page, "h1, .facts, .file p") == []
        press(page, "Escape")
    field.pick("edges.csv", "source,target\na,b\n")
    expect(field.dialog.locator("table")).to_be_visible()
    assert barriers(page) == []
    press(page, "Escape")
    field.button("Take the tour").click()
    expect(field.button("Next")).to_be_enabled()
    expect(field.button("Next")).to_be_in_viewport()
    assert barriers(page) == []


def test_the_offline_page_searches_alike_and_cuts_names_apart(browser, tmp_path):
    result, file = searched_harvest().renamed(1, "Dust"), tmp_path / "page.html"
    dc.export(result, file, interactive=True)
    screen = Screen(browser, file.as_uri(), tuple(PHONE.values()), offline=True).settle()
    page, display = screen.page, Display.of(result)
    nodes, communities = (
        page.get_by_role("listbox").get_by_role("group", name=kind).locator(".found")
        for kind in ("Nodes", "Communities")
    )
    for query in (*QUERIES, "eros soil", "luk lee"):
        page.get_by_label("Find a node").fill(query)
        served = found(result.network, display, query)
        expect(nodes).to_have_text([each["title"] for each in served["matches"]])
        expect(communities).to_contain_text([each["name"] for each in served["communities"]])
        expect(communities).to_have_count(len(served["communities"]))
    expect(page.locator(".why")).to_have_text("by Bjørn Łuk")
    expect(page.locator("mark")).to_have_text(["Lee", "Łuk"])
    press(page, "Enter")
    expect(screen.pane.locator("h3.name")).to_have_text(served["matches"][0]["title"])
    assert barriers(page) == []

    cut = """async (names) => (await import("dircomm/views/common/cutting.js"))
        .cutApart(names, (name) => name.slice(0, 12))"""
    names = [
        f"Isosurface extraction {end}" for end in ("by rays", "in time and 3D", "in time or 2D")
    ]
    assert page.evaluate(cut, [*names, "Marching cubes"]) == [
        "Iso…by rays",
        "Iso…and 3D",
        "Iso…or 2D",
        "Marching cub",
    ]
    screen.close()
    assert not screen.faults
