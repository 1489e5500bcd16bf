"""The matrix, and the selection that it shares with the table and the scatters."""

from functools import partial
from urllib.parse import urljoin

import pandas as pd
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_core.pictures.geometry.palette import LIGHT
from tests.browser.conftest import MARKUP
from tests.browser.driving import eventually, panel_serve

OVERFLOWING = """(aside) => [document.documentElement, aside.closest(".explorer"), aside].some(
    (each) => each.scrollHeight > each.clientHeight || each.scrollWidth > each.clientWidth)"""


def test_panel_serve_opens_on_debian_and_fits_a_projector(visit):
    with panel_serve("--basic-auth", "sesame", "--cookie-secret", "s" * 32) as url:
        screen, form = visit("about:blank", (1280, 720)), {"username": "ann", "password": "sesame"}
        screen.context.request.post(urljoin(url, "login"), form=form, max_redirects=0)
        screen.go(url).harvested("Debian packages")
        expect(screen.page.locator("#account")).to_contain_text("ann")
        assert screen.token()["cookies"] == screen.token()["headers"] == {}
        expect(screen.rows.filter(has_text="python3").first).to_be_visible()
        assert screen.tinted(LIGHT.harvested) > 5000
        assert screen.tinted(LIGHT.repeated) > 100
        assert not screen.page.locator("aside").evaluate(OVERFLOWING)
        whole = screen.drawn("drawn.window")
        assert screen.drawn("drawn.rowNames") is None

        # Zoom in on the first block's corner until the cells have names.
        corner = screen.matrix.bounding_box()
        screen.page.mouse.move(corner["x"] + 2, corner["y"] + 2)
        screen.page.mouse.wheel(0, -3000)
        screen.until("drawn.rowNames && drawn.columnNames")
        screen.settle()
        assert len(set(screen.drawn("drawn.camera.cell"))) == 1
        top, _, left, _ = screen.drawn("drawn.window")
        screen.page.mouse.move(*screen.spot((top + 3, top + 4, left + 2, left + 3)))
        tip = screen.page.locator("#matrix .tip")
        expect(tip).to_contain_text(f"source {screen.drawn('drawn.rowNames[3]')}")
        expect(tip).to_contain_text(f"terminal {screen.drawn('drawn.columnNames[2]')}")
        screen.page.mouse.down()
        screen.page.mouse.move(corner["x"], corner["y"], steps=3)
        screen.page.mouse.up()
        screen.until(f"drawn.window[0] > {top}")
        screen.button("Show all").click()
        screen.until(f"String(drawn.window) === String({whole})")
        screen.close()


def test_a_selection_anywhere_shows_everywhere(reused):
    reused.open("Fans and stars")
    result = dc.harvest(dc.example("fans"))
    expect(reused.rows).to_have_count(len(result))

    def shows(index):
        reused.until(f"drawn.selected === {index}")
        reused.until_points("selected points", f"data.position[0] === {index}")
        expect(reused.rows.nth(index)).to_have_attribute("aria-selected", "true")
        for role, members in (
            ("sources", result[index].source_typicality.index),
            ("terminals", result[index].terminals),
        ):
            expect(reused.pane.get_by_label(role).locator("li > .clip")).to_have_text(
                list(members[:50])
            )
        assert reused.pixels(LIGHT.selected) > 200

    reused.rows.nth(1).click()
    shows(1)
    for plot in map(reused.page.locator("#scatters .bk-Figure").nth, (0, 1)):
        painted = partial(reused.pixels, LIGHT.selected, plot.locator("canvas").first)
        eventually(painted, lambda count: count > 50)

    def window_of(index):
        return reused.drawn(f"drawn.blocks.find((each) => each.index === {index}).window")

    block = reused.spot(window_of(2))
    reused.page.mouse.move(*block)
    expect(reused.page.locator("#matrix .tip")).to_contain_text(result[2].name)
    reused.page.mouse.click(*block)
    shows(2)
    reused.click_point("conductance", result[-1].size(), result[-1].conductance)
    shows(len(result) - 1)
    reused.click_point("commonality", result[0].size(), result[0].commonality)
    shows(0)
    reused.pane.get_by_label("sources").get_by_label("Next page").click()
    expect(reused.pane.locator("li > .clip").first).to_have_text(
        result[0].source_typicality.index[50]
    )
    top, bottom, _, _ = window_of(0)
    reused.button("Zoom to its block").click()
    reused.until("drawn.zoom && drawn.window[1] - drawn.window[0] < drawn.extent[0] / 2")
    reused.until(f"drawn.window[0] <= {top} && drawn.window[1] >= {bottom}")
    reused.button("See how it grew").click()
    reused.until("drawn.subject === 'path'")
    reused.tab("Communities")
    reused.until("drawn.subject === 'harvest' && drawn.zoom")

    heading = reused.page.get_by_role("columnheader", name="Sources")
    heading.evaluate("(each) => { each.click(); each.click() }")  # before an answer
    fewest = min(len(each.sources) for each in result)
    expect(reused.rows.first.locator(".sources")).to_have_text(str(fewest))
    reused.page.get_by_role("columnheader", name="#").click()
    reused.button("Show all").click()
    reused.page.get_by_text("As harvested").click()
    sizes = [each.size() for each in result.unrefined if each.kind != "component"]
    reused.until_points("harvest points", f"String([...data.size]) === String({sizes})")


def test_names_stay_text_and_download_safely(reused):
    assert {MARKUP, "007", "1234567890123456789"} <= set(reused.drawn("drawn.columnNames"))
    expect(reused.rows.first).to_contain_text(MARKUP)
    reused.click_point("conductance", 8, reused.points("harvest points", "conductance")[0])
    expect(reused.pane.get_by_label("terminals")).to_contain_text(MARKUP)
    reused.grow("<img")
    expect(reused.pane).to_contain_text(f"From {MARKUP}")
    assert reused.page.locator("img").count() == 0

    assert pd.read_csv(reused.download("communities.csv"))["sources"].tolist() == [5, 4]
    members = pd.read_csv(reused.download("memberships.csv"), dtype=str)
    assert {MARKUP, "007", "'=1+1"} <= set(members["node"])


def test_charts_make_room_for_a_legend(reused):
    reused.page.locator("#scatters .legend").evaluate("legend => legend.style.height = '4rem'")
    room, chart = reused.page.locator("#scatters .plots"), reused.page.locator("#scatters canvas")
    eventually(
        lambda: chart.first.bounding_box()["height"] - room.bounding_box()["height"],
        lambda excess: excess < 2,
    )
    reused.page.locator("#scatters .legend").evaluate("legend => legend.style.height = ''")
