"""A day's work outlasts the server, and what is handed on matches the screen."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.driving import dircomm_serve
from tests.support.places import ROOT

EXPORT = ROOT / "docs" / "tutorial" / "savedrecs1.txt"


def test_an_upload_with_its_edits_comes_back_after_a_kill(visit, tmp_path):
    home = {"XDG_DATA_HOME": str(tmp_path)}
    with dircomm_serve("toy", env=home) as first:
        screen = visit(first).harvested("Toy food web")
        page, keys, saving = screen.page, screen.page.keyboard, screen.page.locator("#saving")
        screen.upload("bees.txt", EXPORT.read_bytes())
        screen.harvested("bees.txt").rows.nth(1).click()
        for name in ("Mine", "A slip"):
            screen.button("Rename").click()
            screen.pane.get_by_label("Name", exact=True).fill(name)
            keys.press("Enter")
            expect(screen.pane.locator("h3.name")).to_have_text(name)
        keys.press("Control+z")
        expect(screen.pane.locator("h3.name")).to_have_text("Mine")
        expect(page.locator("#history")).to_contain_text("Undone: rename community 2")
        screen.button("Timeline").click()
        screen.button("Window of time").click()
        expect(window := page.locator("#window .words")).to_contain_text("edges")
        words = window.inner_text()
        screen.button("Scenes").click()
        screen.button("Save this view").click()
        expect(page.locator("#scenes li")).to_contain_text("Timeline of Mine")
        expect(saving.get_by_role("button")).to_have_text("Saved")
        first.process.kill()
        expect(page.get_by_text("Connection lost")).to_be_visible()

    with dircomm_serve("toy", "--port", urlsplit(first).port, env=home):
        expect(page.get_by_text("Connection lost")).to_be_hidden()
        expect(screen.pane.locator("h3.name")).to_have_text("Mine")
        screen.faults.clear()  # the probes of a server that was not there
        expect(window).to_have_text(words)
        expect(page.locator("#scenes .badge").first).to_have_text("1")

        screen.button("Download").click()
        screen.button("interactive.html").click()
        with page.expect_download() as download:
            screen.button("Write the page").click()
        download.value.save_as(file := tmp_path / "page.html")
        offline = visit(file.as_uri())
        expect(offline.pane.locator("h3.name")).to_have_text("Mine")
        expect(offline.page.locator("#window .words")).to_have_text(words)
        expect(offline.page.locator("#timeline [aria-selected=true]")).to_contain_text("Mine")

        screen.go(first).harvested("Toy food web")
        expect(saving.get_by_role("note")).to_contain_text("bees.txt1 name and 1 scene")
        screen.button("Recent work").click()
        screen.button("Delete bees.txt").click()
        screen.button("Delete for good").click()
        expect(saving).to_contain_text("You have no other work here.")
        assert not list(tmp_path.rglob("*.zip"))
