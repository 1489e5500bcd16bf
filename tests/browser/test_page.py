"""The matrix, the selection, paths and checks."""

import re
from functools import partial
from itertools import permutations

import pandas as pd
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_core.pictures.geometry.palette import LIGHT
from dircomm_core.pictures.geometry.path import PathLayout
from tests.browser.conftest import ENDLESS, MARKUP
from tests.browser.driving import dircomm_serve, eventually, panel_serve

OVERFLOWING = """(aside) => [document.documentElement, aside.closest(".explorer"), aside].some(
    (each) => each.scrollHeight > each.clientHeight || each.scrollWidth > each.clientWidth)"""


def test_panel_serve_opens_on_debian_and_fits_a_projector(visit):
    with panel_serve() as url:
        screen = visit(url, (1280, 720)).harvested("Debian packages")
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


def test_stop_keeps_what_was_found(reused):
    reused.upload("endless.csv", ENDLESS)
    expect(reused.title).to_have_text("endless.csv")
    expect(reused.status).to_have_text(re.compile(r"Harvesting: [1-9]"))
    found = int(re.search(r"\d+", reused.status.inner_text())[0])
    expect(reused.rows).to_have_count(found)
    reused.rows.first.click()  # the page is usable meanwhile
    expect(reused.pane).to_contain_text("5 terminals")
    reused.button("Stop").click()
    expect(reused.status).to_contain_text(f"Stopped: {found} communit")
    expect(reused.button("Stop")).to_have_count(0)
    assert reused.settle().drawn("drawn.blocks.length") == found < 6


def test_a_selection_anywhere_shows_everywhere(screen):
    screen.open("Fans and stars")
    result = dc.harvest(dc.example("fans"))
    expect(screen.rows).to_have_count(len(result))

    def shows(index):
        screen.until(f"drawn.selected === {index}")
        screen.until_points("selected points", f"data.position[0] === {index}")
        expect(screen.rows.nth(index)).to_have_attribute("aria-selected", "true")
        for role, members in (
            ("sources", result[index].sources),
            ("terminals", result[index].terminals),
        ):
            expect(screen.pane.get_by_label(role).locator("li > .clip")).to_have_text(
                list(members[:50])
            )
        assert screen.pixels(LIGHT.selected) > 200

    screen.rows.nth(1).click()
    shows(1)
    for plot in map(screen.page.locator("#scatters .bk-Figure").nth, (0, 1)):
        painted = partial(screen.pixels, LIGHT.selected, plot.locator("canvas").first)
        eventually(painted, lambda count: count > 50)

    def window_of(index):
        return screen.drawn(f"drawn.blocks.find((each) => each.index === {index}).window")

    block = screen.spot(window_of(2))
    screen.page.mouse.move(*block)
    expect(screen.page.locator("#matrix .tip")).to_contain_text(result[2].name)
    screen.page.mouse.click(*block)
    shows(2)
    screen.click_point("conductance", result[-1].size(), result[-1].conductance)
    shows(len(result) - 1)
    screen.click_point("commonality", result[0].size(), result[0].commonality)
    shows(0)
    screen.pane.get_by_label("sources").get_by_label("Next page").click()
    expect(screen.pane.locator("li > .clip").first).to_have_text(result[0].sources[50])
    top, bottom, _, _ = window_of(0)
    screen.button("Zoom to its block").click()
    screen.until("drawn.zoom && drawn.window[1] - drawn.window[0] < drawn.extent[0] / 2")
    screen.until(f"drawn.window[0] <= {top} && drawn.window[1] >= {bottom}")
    screen.button("See how it grew").click()
    screen.until("drawn.scene === 'path'")
    screen.tab("Communities")
    screen.until("drawn.scene === 'harvest' && drawn.zoom")

    screen.page.get_by_role("columnheader", name="Sources").click()
    screen.page.get_by_role("columnheader", name="Sources").click()
    fewest = min(len(each.sources) for each in result)
    expect(screen.rows.first.locator(".sources")).to_have_text(str(fewest))
    screen.button("Show all").click()
    screen.page.get_by_text("As harvested").click()
    sizes = [each.size() for each in result.unrefined if each.kind != "component"]
    screen.until_points("harvest points", f"String([...data.size]) === String({sizes})")


