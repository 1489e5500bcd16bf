import os

import pytest
from playwright.sync_api import sync_playwright

import dircomm_core as dc
from dircomm_app import warmup
from tests.browser.driving import Screen, find_chromium, launch, running

# Two blocks and a stray edge. A terminal's name is markup, and another's a formula.
MARKUP = '<img src=x onerror="console.error(1)">'
TERMINALS = {"a": [MARKUP, "=1+1", "007"], "b": ["x", "y", "1234567890123456789"]}
# Six blocks, to upload as endless.csv: see pausing_app.py.
ENDLESS = "source,target\n" + "".join(
    f"{k} fan {i},{k} star {j}\n" for k in "abcdef" for i in range(9) for j in range(5)
)


@pytest.fixture(scope="session")
def chromium_found():
    if find_chromium() is None:
        reason = "no Chromium on PATH, and DIRCOMM_CHROMIUM is not set"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


# Playwright keeps an event loop running in this thread, which must end before other tests.
@pytest.fixture(scope="package")
def browser(chromium_found):
    with sync_playwright() as playwright:
        browser = launch(playwright)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def blocks_file(tmp_path_factory):
    edges = [
        (f"{group}{number}", terminal.replace('"', '""'))
        for group, count in (("a", 5), ("b", 4))
        for number in range(count)
        for terminal in TERMINALS[group]
    ]
    path = tmp_path_factory.mktemp("networks") / "blocks.csv"
    path.write_text("source,target\n" + "".join(f'{a},"{b}"\n' for a, b in [*edges, ("a0", "x")]))
    return path


@pytest.fixture(scope="session")
def server_scratch(tmp_path_factory):
    """Where the server keeps its temporary files."""
    return tmp_path_factory.mktemp("scratch")


@pytest.fixture(scope="session")
def server(chromium_found, blocks_file, server_scratch):
    """The address of `dircomm serve blocks.csv`, which opens faster than the Debian example."""
    env = {"TMPDIR": str(server_scratch)}
    with running("tests/browser/pausing_app.py", blocks_file, env=env) as url:
        yield url


@pytest.fixture
def visit(browser):
    """Opens a `Screen`. The test fails on a console error, or a request to another host."""
    screens = []

    def open_screen(url, size=(1440, 900), beside=None):
        screens.append(Screen(browser, url, size, beside))
        return screens[-1]

    yield open_screen
    faults = [fault for screen in screens for fault in screen.faults]
    for screen in screens:
        screen.close()
    assert not faults


@pytest.fixture
def screen(visit, server):
    """A new visitor, with blocks.csv harvested."""
    return visit(server).harvested("blocks.csv")


@pytest.fixture(scope="package")
def spare_screens(browser):
    """The page that the last test with `reused` left in good order, if any."""
    return []


@pytest.fixture
def reused(request, browser, server, spare_screens):
    """Like `screen`, but on a page that other tests have used, as a new one costs seconds.

    A test must leave its size, theme, view and sorting as it found them.
    """
    failures = request.session.testsfailed
    if spare_screens:
        screen = spare_screens.pop()
        if screen.title.text_content() == "blocks.csv":
            screen.abandon_for("Toy food web")
        screen.abandon_for("blocks.csv")
    else:
        screen = Screen(browser, server).harvested("blocks.csv")
    yield screen
    if screen.faults or request.session.testsfailed > failures:
        screen.close()
    else:
        if screen.dialog.is_visible():
            screen.button("Cancel").click()
        screen.page.keyboard.press("Escape")
        spare_screens.append(screen)
    assert not screen.faults


@pytest.fixture
def opened(browser, tmp_path, monkeypatch):
    """Exports a harvest and opens it. Any request but for the file itself is a fault."""
    monkeypatch.setattr(warmup, "wait_to_draw", lambda _: None)
    screens = []

    def open_page(result, **options):
        file = tmp_path / f"{len(screens)}.html"
        dc.export(result, file, interactive=True, **options)
        screens.append(Screen(browser, file.as_uri(), offline=True))
        return screens[-1].settle()

    yield open_page
    faults = [fault for screen in screens for fault in screen.faults]
    for screen in screens:
        screen.close()
    assert not faults
