"""Asking for a count, and for the text to count, above the table of communities."""

import re

from playwright.sync_api import expect

import dircomm_core as dc
from tests.support.topics import titled_topics


def test_a_count_and_text_steer_the_harvest_and_hold_in_a_reload(screen, tmp_path):
    page = screen.page
    count, text = page.get_by_label("About how many communities"), page.get_by_label("Use text")
    expect(count).to_be_visible()
    expect(text).to_have_count(0)
    dc.save(dc.harvest(titled_topics()), file := tmp_path / "topics.dircomm")
    screen.upload(file.name, file.read_bytes())
    expect(text).to_be_visible()
    count.fill("many")
    count.press("Enter")
    expect(page.get_by_text("“Communities” must be a whole number")).to_be_visible()
    expect(count).to_have_value("")
    count.fill("4")
    count.press("Enter")
    expect(screen.status).to_have_text(re.compile("^4 communities"))
    text.click()
    note = page.locator(".steering [role=status]")
    expect(note).to_contain_text("The text counted")
    screen.settle()
    page.reload()
    expect(note).to_contain_text("The text counted")
    expect(count).to_have_value("4")
    expect(text).to_be_checked()
    screen.button("Reset").click()
    expect(text).not_to_be_checked()
    expect(count).to_have_value("")