def test_slide_play_keep_and_undo(reused):
    reused.open("Fans and stars")
    reused.button("Clear").click()
    expect(reused.pane).to_contain_text("No communities yet")
    reused.grow("JAZZ star 1")
    path = dc.grow(dc.example("fans"), "jazz star 1", stop_ratio=2)
    expect(reused.pane.locator(".own .step")).to_have_count(len(path))
    rings = reused.pane.locator(".own .ring").evaluate_all("all => all.map(e => +e.dataset.step)")
    assert rings == list(path.internal.dips)

    def shows(step):
        reused.until(f"drawn.step === {step}")
        block = list(PathLayout(path).step(step).block(0))
        assert reused.drawn("drawn.blocks[0].window") == block
        expect(reused.pane.locator(".current")).to_have_attribute("data-step", str(step))
        expect(reused.pane.get_by_label("sources")).to_contain_text(path[step].sources[0])
        reused.until_points("candidate points", f"data.size[0] === {path[step].size()}")

    shows(path.best_index)
    reused.slide(1)
    shows(1)
    assert reused.tinted(LIGHT.newest) > 50
    reused.button("Next dip").click()
    shows(min(each for each in path.internal.dips if each > 1))
    reused.slide(len(path) - 3)
    reused.button("Play").click()
    shows(len(path) - 1)
    reused.pane.locator(f".own .ring[data-step='{path.best_index}']").click(force=True)
    shows(path.best_index)

    reused.button("Keep this community").click()
    expect(reused.status).to_contain_text("1 community,")
    expect(reused.button("Kept in the harvest")).to_be_disabled()
    reused.button("Harvest").click()
    expect(reused.status).to_have_text(re.compile(r"^\d+ communities"))
    expect(reused.rows.first).to_contain_text("kept")
    expect(reused.rows.first.locator(".sources")).to_have_text(str(len(path.best.sources)))
    reused.page.get_by_role("button", name="Undo").click()
    expect(reused.rows.filter(has_text="kept")).to_have_count(0)


def test_labels_touch_their_blocks_and_an_offered_seed_gives_both_paths(reused):
    reused.open("Toy food web")
    reused.open("Fans and stars")
    placed = reused.drawn(
        "drawn.labels.map(({index, box}) =>"
        " [box, drawn.camera.box(drawn.blocks.find((each) => each.index === index).window)])"
    )
    assert len(placed) > 3
    for label, block in placed:
        gaps = [
            max(a[k] - b[k] - b[k + 2] for a, b in permutations((label, block))) for k in (0, 1)
        ]
        assert max(gaps) < 0.5

    reused.page.get_by_label("Good seeds").get_by_role("button").first.click()
    reused.until("drawn.scene === 'path'")
    expect(
        reused.pane.locator(f".own .ring[data-step='{reused.drawn('drawn.step')}']")
    ).to_be_visible()
    reused.pane.locator(".like button").click()
    reused.until_points("selected points", "data.position.length === 1")
    expect(reused.pane.locator(".rival path")).to_have_count(1)
    first = reused.drawn("drawn.path")
    reused.button("Elastic net").click()
    expect(reused.pane.locator(".level")).to_contain_text("α")
    reused.until(f"drawn.path !== {first}")

    def scales_on_the_way(step):
        reused.settle().matrix.evaluate(
            """(canvas, step) => {
            let shown = canvas.drawn
            canvas.scales = new Set()
            Object.defineProperty(canvas, "drawn", {configurable: true, get: () => shown,
                set(now) {
                    shown = now
                    if (now?.step === step) canvas.scales.add(now.camera.cell[0])
                }})
        }""",
            step,
        )
        reused.slide(step)
        return reused.settle().matrix.evaluate("(canvas) => canvas.scales.size")

    assert scales_on_the_way(0) > 1
    reused.page.emulate_media(reduced_motion="reduce")
    assert scales_on_the_way(int(reused.slider.get_attribute("max"))) == 1
    reused.page.emulate_media(reduced_motion="no-preference")


