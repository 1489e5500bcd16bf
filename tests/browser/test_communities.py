"""What a community is: its name, members, make-up and neighbours, and a node's place in it."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_core.analysis import describe as insight
from dircomm_core.pictures.geometry.palette import GROUP_COLOURS, LIGHT
from tests.browser.conftest import MARKUP
from tests.browser.driving import Screen, dircomm_serve

ATTRIBUTE, VALUE, LONER = f"team {MARKUP}", f"red {MARKUP}", f"loner {MARKUP}"
TEAMS = [VALUE, "blue", "blue"]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Three groups of numbered nodes, which the attribute names. One node has no edge."""
    random = np.random.default_rng(0)
    groups = np.repeat([0, 1, 2], [40, 30, 20])
    odds = np.where(groups[:, None] == groups, 0.4, 0.005) * (1 - np.eye(len(groups)))
    edges = pd.DataFrame(
        np.argwhere(random.random(odds.shape) < odds), columns=["source", "target"]
    )
    nodes = {"id": [*range(len(groups)), LONER], ATTRIBUTE: [*np.take(TEAMS, groups), VALUE]}
    folder = tmp_path_factory.mktemp("teams")
    edges.to_csv(folder / "teams.csv", index=False)
    pd.DataFrame(nodes).to_csv(folder / "nodes.csv", index=False)
    return folder / "teams.csv", folder / "nodes.csv"


@pytest.fixture(scope="module")
def result(files):
    return dc.harvest(dc.read_network(files[0], nodes=files[1]))


@pytest.fixture(scope="module")
def teams_server(browser, files):
    with dircomm_serve(files[0], "--nodes", files[1], "--no-autosave") as url:
        yield url


@pytest.fixture(scope="module")
def teams_screen(browser, teams_server):
    screen = Screen(browser, teams_server).harvested("teams.csv")
    yield screen
    screen.close()


@pytest.fixture
def teams(teams_screen):
    """One page for all tests, as a new one costs seconds. Another network ends a test's work."""
    screen = teams_screen
    screen.faults.clear()
    yield screen
    assert screen.page.locator("img").count() == 0 and not screen.faults
    screen.abandon_for("Toy food web").open("teams.csv").tab("Communities")


def names(screen):
    return screen.page.locator("#tabs td.name .lines")


def rename(screen, name, key="Enter"):
    screen.button("Rename").click()
    screen.pane.get_by_label("Name", exact=True).fill(name)
    screen.page.keyboard.press(key)


def test_names_agree_everywhere_and_the_way_back_keeps_them(teams, result):
    expect(names(teams)).to_have_text([VALUE, "blue", "blue (2)"])
    teams.rows.nth(1).click()
    rename(teams, "dropped", "Escape")
    expect(teams.pane.locator("h3.name")).to_have_text("blue")
    rename(teams, MARKUP)
    expected = [VALUE, MARKUP, "blue (2)"]
    expect(names(teams)).to_have_text(expected)
    teams.until("drawn.blocks[1].label.text.startsWith('2 · <img')")
    assert teams.points("harvest points", "name") == [name[:60] for name in expected]
    assert list(pd.read_csv(teams.download("communities.csv"))["name"]) == expected
    teams.page.mouse.move(*teams.spot(teams.settle().drawn("drawn.blocks[1].window")))
    expect(teams.page.locator("#matrix .tip")).to_contain_text(MARKUP)

    teams.button("Harvest inside").click()
    teams.harvested(MARKUP)
    crumbs = teams.page.get_by_label("Breadcrumb")
    expect(crumbs).to_contain_text(MARKUP)
    expect(teams.page.locator("#header")).to_contain_text(f"{result[1].edges} edges")
    crumbs.get_by_role("button", name="teams.csv").click()
    expect(teams.pane.locator("h3.name")).to_have_text(MARKUP)
    expect(crumbs).to_have_count(0)
    teams.until("drawn.selected === 1 && drawn.blocks.length === 3")


def test_leaving_asks_before_it_drops_work_made_by_hand(teams):
    question = teams.page.get_by_role("dialog", name="Leave this work?")
    teams.rows.nth(1).click()
    teams.button("Harvest inside").click()
    teams.harvested("blue").rows.first.click()
    rename(teams, "inner")
    teams.until("drawn.blocks[0].label.text === '1 · inner'")
    back = teams.page.get_by_label("Breadcrumb").get_by_role("button")
    for way_out in (teams.button("Toy food web"), back):
        way_out.click()
        expect(question).to_contain_text("You would lose 1 name.")
        teams.button("Stay").click()
        expect(question).to_have_count(0)
    expect(teams.pane.locator("h3.name")).to_have_text("inner")
    back.click()
    teams.button("Leave").click()
    teams.harvested("teams.csv").until("drawn.selected === 1 && drawn.blocks.length === 3")
    teams.open("Toy food web")


