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
import pandas as pd
from playwright.sync_api import Browser, Locator, sync_playwright

import dircomm_core as dc
from benchmarks.app import PLANTED, finished, report, timed, visiting
from dircomm_core.model.network.build import build_network
from tests.browser.driving import Screen, dircomm_serve, launch

_RUNS = 5
_STAYING = 0.35, 0.35, 0.22, 0.08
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


def nested_levels() -> dc.Hierarchy:
    """Ten fields of ten topics of five parts. An edge keeps to its part, topic or field, or not."""
    (nodes, edges, _), random = PLANTED["medium"], np.random.default_rng(0)
    sources = random.integers(nodes, size=edges)
    reach = random.choice([nodes // 500, nodes // 100, nodes // 10, nodes], edges, p=_STAYING)
    targets = sources // reach * reach + random.integers(reach)
    network = build_network(pd.RangeIndex(nodes), sources, targets)
    return dc.hierarchy(dc.harvest(network))


def time_levels(screen: Screen, levels: dc.Hierarchy) -> None:
    def change(button: Locator, condition: str) -> float:
        milliseconds = timed(button, "element.click()", condition)
        screen.settle()
        return milliseconds

    buttons, count = screen.page.locator("#levels button"), len(levels)
    turns = [(levels.position + step) % count for step in range(1, _RUNS * count + 1)]
    moves = [
        change(buttons.nth(at), f"canvas.drawn.level === {at - levels.position}") for at in turns
    ]
    counts = " > ".join(f"{len(each):,}" for each in levels)
    report(f"change the level, {counts} communities", moves, "300 ms")
    report("the same, the first time at each level", moves[:count], "300 ms")
    change(buttons.first, f"canvas.drawn.level === {-levels.position}")
    entered = []
    for row in range(_RUNS):
        screen.tab("Communities")
        screen.rows.nth(row).click()
        screen.until(f"drawn.selected === {row}")
        opener = screen.settle().page.get_by_role("button", name="Open its")
        entered.append(change(opener, "canvas.drawn.zoom"))
        change(screen.button("All"), "!canvas.drawn.zoom")
    report("open a community's parts", entered, "300 ms")


def levels_in(browser: Browser, file: Path) -> None:
    dc.save(levels := nested_levels(), file)
    with dircomm_serve(file) as url, visiting(browser, url) as screen:
        finished(screen)
        time_levels(screen.settle(), levels)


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
        levels_in(browser, file)


if __name__ == "__main__":
    main()