def test_names_stay_text_and_download_safely(screen):
    assert {MARKUP, "007", "1234567890123456789"} <= set(screen.drawn("drawn.columnNames"))
    expect(screen.rows.first).to_contain_text(MARKUP)
    screen.click_point("conductance", 8, screen.points("harvest points", "conductance")[0])
    expect(screen.pane.get_by_label("terminals")).to_contain_text(MARKUP)
    screen.grow("<img")
    expect(screen.pane).to_contain_text(f"From {MARKUP}")
    assert screen.page.locator("img").count() == 0

    assert pd.read_csv(screen.download("communities.csv"))["sources"].tolist() == [5, 4]
    members = pd.read_csv(screen.download("memberships.csv"), dtype=str)
    assert {MARKUP, "007", "'=1+1"} <= set(members["node"])


def test_an_upload_is_one_visitors_own(reused, visit, server):
    other = visit(server.replace("localhost", "127.0.0.1")).harvested("blocks.csv")
    reused.upload("mine.csv", "source,target\na,x\nb,x\na,y\nb,y\nc,z\nd,z\ne,w\n")
    reused.harvested("mine.csv")
    expect(reused.alert).to_have_count(0)
    assert set(reused.drawn("drawn.columnNames")) == set("xyzw")
    expect(other.title).to_have_text("blocks.csv")
    expect(other.page.get_by_text("mine.csv")).to_have_count(0)


def test_settings_comparison_and_chance(screen):
    screen.set("At most", 0)
    expect(screen.alert).to_contain_text("at least 1")
    screen.set("At most", 1)
    screen.set("Penalty", "Elastic net (α)")
    screen.button("Harvest again").click()
    expect(screen.rows).to_have_count(1)

    screen.page.get_by_label("Compare with").select_option(label="Compare with DI-SIM")
    beside = screen.page.locator("#comparison canvas")
    screen.until("drawn.blocks.length > 1", beside)
    assert screen.tinted(LIGHT.harvested, beside) > 1000
    screen.until_points("comparison points", "data.size.length > 1")
    screen.button("Test against chance").click()
    expect(screen.page.locator(".verdict")).to_contain_text("chance")
    screen.until_points("chance points", "data.size.length > 0")
    screen.page.get_by_label("Compare with").select_option(label="No comparison")
    expect(beside).to_be_hidden()


def test_a_click_on_a_differing_community_selects_it(screen):
    screen.set("At most", 1)
    screen.button("Harvest again").click()
    expect(screen.rows).to_have_count(1)
    screen.page.get_by_label("Compare with").select_option(label="Compare with Undirected Leiden")
    expect(screen.pane).to_contain_text("They mostly agree")
    screen.button("Other method's").click()
    lines, beside = screen.pane.get_by_role("listitem"), screen.page.locator("#comparison canvas")
    lines.filter(has_text="mostly left out").click()
    screen.until("drawn.selected === 1", beside)
    assert screen.pixels(LIGHT.selected, beside) > 100

    screen.open("Fans and stars")
    screen.page.get_by_label("Compare with").select_option(label="Compare with DI-SIM")
    screen.button("Harvest's").click()
    lines.nth(1).click()
    screen.until(f"drawn.selected === {int(lines.nth(1).locator('.number').inner_text()) - 1}")
    expect(lines.nth(1)).to_have_attribute("aria-current", "true")


def test_a_login_guards_the_page(visit, blocks_file):
    with dircomm_serve(blocks_file, "--login", "open sesame") as url:
        screen = visit(url)
        for password in ("wrong", "open sesame"):
            screen.page.get_by_label("Name").fill("visitor")
            screen.page.get_by_label("Password").fill(password)
            screen.button("Log in").click()
            if password == "wrong":
                expect(screen.alert).to_contain_text("Invalid")
        expect(screen.title).to_have_text("blocks.csv")
        screen.close()


def test_charts_make_room_for_a_legend(reused):
    reused.page.locator("#scatters .legend").evaluate("legend => legend.style.height = '4rem'")
    room, chart = reused.page.locator("#scatters .plots"), reused.page.locator("#scatters canvas")
    eventually(
        lambda: chart.first.bounding_box()["height"] - room.bounding_box()["height"],
        lambda excess: excess < 2,
    )
