"""Explorers inside someone else's Panel page."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import running

PAGE = """() => ({
    address: location.href, title: document.title, cookie: document.cookie,
    theme: document.documentElement.dataset.theme ?? null,
    unit: getComputedStyle(document.documentElement).fontSize,
    background: getComputedStyle(document.body).backgroundColor,
})"""


@pytest.fixture(scope="module")
def foreign_server(chromium_found):
    with running("tests/browser/foreign_page.py") as url:
        yield url


def drawn(screen, explorer):
    screen.until("drawn.blocks.length === 2", explorer.locator("#matrix canvas"))
    expect(explorer.locator("#scatters .bk-Figure")).to_have_count(2)
    return explorer


def test_two_explorers_keep_to_themselves(visit, foreign_server):
    screen = visit(f"{foreign_server}?theirs=1#here", size=(1300, 1600))  # room for the menu
    page = screen.page
    first, second = (drawn(screen, page.locator(name)) for name in (".first", ".second"))

    first.locator("#tabs tbody tr").first.click()
    expect(page.get_by_text("selected: 0 and None")).to_be_visible()
    screen.button("Choose the second").click()
    expect(page.get_by_text("selected: 0 and 1")).to_be_visible()
    expect(second.get_by_role("tab", name="Selected")).to_have_attribute("aria-selected", "true")

    first.get_by_role("button", name="Present").click()
    expect(first.locator("aside")).to_be_hidden()
    for key, selected in (("PageDown", 1), ("PageUp", 0)):
        page.keyboard.press(key)
        expect(page.get_by_text(f"selected: {selected} and 1")).to_be_visible()

    page.evaluate("void (taken = [], onkeydown = (e) => e.defaultPrevented && taken.push(e.key))")
    page.locator("body").click(position={"x": 1200, "y": 10})
    for key in ("p", "/", "ArrowRight", "Escape", "Space"):
        page.keyboard.press(key)
    assert page.evaluate("taken") == []
    first.get_by_role("button", name="End the presentation").click()
    expect(page.get_by_text("selected: 0 and 1")).to_be_visible()

    button = second.get_by_role("button", name="Download", exact=True)
    button.click()
    menu, opener = second.locator("#downloads #menu").bounding_box(), button.bounding_box()
    assert menu["x"] + menu["width"] == pytest.approx(opener["x"] + opener["width"], abs=20)
    assert menu["y"] == pytest.approx(opener["y"] + opener["height"], abs=20)
    with page.expect_download() as download:
        second.get_by_role("button", name="communities.csv", exact=True).click()
    assert len(download.value.path().read_text("utf-8").splitlines()) == 3

    expect(first.locator(".explorer")).to_have_attribute("data-theme", "light")
    expect(second.locator(".explorer")).to_have_attribute("data-theme", "dark")
    expect(first.locator(".explorer")).to_have_css("font-size", "13px")
    assert page.evaluate(PAGE) == {
        "address": f"{foreign_server}?theirs=1#here",
        "title": "Theirs",
        "cookie": "",
        "theme": None,
        "unit": "10px",
        "background": "rgb(255, 250, 240)",
    }


def test_an_explorer_served_alone_outlives_its_page(visit, foreign_server):
    screen = visit(f"{foreign_server}alone")
    drawn(screen, screen.page).locator("#tabs tbody tr").last.click()
    screen.until_points("selected points", "data.position[0] === 1")
    screen.page.reload()
    drawn(screen, screen.page)
    screen.until_points("selected points", "data.position[0] === 1")