def test_opening_a_file_asks_before_it_drops_work_made_by_hand(teams):
    teams.rows.first.click()
    rename(teams, "mine")
    teams.until("drawn.blocks[0].label.text === '1 · mine'")
    expect(teams.page.locator("#saving")).to_contain_text("Not saved")
    closing = "!dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    assert teams.page.evaluate(closing)  # whether the browser would ask
    teams.upload("other.csv", "source,target\na,x\nb,x\n")
    question = teams.page.get_by_role("dialog", name="Leave this work?")
    expect(question).to_contain_text("You would lose 1 name.")
    teams.button("Stay").click()
    expect(teams.title).to_have_text("teams.csv")
    teams.button("Open and harvest").click()
    teams.button("Leave").click()
    assert not teams.harvested("other.csv").page.evaluate(closing)


def test_a_community_and_the_categories(teams, result):
    teams.rows.first.click()
    expect(teams.pane.get_by_label("sources").locator(".value").first).to_have_text(VALUE)
    teams.button("Both roles").click()
    expect(teams.pane).to_contain_text(f"{insight.member_count(result[0], 'both')} nodes in both")
    teams.button("Attributes").click()
    expect(teams.pane.get_by_label("Attribute")).to_have_value(ATTRIBUTE)
    for role in ("source", "terminal"):
        top = insight.enrichment(result[0], ATTRIBUTE, role).iloc[0]
        line = teams.pane.get_by_label(f"{role}s").locator("li").first
        expect(line.locator("span")).to_have_text([VALUE, f"{top.observed}", re.compile("×")])
        assert float(line.locator(".ratio").inner_text()[:-1]) == pytest.approx(top.ratio, abs=0.06)
    teams.button("Neighbours").click()
    partners = insight.flows(result, result[0]).received.partners
    lines = teams.pane.get_by_label("Gets from").locator(".choice")
    expect(lines.locator(".clip")).to_have_text(list(partners["name"]))
    lines.first.click()
    teams.until(f"drawn.selected === {partners.index[0]}")

    teams.tab("Categories")
    expect(teams.pane.locator("thead th")).to_have_text(["Largest first", VALUE, "blue"])
    counts = insight.category_table(result, ATTRIBUTE).to_numpy().ravel()
    expect(teams.pane.locator("td")).to_have_text([str(each or "") for each in counts])
    teams.pane.locator("tbody tr").first.click()
    teams.until("drawn.selected === 0")

    teams.page.get_by_label("Colour by").select_option(label=ATTRIBUTE)
    expect(teams.page.locator("#scatters .key")).to_have_text(["blue", VALUE])
    colours = [GROUP_COLOURS[group] for group in (1, 0, 0)]
    teams.until_points("harvest points", f"String(data.colour) === String({colours})")


def test_a_nodes_card_a_pasted_list_and_the_balance(teams):
    def find(query):
        teams.page.get_by_label("Find a node").fill(query)
        teams.page.keyboard.press("Enter")

    expect(teams.page.get_by_role("tab", name="Node")).to_have_count(0)
    find("loner")
    expect(teams.pane.locator("h3.name")).to_have_text(LONER)
    expect(teams.pane.locator(".facts > *")).to_have_text([ATTRIBUTE, VALUE])
    expect(teams.pane.get_by_label("as a source").get_by_text("Grow from here")).to_be_disabled()
    find("45")
    as_source = teams.pane.get_by_label("as a source")
    expect(as_source.locator(".metered .clip")).to_have_text(["blue"])
    teams.until("drawn.node?.name === '45' && drawn.node.places.every((each) => each.length)")
    teams.button("Zoom to its row").click()
    teams.until("drawn.zoom && drawn.rowNames[drawn.node.places[0][0] - drawn.window[0]] === '45'")
    assert teams.pixels(LIGHT.comparison) > 100
    as_source.get_by_text("Grow from here").click()
    expect(teams.pane).to_contain_text("From 45 as a source")

    teams.set("Penalty", "Elastic net (α)")
    teams.page.get_by_label("Balance ω").fill("2")
    expect(teams.page.locator(".balance p")).to_contain_text("a terminal costs 4 times as much")
    teams.button("Paste a list").click()
    teams.page.get_by_label("Names or ids").fill("1, 2\n3\n<img>")
    expect(teams.page.locator(".misses")).to_have_text("3 found. 1 not found: <img>")
    teams.button("Grow from 3 terminals").click()
    expect(teams.pane).to_contain_text("and 2 more as terminals")
    expect(teams.pane.locator(".level")).to_have_text(re.compile("α = .*, β = "))


def test_a_random_network_says_so_unasked(teams):
    expect(teams.pane.get_by_role("note")).to_have_count(0)
    edges = np.argwhere(np.random.default_rng(0).random((300, 300)) < 0.02)
    teams.upload("random.txt", "".join(f"{source} {target}\n" for source, target in edges))
    expect(teams.pane.get_by_role("note")).to_contain_text("nothing better than chance")
    expect(teams.page.locator("#matrix")).to_contain_text("No block is better than chance")
    expect(teams.page.get_by_role("tab")).to_have_count(3)
