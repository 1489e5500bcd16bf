"""The HoloViews plots under a real pointer."""

import pytest
from playwright.sync_api import expect

from dircomm_core.pictures.geometry.map_places import map_tiers
from tests.browser.driving import Screen, running
from tests.browser.views_page import NAME, harvested


@pytest.fixture(scope="module")
def views_server(chromium_found):
    with running("tests/browser/views_page.py") as url:
        yield url


@pytest.fixture(scope="module")
def views(browser, views_server):
    screen = Screen(browser, views_server)
    screen.page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
    yield screen
    screen.close()
    assert not screen.faults


def until_layer(screen, figure, layer, condition):
    renderers = f"Bokeh.documents[0].get_model_by_name({figure!r}).renderers"
    source = f"{renderers}.find((each) => each.name === {layer!r}).data_source"
    screen.page.wait_for_function(f"(({{data}}) => {condition})({source})")


def until_marked(screen, position):
    for figure in ("matrix", "view", "map"):
        until_layer(screen, figure, "selected", f"data.position?.[0] === {position}")


def test_views_are_linked_show_names_as_text_and_draw_again_on_zoom(views):
    second = harvested()[1]
    views.click_point("matrix", 1, 1)
    until_marked(views, 0)
    views.click_point("view", second.size(), second.conductance)
    until_marked(views, 1)
    expect(views.page.get_by_text(NAME, exact=True)).to_be_visible()
    views.click_point("matrix", 1, 1)
    until_marked(views, 0)

    views.page.mouse.wheel(0, -300)
    until_layer(views, "matrix", "edges", "data.dw[0] < 6")
    until_marked(views, 0)
    views.click_point("view", second.size(), 0.9)
    until_marked(views, "undefined")

    views.page.mouse.move(2, 2)
    views.page.evaluate("scrollTo(0, document.documentElement.scrollHeight)")
    [tier] = map_tiers(harvested())
    views.click_point("map", tier.centres[1].real, tier.centres[1].imag)
    until_marked(views, tier.indices[1])


def test_the_explorers_plots_tell_each_tap(views):
    second = harvested()[1]
    views.page.evaluate("scrollTo(0, 0)")
    views.click_point("commonality", second.size(), second.commonality)
    views.until_points("selected points", "data.position[0] === 1")
