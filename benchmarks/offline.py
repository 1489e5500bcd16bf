"""The interactive page's size and times, beside the library's scatters on an inlined BokehJS.

    python -m benchmarks.offline [debian] [bokeh] [large]

A page is shown once its matrix and its scatters are drawn. Each opening starts afresh.
"""

import argparse
import logging
import statistics
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

import dircomm_core as dc
from benchmarks.app import PLANTED
from dircomm_core.session.paths import PathStep
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import with_scenes
from tests.browser.driving import Screen, launch

_OPENINGS = 5
_WAITER = """async () => {
    const find = (selector, root = document) => root.querySelector(selector) ??
        [...root.querySelectorAll("*")].reduce((found, each) =>
            found ?? (each.shadowRoot && find(selector, each.shadowRoot)), null)
    const canvas = (part) => find(part) && find("canvas", find(part))
    const isShown = () => window.Bokeh ? Bokeh.documents[0]?.is_idle
        : canvas("#matrix")?.ariaBusy === "false" && canvas("#scatters").targets
    while (!isShown()) await new Promise((done) => setTimeout(done, 5))
    await new Promise(requestAnimationFrame)
    return performance.now()
}"""


@cache
def _debian() -> dc.Harvest:
    return dc.harvest(dc.example("debian"))


def debian(file: Path) -> str:
    result = _debian()
    path = dc.grow(result.network, "python3")
    growing = Scene("", ViewState(tab="path", path=PathStep(path.best, path.best_index)), 0)
    scenes = [
        Scene(),
        Scene(replay=True),
        Scene(view=ViewState(community=result[0])),
        growing,
        Scene(view=ViewState(coloured=True)),
    ]
    dc.export(with_scenes(result, scenes), file, interactive=True, path=path)
    return "Debian, with a path and five scenes, one the replay"


def bokeh(file: Path) -> str:
    import holoviews as hv
    from bokeh.embed import components
    from bokeh.util.paths import static_path

    script, element = components(hv.render(dc.view_scatter(_debian())))
    core = (static_path() / "js" / "bokeh.min.js").read_text("utf-8")  # without Panel's extensions
    page = f'<!doctype html><meta charset="utf-8"><script>{core}</script>{element}{script}'
    file.write_text(page, "utf-8")
    return "only Debian's two scatters, by `dc.view_scatter` on BokehJS"


@cache
def _planted() -> dc.Harvest:
    network, communities = dc.planted_network(*PLANTED["medium"])
    return dc.Harvest(network).internal.holding(communities)


def large(file: Path) -> str:
    dc.export(_planted(), file, interactive=True)
    return f"planted, {_planted().network.edge_count / 1e6:.1f}M edges, with less detail"


def _milliseconds_to_show(browser: Any, file: Path) -> float:
    screen = Screen(browser, file.as_uri(), offline=True)
    milliseconds = screen.page.evaluate(_WAITER)
    screen.close()
    assert not screen.faults, screen.faults
    return milliseconds


def main() -> None:
    pages = {"debian": (_debian, debian), "bokeh": (_debian, bokeh), "large": (_planted, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(pages))
    names = parser.parse_args().names
    if unknown := set(names) - set(pages):
        parser.error(f"unknown: {', '.join(unknown)}")
    logging.getLogger("dircomm").setLevel(logging.ERROR)
    print("| page | size | written in | shown in: median, worst |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch(playwright)
        for name in names:
            file, (prepare, write) = Path(folder, f"{name}.html"), pages[name]
            prepare()
            start = time.perf_counter()
            title, seconds = write(file), time.perf_counter() - start
            times = [_milliseconds_to_show(browser, file) / 1000 for _ in range(_OPENINGS)]
            size, shown = file.stat().st_size / 1e6, statistics.median(times)
            print(
                f"| {title} | {size:.1f} MB | {seconds:.1f} s | {shown:.2f} s, {max(times):.2f} s |"
            )


if __name__ == "__main__":
    main()
