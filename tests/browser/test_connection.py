"""Every action arrives, and a page says so when its connection is silent or lost."""

from contextlib import contextmanager

import psutil
import pytest
from playwright.sync_api import expect

# `socket.deaf` drops all that arrives. Like a dead line, a closed socket swallows what is sent.
FAULTY_SOCKET = """window.WebSocket = class extends WebSocket {
    constructor(...given) {
        super(...given)
        window.socket = this
        this.addEventListener("message", (event) => {
            if (this.deaf) event.stopImmediatePropagation()
            this.answers = (this.answers ?? 0) + String(event.data).includes("esm_event")
        })
    }
    send(data) { if (this.readyState === WebSocket.OPEN) super.send(data) } }
addEventListener("dircomm-reloading", () => sessionStorage.announced = "yes")"""


@pytest.fixture
def faulty(visit, server):
    """A page whose socket and clock the test controls."""
    screen = visit("about:blank")
    screen.page.add_init_script(FAULTY_SOCKET)
    screen.page.clock.install()
    return screen.go(server).harvested("blocks.csv")


@contextmanager
def frozen(server):
    process = psutil.Process(server.process.pid)
    process.suspend()
    try:
        yield
    finally:
        process.resume()


def test_a_silent_dead_or_closed_connection_shows_and_the_work_comes_back(faulty, server):
    page, clock = faulty.page, faulty.page.clock
    notice = page.get_by_text("The server does not answer")

    @contextmanager
    def answered():
        answers = page.evaluate("socket.answers")
        yield
        page.wait_for_function(f"socket.answers > {answers}")

    page.evaluate("window.first = true")
    for _ in range(8):  # a throttled tab, whose timers run once a minute
        with answered():
            clock.fast_forward(60_000)
        assert not notice.is_visible()
    with answered(), frozen(server):
        clock.run_for(7000)
        assert not notice.is_visible()
    with frozen(server):
        clock.run_for(15_000)
        assert notice.is_visible()
    expect(notice).to_be_hidden()
    for _ in range(8):
        with answered():
            clock.run_for(2000)
    faulty.rows.first.click()
    faulty.until("drawn.selected === 0")
    assert page.evaluate("window.first")

    page.evaluate("socket.deaf = true")
    with page.expect_response(lambda response: response.request.method == "HEAD"):
        clock.run_for(15_000)
    assert notice.is_visible()
    with page.expect_navigation(wait_until="commit"):
        clock.run_for(15_000)
    faulty.harvested("blocks.csv").until("drawn.selected === 0")
    assert page.evaluate("sessionStorage.announced")

    # A closed connection is said to be lost, and nothing more is sent.
    page.evaluate("sessionStorage.clear()")
    probes = []
    page.route(
        "**/bokeh*.js*",
        lambda route: probes.append(route) if route.request.method == "HEAD" else route.continue_(),
    )
    page.evaluate("socket.close()")
    expect(page.get_by_text("Connection lost")).to_be_visible()
    page.set_viewport_size({"width": 1300, "height": 800})  # which asks for a new picture
    expect(faulty.matrix).to_have_attribute("aria-busy", "true")
    page.clock.run_for(15_000)
    expect(page.get_by_text("Connection lost")).to_be_visible()
    assert not faulty.faults
    with page.expect_navigation(wait_until="commit"):
        probes[0].continue_()
    faulty.harvested("blocks.csv").until("drawn.selected === 0")
    assert page.evaluate("sessionStorage.announced")


def test_each_of_fifty_quick_actions_arrives(reused):
    reused.open("A generated literature")
    names = [each.get_attribute("title") for each in reused.rows.locator(".name").all()[:3]]
    for turn in range(25):
        reused.rows.nth(turn % 3).click()
        reused.pane.locator("h3.name", has_text=names[turn % 3]).wait_for()
        reused.tab("Communities")
    reused.until("drawn.selected === 0")


def test_the_map_and_flows_follow_each_change_of_window(reused):
    reused.open("A generated literature")
    canvas, flows = reused.page.locator("#map canvas"), reused.pane.locator(".parts")
    reused.button("Map").click()
    reused.tab("Flows")
    reused.button("Window of time").click()
    reused.until("drawn.circles[0].tier.shares", canvas)
    shares = "String(drawn.circles.at(-1).tier.shares)"
    for _ in range(6):
        expect(reused.page.locator("#window .strip")).to_have_attribute("aria-busy", "false")
        drawn, listed = reused.drawn(shares, canvas), flows.text_content()
        reused.page.get_by_label("End of the window").press("ArrowRight")
        reused.until(f"{shares} !== {drawn!r}", canvas)
        expect(flows).not_to_have_text(listed)
    reused.button("Matrix").click()
