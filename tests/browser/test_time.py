"""The timeline and the window of time. The exported page runs the app's own scripts."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_app.views.map.chart import chart_data
from dircomm_app.views.matrix.frames import HarvestMatrix
from dircomm_core.analysis.time.dating import dating_of
from dircomm_core.analysis.time.periods import Span
from dircomm_core.analysis.time.windows import filtered
from dircomm_core.model.network.build import build_network
from dircomm_core.session.chart import chart_of
from dircomm_core.session.display import Display
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import with_scenes
from tests.browser.conftest import MARKUP
from tests.browser.frames import assert_as_in_the_app


def messages(sum_repeats):
    """Four groups that write to themselves and to the next, with repeats and missing dates."""
    random = np.random.default_rng(0)
    sources = random.integers(0, 120, 4000)
    groups = sources // 30 + (random.random(4000) < 0.08) + 2 * (random.random(4000) < 0.02)
    times = random.integers(2000 - 1970, 2012 - 1970, 4000).astype("M8[Y]")
    times[:200] = "NaT"
    targets = groups % 4 * 30 + random.integers(0, 30, 4000)
    return build_network(pd.RangeIndex(120), sources, targets, times=times, sum_repeats=sum_repeats)


@pytest.mark.parametrize(
    ("network", "length"),
    [
        (partial(dc.example, "literature"), "decade"),  # the window cuts through a period
        (partial(messages, False), "2 years"),
        (partial(messages, True), "5 years"),
    ],
)
def test_a_scenes_window_is_drawn_as_in_the_app(opened, network, length):
    result = dc.hierarchy(dc.harvest(network())).internal.as_harvest()
    scenes = [Scene(view=ViewState(time_window="2004..2007", period_length=length))]
    screen, display = opened(with_scenes(result, scenes)), Display.of(result)
    screen.button("Present").click()
    edges = filtered(result.network, dating_of(result.network, None), Span.parse("2004..2007"))
    expect(screen.page.locator("#window .words")).to_contain_text(
        f"2004–2007 {edges.edge_count:,} of {result.network.edge_count:,} edges"
    )
    assert_as_in_the_app(screen, HarvestMatrix("harvest", display, edges))
    screen.page.keyboard.press("Escape")
    screen.button("Map").click()
    screen.until("true", canvas := screen.page.locator("#map canvas"))
    ours = screen.drawn("drawn.circles.at(-1).tier", canvas)
    if len(edges.internal.edge_weights):
        return  # the file's map counts edges in a window, and the app's goes by weight
    theirs = chart_data(chart_of(display), edges)["tiers"][-1]
    columns = ["from", "to", "edges", "strong"]
    found, wanted = (
        pd.DataFrame(each["arrows"]).query("matters == 1").sort_values(columns)
        for each in (ours, theirs)
    )
    assert found[columns].values.tolist() == wanted[columns].values.tolist() != []
    assert found["ratio"].tolist() == pytest.approx(wanted["ratio"].tolist(), abs=1e-4)
    assert ours["shares"] == pytest.approx(theirs["shares"], abs=1e-4)


def test_the_timeline_and_the_window_work_by_keyboard(opened):
    result = dc.harvest(dc.example("literature"))
    screen = opened(result.renamed(0, MARKUP))
    page, words = screen.page, screen.page.locator("#window .words strong")
    screen.button("Timeline").click()
    lanes = page.locator("#timeline [role=option]")
    expect(lanes).to_have_count(len(result))
    expect(lanes.filter(has_text=MARKUP)).to_have_count(1)
    page.get_by_label("Communities to show").select_option("rising")
    expect(lanes).to_have_count(3)
    lanes.first.focus()
    for key in ("End", "Enter"):
        page.keyboard.press(key)
    expect(lanes.last).to_have_attribute("aria-selected", "true")
    expect(lanes.last).to_contain_text("rising")
    expect(screen.pane).to_contain_text("Sailing cargo ships")

    screen.button("Window of time").press("Enter")
    expect(screen.button("Play the window")).to_be_focused()
    page.get_by_label("End of the window").press("End")
    page.get_by_label("Start of the window").press("Home")
    page.keyboard.press("ArrowRight")
    expect(words).to_have_text("1986–2024")
    screen.button("Play the window").press("Enter")  # from the end, it starts again
    expect(words).to_have_text("1985–2023")
    expect(words).to_have_text("1986–2024")
    expect(screen.button("Play the window")).to_be_visible()
    screen.button("Show all time").press("Enter")
    expect(screen.button("Window of time")).to_be_focused()
