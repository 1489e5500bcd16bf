"""The explorer's table beside Panel's Tabulator, and what Panel's tabs and slider tell a reader.

python -m benchmarks.components
"""

import sys
from typing import Any

import panel as pn
from playwright.sync_api import sync_playwright

import dircomm_core as dc
from benchmarks.app import report, visiting
from dircomm_app.shell.server import free_port
from tests.browser.driving import launch, running

_SORTS = 9
_COLUMNS = ["community", "name", "sources", "terminals", "conductance", "commonality"]
# From the click until the first row has changed and the browser has painted.
_SORT = """async (heading) => {
    const root = heading.getRootNode()
    const first = () => root.querySelector("tbody tr, .tabulator-row")?.textContent
    const before = first(), start = performance.now()
    heading.click()
    while ([undefined, before].includes(first())) await new Promise((done) => setTimeout(done, 2))
    await new Promise(requestAnimationFrame)
    return performance.now() - start
}"""


def serve() -> None:
    network, _ = dc.planted_network(100_000, 800_000, 2_000, mixing=0.05)
    result = dc.harvest(network)
    table = result.to_frame()[_COLUMNS].rename(columns=str.capitalize)

    def panels() -> pn.Column:
        return pn.Column(
            pn.widgets.Tabulator(table, pagination="remote", page_size=50, disabled=True),
            pn.Tabs(("One", "1"), ("Two", "2")),
            pn.widgets.FloatSlider(label="Balance"),
        )

    port = free_port("127.0.0.1")
    pages = {"/": lambda: dc.explore(result).__panel__(), "/panels": panels}
    address = {"address": "127.0.0.1", "port": port, "websocket_origin": f"127.0.0.1:{port}"}
    server = pn.serve(pages, start=False, show=False, verbose=False, **address)
    server.start()
    print(f"{len(table):,} rows at http://127.0.0.1:{port}/", flush=True)
    server.io_loop.start()


def sorts(page: Any) -> list[float]:
    heading = page.get_by_role("columnheader", name="Sources")
    heading.wait_for()
    page.wait_for_timeout(5000)  # until the rest of the page has loaded
    times = []
    for _ in range(_SORTS):
        times.append(heading.evaluate(_SORT))
        page.wait_for_timeout(500)
    return times


def main() -> None:
    with running("-m", "benchmarks.components", "--serve") as url, sync_playwright() as playwright:
        browser = launch(playwright)
        with visiting(browser, url) as screen:
            report("sort the explorer's table", sorts(screen.page), "")
        with visiting(browser, f"{url}panels") as screen:
            report("sort a Tabulator", sorts(screen.page), "")
            print("Panel's tabs with the role of a tab:", screen.page.get_by_role("tab").count())
            named = screen.page.get_by_role("slider", name="Balance").count()
            print("Panel's sliders with a name:", named)


if __name__ == "__main__":
    serve() if "--serve" in sys.argv else main()
