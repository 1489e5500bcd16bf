"""Take the tutorial's pictures and the README's: `python -m docs.tutorial.make_pictures`.

It follows the tutorial's steps in Chromium, so it fails if the app no longer offers one.
"""

from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, expect, sync_playwright

from tests.browser.driving import ROOT, Screen, dircomm_serve, launch

HERE = Path(__file__).parent
EXPORTS = [HERE / "savedrecs1.txt", HERE / "savedrecs2.txt"]
DRAWING_MILLISECONDS = 1500  # for the plots and transitions to come to rest


def capture(screen: Screen, file: Path, part: Locator | Page | None = None) -> None:
    screen.page.mouse.move(0, 0)
    screen.page.wait_for_timeout(DRAWING_MILLISECONDS)
    picture = Image.open(BytesIO((part or screen.page).screenshot())).convert("RGB")
    picture.save(file, optimize=True)


def readme_picture(screen: Screen) -> None:
    screen.harvested("Debian packages").until("drawn.selected === 0")
    expect(screen.pane).to_contain_text("python3")
    screen.points("harvest points")
    capture(screen, ROOT / "assets" / "screenshot.png")


def tutorial_pictures(screen: Screen) -> None:
    screen.page.locator("input[aria-label='Open a file']").set_input_files(EXPORTS)
    expect(screen.dialog).to_contain_text("200 nodes")
    capture(screen, HERE / "reading.png", screen.dialog)

    screen.button("Open and harvest").click()
    screen.harvested("savedrecs1.txt and 1 more file").tab("Communities")
    capture(screen, HERE / "communities.png")

    screen.rows.filter(has_text="Robot swarms").click()
    expect(screen.pane.get_by_label("sources")).to_contain_text("Author")
    capture(screen, HERE / "members.png")

    screen.button("Neighbours").click()
    expect(screen.pane.get_by_label("Gets from")).to_be_visible()
    capture(screen, HERE / "neighbours.png", screen.pane)


if __name__ == "__main__":
    with dircomm_serve() as url, sync_playwright() as playwright:
        screen = Screen(launch(playwright), f"{url}?network=debian&community=1&tab=selected")
        readme_picture(screen)
        tutorial_pictures(screen)
