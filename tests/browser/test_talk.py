"""A talk, from its first scene to the clicker."""

from playwright.sync_api import expect

from tests.browser.conftest import MARKUP


def test_a_talk_is_made_given_and_kept(screen):
    page, keys, words = screen.page, screen.page.keyboard, screen.page.locator("#narrator")

    def save(caption):
        screen.settle().button("Scenes").click()
        count = page.locator("#scenes li").count()
        page.get_by_label("Caption of a new scene").fill(caption)
        keys.press("Enter")
        expect(page.locator("#scenes li")).to_have_count(count + 1)
        keys.press("Escape")

    screen.button("Scenes").click()
    screen.button("Replay the harvest").click()
    screen.until("drawn.blocks.length === 0")
    screen.button("Play the replay").click()
    expect(words).to_contain_text("Block 2 joins")
    save("Again")
    screen.button("End the replay").click()
    expect(words).to_be_hidden()
    screen.tab("Communities")
    screen.rows.last.click()
    screen.button("Zoom to its block").click()
    screen.until("drawn.zoom")
    save(MARKUP)
    screen.button("Scenes").click()
    screen.button("Move scene 2 up").click()
    expect(page.get_by_label("Caption of scene 1")).to_have_value(MARKUP)
    keys.press("Escape")
    screen.button("Show all").click()
    screen.until("!drawn.zoom")

    keys.press("F5")  # the matrix changes its size, and must not take the scene's zoom back
    expect(words).to_contain_text(f"{MARKUP}1 / 2")
    screen.until("drawn.zoom && drawn.selected === 1")
    assert screen.settle().drawn("drawn.zoom")
    for key in ["PageDown", "PageUp"] * 10 + ["Space", "b", "PageDown", "ArrowDown"]:
        keys.press(key)
    expect(words).to_contain_text("Block 1 joins")
    screen.until("!drawn.zoom && drawn.blocks.length === 1")

    page.reload(wait_until="commit")
    expect(words).to_contain_text("Block 1 joins")
    screen.until("drawn.blocks.length === 1")
    keys.press("Escape")
    screen.until("drawn.blocks.length === 2")
    screen.button("Scenes").click()
    screen.button("From scene 2").click()
    keys.press("PageDown")  # before the server has answered
    expect(words).to_contain_text("Block 1 joins")
    keys.press("Escape")
    screen.open("Toy food web").button("Recent work").click()  # with no question, as it is saved
    expect(page.locator("#saving li")).to_contain_text("2 scenes")
