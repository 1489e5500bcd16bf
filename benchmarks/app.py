"""The app's response times, measured in Chromium.

    python -m benchmarks.app [first] [slider] [medium] [many] [giant] [large]

With no name, all but `large` (50M edges) run. A time ends when the new picture is on the canvas.
"""

import argparse
import re
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import expect, sync_playwright

import dircomm_core as dc
from benchmarks.datasets import ABSENT, REAL_FILES, SHARED
from tests.browser.driving import Screen, dircomm_serve, launch, panel_serve, running

# Nodes, edges drawn and communities.
PLANTED = {
    "medium": (250_000, 5_600_000, 150),
    "many": (800_000, 6_000_000, 16_000),
    "giant": (300_000, 3_000_000, 3),
    "large": (1_900_000, 54_000_000, 1000),
}
_WATCHED = ("medium", "large")
_PATIENCE = 900_000
_HARVESTS = 5  # timed, in the library and while watching
_SHORTEST_STOPPED = 3  # seconds; a shorter harvest may end before its stage shows
_DONE = re.compile(r"^[1-9][\d,]* communit")
# Runs an action in the page, and times it until a condition holds and the browser has painted.
_TIMER = """async (element, [action, condition]) => {
    const find = (selector, root = document) => root.querySelector(selector) ??
        [...root.querySelectorAll("*")].reduce((found, each) =>
            found ?? (each.shadowRoot && find(selector, each.shadowRoot)), null)
    const canvas = find("canvas", find("#matrix"))
    const before = canvas.drawn, text = element.getRootNode().textContent
    const changed = () => element.getRootNode().textContent !== text
    const start = performance.now()
    eval(action)
    while (!eval(condition)) await new Promise((done) => setTimeout(done, 2))
    await new Promise(requestAnimationFrame)
    return performance.now() - start
}"""
# Times a harvest from the click. Polling, as above, would take processor time from the harvest.
_WATCHER = """(status, [button, ended]) => new Promise((resolve) => {
    let begun = false
    const start = performance.now(), observer = new MutationObserver(() => {
        if (!new RegExp(ended).test(status.textContent)) begun = true
        else if (begun) {
            observer.disconnect()
            requestAnimationFrame(() => resolve(performance.now() - start))
        }
    })
    observer.observe(status, {characterData: true, childList: true, subtree: true})
    button.click()
})"""
_REDRAWN = "canvas.drawn.turn > before.turn && canvas.ariaBusy === 'false'"


def timed(element: Any, action: str, condition: str) -> float:
    return element.evaluate(_TIMER, [action, condition])


def report(what: str, milliseconds: list[float], target: str) -> None:
    worst = f", worst {max(milliseconds):,.0f}" if len(milliseconds) > 1 else ""
    figure = f"{statistics.median(milliseconds):,.0f} ms{worst}"
    print(f"| {what} | {figure} | {target} |", flush=True)


@contextmanager
def visiting(browser: Any, url: str) -> Iterator[Screen]:
    screen = Screen(browser, url)
    screen.page.set_default_timeout(_PATIENCE)
    yield screen
    screen.close()
    assert not screen.faults, screen.faults


def finished(screen: Screen) -> None:
    expect(screen.status).to_have_text(_DONE, timeout=_PATIENCE)
    screen.settle()


def first(browser: Any) -> None:
    with tempfile.TemporaryDirectory() as cache:
        for kernels in ("cold", "cached"):
            with dircomm_serve(env={"NUMBA_CACHE_DIR": cache}) as url:
                _first_visit(browser, url, f"first visitor, {kernels} kernels")
                if kernels == "cached":
                    _first_visit(browser, url, "second visitor")
    with (
        tempfile.TemporaryDirectory() as cache,
        panel_serve(env={"NUMBA_CACHE_DIR": cache}) as url,
    ):
        _first_visit(browser, url, "first visitor of panel serve, cold kernels")


def _first_visit(browser: Any, url: str, who: str) -> None:
    with visiting(browser, url) as screen:
        painted = "performance.getEntriesByName('first-contentful-paint')[0]?.startTime"
        report(f"{who}: frame", [screen.page.wait_for_function(painted).json_value()], "3 s")
        for what, target, wait in [
            ("controls", "", screen.page.get_by_role("tablist").wait_for),
            ("first community listed", "10 s", screen.rows.first.wait_for),
            ("matrix drawn", "", lambda: screen.until("drawn.blocks.length")),
            ("refined", "", lambda: finished(screen)),
        ]:
            wait()
            report(f"{who}: {what}", [screen.page.evaluate("performance.now()")], target)


