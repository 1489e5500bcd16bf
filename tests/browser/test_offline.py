"""The interactive page, opened from disk with no network, against what the app's Python gives.

A script that reads what the file does not give reports that to the console, which fails a test.
"""

import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_app.offline import holding
from dircomm_app.views.common.breakdowns import members, node_card
from dircomm_app.views.matrix.frames import HarvestMatrix, StepMatrix
from dircomm_core.analysis.describe import search
from dircomm_core.pictures.geometry.palette import DARK, LIGHT
from dircomm_core.session.display import Display, Sources
from dircomm_core.session.measured_path import MeasuredPath
from dircomm_core.session.names import names_in
from dircomm_core.session.replay import replay_steps
from tests.browser.driving import ROOT
from tests.browser.frames import assert_as_in_the_app
from tests.support.offline_talk import HOSTILE, HUGE, talk_harvest

MATRIX_SCRIPTS = list((ROOT / "app/dircomm_app/views/matrix").glob("*.js"))


@pytest.fixture(scope="module")
def talk():
    result, path = talk_harvest()
    return dc.hierarchy(result).internal.as_harvest(), path


def test_the_page_shows_what_the_app_shows(opened, talk):
    result, path = talk
    screen, display = opened(result, path=path), Display.of(result)
    page, scene = screen.page, HarvestMatrix("harvest", display)
    assert screen.title.text_content() == result.network.name
    assert screen.rows.first.locator(".name").get_attribute("title") == HOSTILE
    assert_as_in_the_app(screen, scene)
    page.set_viewport_size({"width": 900, "height": 560})  # so that many cells share a pixel
    screen.until("drawn.camera.stage[0] < 500")
    colours = assert_as_in_the_app(screen, scene)
    assert len(np.unique(colours.reshape(-1, 4), axis=0)) > 9
    page.set_viewport_size({"width": 1440, "height": 900})
    screen.until("drawn.camera.stage[0] > 500")

    page.locator("#tabs th.terminals").click()
    order = display.listed.sort_values("terminals", ascending=False, kind="stable")
    expect(screen.rows.locator(".community")).to_have_text(list(map(str, order["community"])))

    # A block, a point and a row select alike.
    page.mouse.click(*screen.spot(display.layout.block(1)))
    expect(screen.pane.locator(".number")).to_have_text("2")
    expect(page.locator("#matrix .tip")).to_contain_text(result[1].name[:20])
    chart = page.locator("#scatters canvas").last
    chart.click(position=chart.evaluate("({targets: [{left, top}]}) => ({x: left, y: top})"))
    screen.until("drawn.selected === 0")
    expect(screen.rows.and_(page.locator("[aria-selected=true]"))).to_contain_text("</script>")
    sources = screen.pane.get_by_label("sources", exact=True)
    sources.get_by_label("Next page").click()
    listed = members(result[0], "source", 50, HOSTILE)["members"]
    expect(sources.locator("li > span:first-child")).to_have_text([each["name"] for each in listed])
    for aspect in ("Both roles", "Attributes", "Neighbours"):
        screen.button(aspect).click()
        expect(screen.pane.locator("li").first).to_be_visible()

    # An id keeps every digit, and search ignores case and accents.
    for query in ("UNI 1", str(HUGE + 2)):
        page.get_by_label("Find a node").fill(query)
        nodes = search(result.network, query, 8)
        names = result.network.internal.display_names(nodes)
        expect(page.get_by_role("group", name="Nodes").locator(".found")).to_have_text(names)
    page.keyboard.press("Enter")
    card = node_card(result, int(nodes[0]))["roles"][0]
    side = screen.pane.get_by_label("as a source")
    expect(side.locator(".metered .clip")).to_have_text([each["name"] for each in card["holders"]])
    expect(side.locator(".lines")).to_have_text([name for _, name in card["others"]])
    assert screen.pixels(LIGHT.selected, chart) > 0
    screen.button("Dark theme").click()
    assert screen.pixels(DARK.selected, chart) > screen.pixels(LIGHT.selected, chart)
    screen.button("Zoom to its row").click()
    screen.until("drawn.rowNames?.length < 60")
    assert_as_in_the_app(screen, scene, DARK)

    given = set(screen.drawn("Object.keys(drawn)"))  # only a harvest's frame has levels

    screen.tab("Path")
    for step in (1, len(path) - 1):
        screen.slide(step)
        assert_as_in_the_app(screen, StepMatrix(MeasuredPath.of(path), step), DARK)
    scripts = "".join(each.read_text("utf-8") for each in MATRIX_SCRIPTS)
    read = set(re.findall(r"\b(?:frame|latest)\??\.(\w+)", scripts))
    assert "window" in read and read <= given | set(screen.drawn("Object.keys(drawn)"))
    screen.button("Elastic net").click()
    expect(screen.button("Elastic net")).to_have_attribute("aria-pressed", "true")
    assert page.locator("img").count() == 0


