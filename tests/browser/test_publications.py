"""What the page shows of nodes that have titles, authors and venues."""

from playwright.sync_api import expect

from tests.browser.conftest import MARKUP
from tests.support.exported import export_bytes
from tests.support.titled import titles_in, two_groups


def test_selected_shows_terms_authors_venues_and_cited_works(reused):
    titles, texts = titles_in("English"), ["LEE A, 1999, REEFS, V1", f"Lee, A. (1999) {MARKUP}"]
    columns = {"title": titles, "year": 1999, "authors": "Ann Lee; Bo Berg", "venue": MARKUP}
    result = two_groups({**columns, "cited as": " | ".join(texts)}, "title")
    reused.upload("works.dircomm", export_bytes(result, "works.dircomm"))
    expect(reused.rows.locator("td.name")).to_have_text(["Coral bleaching", "Soil erosion"])
    reused.rows.last.click()
    reused.tab("Selected")
    leading = reused.pane.locator(".leading dd span")
    expect(leading).to_have_text(["soil erosion", "Ann Lee", "Bo Berg", MARKUP])
    reused.pane.get_by_text(f"Lee (1999) {titles[6]}").click()
    expect(reused.pane.locator(".facts dd").first.locator("p")).to_have_text(texts)
    assert reused.page.locator("img").count() == 0
