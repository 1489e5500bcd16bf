"""Levels and going into a community, in the app and in the exported page."""

import numpy as np
import pytest
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.views.matrix.frames import HarvestMatrix
from dircomm_core.session.display import Display
from tests.browser.driving import Screen
from tests.browser.frames import assert_as_in_the_app


@pytest.fixture(scope="module")
def levels():
    return dc.hierarchy(dc.harvest(dc.example("literature")))


def tour(screen, levels):
    page, crumbs = screen.page, screen.page.get_by_label("Breadcrumb")
    page.locator("#levels").get_by_role("button", name=str(len(levels[0])), exact=True).click()
    screen.until(f"drawn.blocks.length === {len(levels[0])}")
    expect(screen.rows).to_have_count(len(levels[0]))
    page.mouse.dblclick(*screen.spot(screen.settle().drawn("drawn.blocks[1].window")))
    screen.until("drawn.level === 0 && drawn.zoom")
    expect(crumbs.locator("h3")).to_have_text(levels[0][1].name)
    part = int(np.flatnonzero(levels.internal.parents(1) == 1)[0])
    block = screen.settle().drawn(f"drawn.blocks.find((each) => each.index === {part}).window")
    page.mouse.click(*screen.spot(block))
    parts = np.count_nonzero(levels.internal.parents(2) == part)
    expect(screen.button(f"Open its {parts} parts")).to_be_visible()
    screen.until(f"drawn.selected === {part}")
    screen.matrix.press("Enter")
    screen.until("drawn.level === 1")  # a part may have the name of its parent
    expect(crumbs.locator("h3")).to_have_text(levels[1][part].name)
    screen.settle().matrix.press("Backspace")
    screen.until("drawn.level === 0")
    expect(crumbs.locator("h3")).to_have_text(levels[0][1].name)
    crumbs.get_by_role("button", name="All", exact=True).click()
    screen.until("drawn.level === -1 && !drawn.zoom && drawn.selected === 1")
    expect(crumbs).to_have_count(0)


def test_in_the_app(reused, levels):
    expect(reused.page.locator("#levels button")).to_have_count(0)  # it has one level
    reused.open(levels[0].network.name)
    tour(reused, levels)


def test_in_the_exported_page(browser, levels, tmp_path):
    dc.export(levels, file := tmp_path / "levels.html", interactive=True)
    screen = Screen(browser, file.as_uri(), offline=True)
    tour(screen.settle(), levels)
    assert not screen.faults
    screen.close()


def test_weights_are_in_the_legend_and_under_the_pointer(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(warmup, "wait_to_draw", lambda _: None)
    weights = np.random.default_rng(0).lognormal(5, 2, (12, 12)).round(1) * (1 - np.eye(12))
    result = dc.hierarchy(dc.harvest(dc.as_network(weights))).internal.as_harvest()
    dc.export(result, file := tmp_path / "weights.html", interactive=True)
    screen, display = Screen(browser, file.as_uri(), offline=True), Display.of(result)
    assert_as_in_the_app(screen, HarvestMatrix("harvest", display))
    expect(screen.page.locator("#matrix .tones")).to_contain_text("Weight of the edge")
    placed = weights[display.layout.rows.nodes][:, display.layout.columns.nodes]
    row, column = map(int, np.unravel_index(placed.argmax(), placed.shape))
    screen.page.mouse.move(*screen.spot((row, row + 1, column, column + 1)))
    expect(screen.page.locator("#matrix .tip")).to_contain_text(f"weight {placed.max():,g}")
    assert not screen.faults
    screen.close()
