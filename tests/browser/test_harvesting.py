"""Stopping a harvest, its settings, and its checks against other methods and chance."""

import re

from playwright.sync_api import expect

from dircomm_core.pictures.geometry.palette import LIGHT
from tests.browser.conftest import ENDLESS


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


def test_settings_comparison_and_chance(reused):
    reused.set("At most", 0)
    expect(reused.alert).to_have_text("“At most” must be a whole number of at least 1, not 0.")
    expect(reused.page.get_by_label("At most")).to_have_value("")
    expect(reused.page.get_by_label("Penalty").locator(":checked")).to_have_text("L0 (η)")
    reused.set("At most", 1)
    reused.set("Penalty", "Elastic net (α)")
    reused.button("Harvest again").click()
    expect(reused.rows).to_have_count(1)

    reused.page.get_by_label("Compare with").select_option(label="Compare with DI-SIM")
    beside = reused.page.locator("#comparison canvas")
    reused.until("drawn.blocks.length > 1", beside)
    assert reused.tinted(LIGHT.harvested, beside) > 1000
    reused.until_points("comparison points", "data.size.length > 1")
    reused.button("Test against chance").click()
    expect(reused.page.locator(".verdict")).to_contain_text("chance")
    reused.until_points("chance points", "data.size.length > 0")
    reused.page.get_by_label("Compare with").select_option(label="No comparison")
    expect(beside).to_be_hidden()


def test_a_click_on_a_differing_community_selects_it(reused):
    reused.set("At most", 1)
    reused.button("Harvest again").click()
    expect(reused.rows).to_have_count(1)
    reused.page.get_by_label("Compare with").select_option(label="Compare with Undirected Leiden")
    expect(reused.pane).to_contain_text("They mostly agree")
    reused.button("Other method's").click()
    lines, beside = reused.pane.get_by_role("listitem"), reused.page.locator("#comparison canvas")
    lines.filter(has_text="mostly left out").click()
    reused.until("drawn.selected === 1", beside)
    assert reused.pixels(LIGHT.selected, beside) > 100

    reused.open("Fans and stars")
    reused.page.get_by_label("Compare with").select_option(label="Compare with DI-SIM")
    reused.button("Harvest's").click()
    lines.nth(1).click()
    reused.until(f"drawn.selected === {int(lines.nth(1).locator('.number').inner_text()) - 1}")
    expect(lines.nth(1)).to_have_attribute("aria-current", "true")