def slider(browser: Any) -> None:
    files = {"Debian": ()}
    if SHARED.is_dir():
        files["Cora"] = (SHARED / "networks" / REAL_FILES["Cora"][0],)
    else:
        print(f"| slider step, Cora | {ABSENT} | |")
    for name, arguments in files.items():
        with dircomm_serve(*arguments) as url, visiting(browser, url) as screen:
            finished(screen)
            screen.grow("python3" if name == "Debian" else "")  # with no text, the best connected
            screen.settle()
            action = "element.value = {}; element.dispatchEvent(new Event('input'))"
            times = [
                timed(screen.slider, action.format(step), f"canvas.drawn.step === {step}")
                for step in range(int(screen.slider.get_attribute("max")) + 1)
            ]
            report(f"slider step, {name} ({len(times)} steps)", times, "100 ms")


def planted(browser: Any, name: str) -> None:
    with (
        tempfile.NamedTemporaryFile("r") as note,
        running("-m", "benchmarks.app", "--serve", name, note.name) as url,
        visiting(browser, url) as screen,
    ):
        finished(screen)
        bare, edges, largest = map(float, note.read().split())
        size = f"{edges / 1e6:.1f}M edges"
        if name in _WATCHED:
            _zooms(screen, size, "300 ms" if name == "medium" else "1 s")
            _watching(screen, size, bare)
        else:
            found = screen.status.inner_text().partition(", ")[0]
            _lists(screen, f"{found}, the largest of {largest:,.0f} members")


def _zooms(screen: Screen, size: str, target: str) -> None:
    wheel = """const {x, y, width, height} = canvas.getBoundingClientRect()
        canvas.dispatchEvent(new WheelEvent("wheel",
            {deltaY: %d, clientX: x + width / 3, clientY: y + height / 3}))"""
    turns = [-60, -200, -400, -800, 800, 400, 200, 60] * 2
    report(f"zoom, {size}", [timed(screen.matrix, wheel % by, _REDRAWN) for by in turns], target)


def _watching(screen: Screen, size: str, bare: float) -> None:
    again, status = screen.button("Harvest again"), screen.status
    watched = []
    for _ in range(_HARVESTS):
        screen.settle()
        watched.append(status.evaluate(_WATCHER, [again.element_handle(), _DONE.pattern]))
    report(f"harvest in the library, {size}", [1000 * bare], "")
    report(f"harvest while watching, {size}", watched, f"{1150 * bare:,.0f} ms")
    if bare < _SHORTEST_STOPPED:
        return
    stops = []
    for stage in (r"Harvesting: [1-9]", "Refining"):
        screen.settle()
        again.click()
        status.filter(has_text=re.compile(stage)).wait_for()
        stops.append(timed(screen.button("Stop"), "element.click()", "element.hidden"))
    report(f"Stop, {size}", stops, "500 ms")


def _lists(screen: Screen, size: str) -> None:
    heading = screen.page.get_by_role("columnheader", name="Sources")
    sorts = [timed(heading, "element.click()", "!element.isConnected") for _ in range(3)]
    report(f"sort the table, {size}", sorts, "")
    select = "element.click()", "canvas.drawn.selected !== before.selected"
    report(f"select, {size}", [timed(screen.rows.first, *select)], "")
    sources = screen.pane.get_by_label("sources")
    arrows = [sources.get_by_label(name) for name in ("Next page", "Previous page")]
    pages = [timed(arrow, "element.click()", "changed()") for arrow in arrows * 3]
    report(f"turn a page of members, {size}", pages, "")


def serve_planted(name: str, note: str) -> None:
    """Time the bare harvest of a planted network, write that to `note`, and serve the network."""
    from dircomm_app.shell.server import serve_catalogue
    from dircomm_app.state.offer import Offer
    from dircomm_core.cli.main import build_parser

    network, _ = dc.planted_network(*PLANTED[name], mixing=0.05 if name == "many" else 0.25)
    dc.harvest(dc.example("fans"))
    times = []
    for _ in range(_HARVESTS if name in _WATCHED else 1):
        start = time.perf_counter()
        largest = max(len(each.internal.roles) for each in dc.harvest(network))
        times.append(time.perf_counter() - start)
    with open(note, "w") as file:
        print(statistics.median(times), network.edge_count, largest, file=file)
    arguments = build_parser().parse_args(["serve", "--port", "0"])
    serve_catalogue({name: Offer(name, lambda: network)}, arguments)


def main() -> None:
    parts: dict[str, Callable[[Any], None]] = {"first": first, "slider": slider}
    parts |= {name: lambda browser, name=name: planted(browser, name) for name in PLANTED}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[name for name in parts if name != "large"])
    parser.add_argument("--serve", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.serve:
        return serve_planted(*arguments.serve)
    if unknown := set(arguments.names) - set(parts):
        parser.error(f"unknown: {', '.join(unknown)}")
    print("| action | median | target |\n|---|---|---|")
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for name in arguments.names:
            parts[name](browser)


if __name__ == "__main__":
    main()
