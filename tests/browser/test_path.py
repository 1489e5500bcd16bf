"""Growing a community from a seed, and moving along its path."""

import re
from itertools import permutations

from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_core.pictures.geometry.palette import LIGHT
from dircomm_core.pictures.geometry.path import PathLayout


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
        expect(reused.pane.get_by_label("sources")).to_contain_text(
            path[step].source_typicality.idxmax()
        )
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
    reused.open("Fans and stars")
    placed = reused.drawn(
        "drawn.labels.filter(({kind}) => kind === 'block').map(({owner: [, index], box}) =>"
        " [box, drawn.camera.box(drawn.blocks.find((each) => each.index === index).window)])"
    )
    assert len(placed) > 3
    for label, block in placed:
        gaps = [
            max(a[k] - b[k] - b[k + 2] for a, b in permutations((label, block))) for k in (0, 1)
        ]
        assert max(gaps) < 0.5

    reused.page.get_by_label("Good seeds").get_by_role("button").first.click()
    reused.until("drawn.subject === 'path'")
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
