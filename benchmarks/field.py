"""Reading a whole field at 5M edges with dates: the library's tables, and the views in Chromium.

    python -m benchmarks.field

A time in the browser ends when the new picture is on screen.
"""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

import dircomm_core as dc
from benchmarks.app import PLANTED, finished, report, timed, visiting
from dircomm_core.network.build import build_network
from tests.browser.driving import Screen, dircomm_serve, launch

_RUNS = 5
_MAP = "find('canvas', find('#map'))"
_SHOWN = "find({!r}, find({!r}))?.checkVisibility()"


def dated_harvests() -> dict[str, dc.Harvest]:
    """One harvest, with years on the nodes and with times on the edges."""
    network, _ = dc.planted_network(*PLANTED["medium"], mixing=0.25)
    random, result = np.random.default_rng(0), dc.harvest(network)
    years = network.attributes.assign(year=random.integers(1985, 2025, network.node_count))
    times = random.integers(10**9, 17 * 10**8, network.edge_count).astype("datetime64[s]")
    networks = {
        "sources' years": replace(network, attributes=years),
        "own times": build_network(network.labels, *network.adjacency.nonzero(), times=times),
    }
    return {name: afresh(result, each) for name, each in networks.items()}


def afresh(result: dc.Harvest, network: dc.Network) -> dc.Harvest:
    """The same communities on a copy of a network, of which nothing is remembered."""
    copy = replace(network)
    return dc.Harvest(copy).internal.holding(each.internal.replace(network=copy) for each in result)


def library(what: str, function: Callable[[dc.Harvest], object], result: dc.Harvest) -> None:
    times = []
    for _ in range(_RUNS + 1):
        fresh, start = afresh(result, result.network), time.perf_counter()
        function(fresh)
        times.append(1000 * (time.perf_counter() - start))
    report(what, times[1:], "1 s")  # the first loads the kernels


def time_views(screen: Screen, dates: str) -> None:
    def click(name: str, condition: str) -> float:
        milliseconds = timed(screen.button(name), "element.click()", condition)
        screen.settle()
        return milliseconds

    opened = []
    for _ in range(_RUNS):
        opened.append(click("Timeline", _SHOWN.format(".lane", "#timeline")))
        click("Matrix", "canvas.checkVisibility()")
    report(f"change to the timeline for the first time, {dates}", opened[:1], "300 ms")
    report(f"change to the timeline again, {dates}", opened[1:], "300 ms")
    first = click("Map", f"{_MAP}.drawn?.circles.length > 0")
    report(f"change to the map for the first time, {dates}", [first], "300 ms")
    opened = []
    for _ in range(_RUNS):
        opened.append(click("Matrix", "canvas.checkVisibility()"))
        opened.append(click("Map", f"{_MAP}.checkVisibility()"))
    report(f"change between the matrix and the map, {dates}", opened, "300 ms")
    click("Matrix", "canvas.checkVisibility()")
    screen.button("Window of time").click()
    screen.page.locator(".strip[aria-busy=false]").wait_for()
    screen.settle()
    redrawn = "canvas.drawn.image !== before.image"
    moves = [click(name, redrawn) for name in ["Later"] * _RUNS + ["Earlier"] * _RUNS]
    report(f"move a window of an eighth, matrix, {dates}", moves, "300 ms")
    screen.page.get_by_label("Start of the window").fill("0")
    end = screen.page.get_by_label("End of the window")
    end.fill(str(int(end.get_attribute("max") or 0) * 3 // 4))
    screen.page.locator(".strip[aria-busy=false]").wait_for()
    screen.settle()
    moves = [click(name, redrawn) for name in ["Later", "Earlier"] * _RUNS]
    report(f"move a window of three quarters, matrix, {dates}", moves, "300 ms")
    screen.button("Map").click()
    drawing = screen.page.locator("#map canvas")
    screen.until("true", drawing)
    screen.settle()
    drawn = f"{_MAP}.drawn"
    action, moved = f"window.earlier = {drawn}; element.click()", f"{drawn} !== window.earlier"
    moves = []
    for name in ["Later", "Earlier"] * _RUNS:
        moves.append(timed(screen.button(name), action, moved))
        screen.settle()
    report(f"move a window of three quarters, map, {dates}", moves, "300 ms")


def main() -> None:
    results = dated_harvests()
    print(f"{next(iter(results.values()))}: {next(iter(results.values())).network}")
    print("| action | median | target |\n|---|---|---|")
    for dates, result in results.items():
        library(f"`timeline`, {dates}", dc.timeline, result)
    library("`flows`", dc.flows, result)
    network, planted = dc.planted_network(*PLANTED["medium"][:2], 10_000, terminal_share=0.5)
    many = dc.Harvest(network).internal.holding(planted)
    library(f"`flows`, {len(many):,} planted communities", dc.flows, many)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, file = launch(playwright), Path(folder, "field.dircomm")
        for dates, result in results.items():
            dc.save(result, file)
            with dircomm_serve(file) as url, visiting(browser, url) as screen:
                finished(screen)
                time_views(screen, dates)


if __name__ == "__main__":
    main()
