"""Reloads, links, presenting, and visitors who come and go."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_app.shell.visits import MOST_HELD_UNTOUCHED
from dircomm_core.pictures.geometry.palette import DARK
from tests.browser.conftest import ENDLESS, MARKUP
from tests.browser.driving import census, eventually


def jobs(server):
    return [name for name in census(server)["threads"] if name.startswith("dircomm")]


def test_work_outlives_its_page_and_stays_in_its_browser(screen, visit, server):
    screen.upload("endless.csv", ENDLESS)
    expect(screen.status).to_have_text(re.compile("Harvesting: [1-9]"))
    screen.rows.first.click()
    screen.until("drawn.selected === 0")
    screen.page.reload()
    expect(screen.status).to_have_text(re.compile("Harvesting: [1-9]"))
    expect(screen.pane).to_contain_text("5 terminals")

    address = screen.page.url
    stranger = visit(address).harvested("blocks.csv")
    expect(stranger.page.get_by_role("note")).to_contain_text("No work is saved for you")
    expect(stranger.page.get_by_text("endless.csv")).to_have_count(0)
    stranger.close()

    second = visit(address, beside=screen)
    expect(second.title).to_have_text("endless.csv")
    expect(screen.button("Continue here")).to_be_visible()
    assert "dircomm-harvest" in jobs(server)
    second.page.goto("about:blank")
    eventually(lambda: jobs(server), lambda names: not names)
    screen.button("Continue here").click()
    expect(screen.status).to_have_text(re.compile("Stopped: [1-9]"))


def test_a_link_restores_community_seed_level_and_zoom(reused, visit):
    reused.rows.nth(1).click()
    reused.until("drawn.selected === 1")
    reused.button("Zoom to its block").click()
    reused.until("drawn.zoom")
    zoom = reused.settle().drawn("drawn.zoom")
    reused.grow("<img")
    reused.slide(0)
    link = reused.link()
    fields = parse_qs(urlsplit(link).query)
    assert fields["seed"] == [MARKUP] and "work" not in fields

    other = visit(link)
    expect(other.pane).to_contain_text(f"From {MARKUP} as a terminal")
    other.until("drawn.subject === 'path' && drawn.step === 0")
    other.tab("Selected")
    other.until(f"drawn.selected === 1 && String(drawn.zoom) === String({zoom})")
    other.page.goto(link.split("?")[0] + "?community=%3Cb%3E&zoom=1_x&seed=%00&level=nan&omega=-1")
    assert other.harvested("blocks.csv").drawn("[drawn.selected, drawn.zoom]") == [None, None]


def test_presenting_and_the_tour_give_the_work_back(screen):
    keys = screen.page.keyboard
    screen.button("Present").click()
    expect(screen.page.locator("aside")).to_be_hidden()
    for key, shown in [
        ("ArrowRight", "drawn.selected === 0"),
        ("ArrowDown", "drawn.selected === 1"),
        ("Enter", "drawn.subject === 'path' && drawn.step === 0"),
        ("ArrowRight", "drawn.step === 1"),
        ("Enter", "drawn.subject === 'harvest'"),
    ]:
        keys.press(key)
        screen.until(shown)
    expect(screen.button("Zoom in")).to_be_hidden()
    keys.press("d")
    eventually(lambda: screen.tinted(DARK.harvested), lambda count: count > 1000)
    keys.press("Escape")

    screen.button("Take the tour").click()
    guide = screen.page.get_by_role("region", name="Tour")
    best = dc.grow(dc.example("toy"), "clover").best
    expect(screen.button("Next")).to_be_enabled()
    screen.button("Next").evaluate("(next) => { next.click(); next.click() }")  # before an answer
    expect(guide).to_contain_text("φ is 0.14")
    for button, words in (
        ("Back", "terminals (clover"),
        ("Next", "φ is 0.14"),
        ("Next", "a seed"),
        ("Next", f"fallen to {best.conductance:.2f}"),
    ):
        guide.get_by_role("button", name=button, exact=True).click()
        expect(guide).to_contain_text(words)
    screen.until(f"drawn.subject === 'path' && drawn.blocks[0].window[1] === {len(best.sources)}")
    screen.button("Back to my work").click()
    screen.harvested("blocks.csv").until("drawn.selected === 1")


def test_four_harvest_at_once_and_leave_nothing_behind(reused, visit, server):
    def at_rest():
        """Only `reused` is open."""
        return eventually(
            lambda: census(server),
            lambda now: now["held"] + 1 == now["visits"] == now["workspaces"],
        )

    before, network = at_rest(), dc.example("fans")
    limits = [None, 1, 2, 3]
    assert len(limits) > MOST_HELD_UNTOUCHED
    screens = [
        visit(f"{server}?network=fans" + (f"&max_communities={limit}" if limit else ""))
        for limit in limits
    ]
    for screen, limit in zip(screens, limits, strict=True):
        result = dc.harvest(network, max_communities=limit)
        expect(screen.status).to_have_text(re.compile(f"^{len(result)} communit"))
        expect(screen.rows.locator(".sources")).to_have_text([str(len(c.sources)) for c in result])
        screen.close()
    assert at_rest()["workspaces"] <= before["workspaces"] + MOST_HELD_UNTOUCHED
    eventually(lambda: census(server)["threads"], lambda now: len(now) <= len(before["threads"]))
    assert not jobs(server)


def test_an_upload_is_one_visitors_own(reused, visit, server):
    other = visit(server.replace("localhost", "127.0.0.1")).harvested("blocks.csv")
    reused.upload("mine.csv", "source,target\na,x\nb,x\na,y\nb,y\nc,z\nd,z\ne,w\n")
    reused.harvested("mine.csv")
    expect(reused.alert).to_have_count(0)
    assert set(reused.drawn("drawn.columnNames")) == set("xyzw")
    expect(other.title).to_have_text("blocks.csv")
    expect(other.page.get_by_text("mine.csv")).to_have_count(0)
