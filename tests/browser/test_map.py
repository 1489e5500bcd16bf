"""The map in the app and in the exported page, which must show the same."""

import re
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_core.pictures.geometry.labels import Viewport
from dircomm_core.pictures.geometry.map_drawing import CommunityMap
from dircomm_core.pictures.geometry.map_places import pairs
from dircomm_core.pictures.geometry.palette import DARK, LIGHT
from tests.browser.driving import Screen, eventually
from tests.support.families import families

ARROWS = "drawn.arrows.map((each) => [each.from.index, each.to.index, each.edges, each.strong])"


class MapScreen:
    def __init__(self, screen):
        self.screen, self.canvas = screen, screen.page.locator("#map canvas")
        screen.button("Map").click()
        self.until("drawn.arrows.length > 0")

    def until(self, condition):
        self.screen.until(condition, self.canvas)

    def drawn(self, expression):
        return self.screen.drawn(expression, self.canvas)

    def click(self, point):
        x, y = self.drawn(f"{point}.map((value) => value * drawn.unit)")
        self.canvas.click(position={"x": x, "y": y})


@pytest.fixture(scope="module")
def result():
    return dc.hierarchy(dc.harvest(dc.example("literature"))).internal.as_harvest()


def tour(screen, result):
    """Use the map, and give what it showed."""
    view, page, seen = MapScreen(screen), screen.page, []
    view.until("drawn.regions.length > 0")
    counts = dc.flows(result).set_index(["from", "to"])["edges"]
    seen.append(arrows := view.drawn(ARROWS))
    assert all(counts[a + 1, b + 1] == edges for a, b, edges, _ in arrows)
    labels = view.drawn("drawn.labels.map(({centre, size}) => [centre, size])")
    assert len(labels) >= len(result) // 2
    for (a, a_size), (b, b_size) in combinations(labels, 2):
        assert any(2 * abs(a[at] - b[at]) >= a_size[at] + b_size[at] - 0.01 for at in (0, 1))

    screen.tab("Flows")
    expect(screen.pane.locator(".scope")).to_contain_text(f"The {len(arrows)} arrows on the map")
    view.click("drawn.arrows[0].outline[8]")
    view.until("drawn.followed")
    sender, receiver = view.drawn("[drawn.followed.from.index, drawn.followed.to.index]")
    expect(screen.pane.locator("dd").first).to_have_text(f"{counts[sender + 1, receiver + 1]:,}")
    seen.append(screen.pane.locator(".body").inner_text())
    assert result[sender].name in seen[-1]
    first = screen.pane.get_by_role("list", name="terminals").locator("li").first
    title = first.locator("span").first.inner_text()
    first.click()
    expect(screen.pane.locator("h3").first).to_have_text(title)
    screen.button("Close the node").click()
    screen.button("Edges").click()
    seen.append(screen.pane.get_by_role("list", name="edges").inner_text())

    view.canvas.focus()
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    view.until("drawn.followed === drawn.arrows[1]")
    for key in ("ArrowRight", "Enter"):
        page.keyboard.press(key)
    view.until("drawn.selected === drawn.circles[0]")
    selected = view.drawn("drawn.selected.index")
    assert all(selected in each[:2] for each in view.drawn(ARROWS))
    screen.button("Bridges").click()
    lines = screen.pane.get_by_role("list", name="bridges").locator("li")
    expect(lines.first).to_be_visible()
    assert all(result[selected].name in text for text in lines.all_inner_texts())
    seen.append(lines.all_inner_texts())

    screen.button("Show all").click()
    view.until("!drawn.selected")
    places = view.drawn("drawn.circles.map(({tier, row}) => [tier.x[row], tier.y[row]])")
    screen.button("Window of time").click()
    view.until("drawn.circles[0].tier.shares")
    assert view.drawn("drawn.circles.map(({tier, row}) => [tier.x[row], tier.y[row]])") == places
    strong = "filter((each) => each[3]).sort()"  # among equals, the others may differ
    seen.append(view.drawn(f"{ARROWS}.{strong}"))
    assert seen[-1] and all(edges < counts[a + 1, b + 1] for a, b, edges, _ in seen[-1])
    return seen


def test_the_app_and_the_exported_page_show_the_same_map(reused, browser, result, tmp_path):
    served = tour(reused.open("A generated literature"), result)
    reused.button("Matrix").click()
    dc.export(result, tmp_path / "page.html", interactive=True)
    offline = Screen(browser, (tmp_path / "page.html").as_uri(), offline=True)
    try:
        assert tour(offline, result) == served
        assert not offline.faults
    finally:
        offline.close()


def test_the_canvas_draws_what_python_does_and_flows_lists_it(opened):
    result = families(420, 20)
    screen, whole, depths = opened(result), CommunityMap(result), set()
    view = MapScreen(screen)
    screen.tab("Flows")
    for selected in (None, None, None, 0):
        if selected is not None:
            screen.button("Show the whole map").click()
            screen.tab("Communities")
            screen.rows.first.click()
            view.until("drawn.selected")
            selected = view.drawn("drawn.selected.index")
        corners = view.drawn("[[0, 0], drawn.camera.stage].flatMap((at) => drawn.camera.place(at))")
        port = Viewport(corners, view.drawn("drawn.size"))
        wanted, corner, scale = whole.draw(port, selected), complex(*corners[:2]), port.scale[1]
        outlines = [(each - corner) * scale for each in wanted.outlines.values()]
        assert np.allclose(
            view.drawn("drawn.arrows.map((each) => each.outline)"),
            pairs(np.array(outlines)),
            atol=0.05,
        )
        labels = dict(view.drawn("drawn.labels.map(({owner, centre}) => [String(owner), centre])"))
        assert labels == {
            "{},{}".format(*label.owner): pytest.approx(
                pairs((complex(x, y) - corner) * scale), abs=0.05
            )
            for label, x, y, _ in wanted.labels
        }
        depths.add(wanted.depth)
        if selected is None:
            edges = sorted(wanted.flows.edges[list(wanted.outlines)], reverse=True)
            expect(screen.pane.locator(".amounts > :first-child")).to_have_text(
                [re.compile(rf"^{each:,} edge") for each in edges]
            )
            screen.button("Zoom in on the map").click()
    assert depths == {0, 1}


def test_every_canvas_follows_the_theme_while_presenting(screen):
    screen.rows.first.click()
    for name in ("Matrix", "Map"):
        screen.button(name).click()
        canvas = screen.page.locator(f"#{name.lower()} canvas")
        screen.button("Present").click()
        for palette, other in ((DARK, LIGHT), (LIGHT, DARK)):
            screen.page.keyboard.press("d")
            eventually(partial(screen.pixels, palette.selected, canvas), bool)
            assert not screen.pixels(other.selected, canvas)
        screen.page.keyboard.press("Escape")


def test_on_a_phone_a_tap_brings_its_card_into_sight(opened, result):
    screen = opened(result)
    screen.page.set_viewport_size({"width": 390, "height": 844})
    screen.until("drawn.camera.stage[1] < 390")
    screen.page.mouse.click(*screen.spot(screen.settle().drawn("drawn.blocks[0].window")))
    expect(screen.pane.locator(".figures")).to_be_in_viewport(ratio=1)
    MapScreen(screen).click("drawn.arrows[0].outline[8]")
    expect(screen.button("All flows")).to_be_visible()
    expect(screen.pane.locator(".figures")).to_be_in_viewport(ratio=1)
    screen.button("Timeline").click()
    screen.page.locator("#timeline [role=option]").first.click()
    expect(screen.pane.locator(".figures")).to_be_in_viewport(ratio=1)