def test_the_talk_follows_the_clicker(opened, talk):
    result, path = talk
    screen = opened(result)
    page, headline = screen.page, screen.page.locator("#narrator .headline")
    screen.button("Give the talk").click()
    assert headline.text_content() == HOSTILE
    expect(screen.pane).to_contain_text("Sends to")
    screen.until("drawn.selected === 1 && drawn.zoom")
    sources = Sources(result, (), names_in(result))
    for stage in replay_steps(result, 1):
        page.keyboard.press("PageDown")
        expect(page.locator("#narrator .sentence")).to_have_text(stage.sentence)
        display = sources.display(stage.refined, None, True, 0).at(stage)
        screen.until(f"!drawn.zoom && drawn.selected === {json.dumps(stage.newest)}")
        assert_as_in_the_app(screen, HarvestMatrix("harvest", display))
    for step in (2, 3):
        page.keyboard.press("PageDown")
        screen.until(f"drawn.step === {step}")
    assert_as_in_the_app(screen, StepMatrix(MeasuredPath.of(path), 3))
    page.keyboard.press("End")
    expect(screen.pane.locator("h3.name")).to_contain_text("Ünï 699")
    page.keyboard.press("PageUp")
    expect(page.get_by_label("Communities against categories")).to_be_visible()
    expect(page.locator("#scatters .legend")).to_contain_text("</script>")
    page.keyboard.press("Escape")
    expect(screen.title).to_be_visible()
    assert page.locator("img").count() == 0

    # The policy stops a script and a request that got in nonetheless.
    assert not screen.faults
    page.evaluate("""() => { document.body.insertAdjacentHTML("beforeend",
        '<img src="missing.png" onerror="window.ran = true">') }""")
    page.wait_for_function("document.querySelector('img').complete")
    assert not page.evaluate("window.ran") and any("Content Security" in f for f in screen.faults)
    screen.faults.clear()


def test_a_page_with_less_detail_says_so(opened, talk, monkeypatch):
    for limit, value in {"MOST_EDGES": 300, "MOST_NAMES": 60, "MOST_COMMUNITIES": 2}.items():
        monkeypatch.setattr(holding, limit, value)
    result = talk[0]
    screen = opened(result)
    note = screen.page.locator("#about [role=note]")
    expect(note).to_contain_text(f"a random 300 of the {result.network.edge_count:,} edges")
    expect(note).to_contain_text("60 of the 700 nodes")
    assert screen.drawn("drawn.extent") == list(Display.of(result).layout.whole.shape)
    screen.rows.first.click()
    expect(screen.pane).to_contain_text(f"{len(result[0].sources):,} sources")
    screen.button("Give the talk").click()
    screen.page.keyboard.press("End")
    expect(screen.pane.locator("h3.name")).to_contain_text("Ünï 699")


def test_a_harvest_with_no_community_opens(opened):
    screen = opened(dc.harvest(dc.example("toy")).internal.holding([]))
    expect(screen.pane).to_contain_text("No communities")
    assert screen.pixels(LIGHT.unharvested) > 0


def test_download_tells_the_names_first(reused):
    def ask():
        reused.button("Download").click()
        reused.button("interactive.html").click()
        expect(reused.page.get_by_label("Before you share it")).to_contain_text("all 15 nodes")

    downloads = []
    reused.page.on("download", lambda download: downloads.append(download))
    ask()
    reused.button("Cancel").click()
    ask()
    with reused.page.expect_download() as download:
        reused.button("Write the page").click()
    assert 'id="data"' in download.value.path().read_text("utf-8") and len(downloads) == 1
