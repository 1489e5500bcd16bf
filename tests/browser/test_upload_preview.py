"""Database exports and doubtful files, from the drop to the communities."""

from playwright.sync_api import expect

from tests.support.web_of_science import EXPORTS, OLD, export


def choose_files(screen, files, label="Open a file"):
    chosen = [
        {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        for name, text in files.items()
    ]
    screen.page.locator(f"input[aria-label='{label}']").set_input_files(chosen)


def test_several_exports_become_one_network(reused, server_scratch):
    choose_files(reused, EXPORTS)
    dialog = reused.dialog
    expect(dialog).to_contain_text("5 nodes · 4 edges")
    choose_files(reused, {"third.txt": export((4, [OLD]))}, "More files")
    expect(dialog).to_contain_text("6 nodes · 5 edges")
    dialog.get_by_text("Examples of references").click()
    expect(dialog.get_by_text("TIDES RES").last).to_be_visible()
    dialog.get_by_label("Cited works outside the files").select_option("2")
    expect(dialog).to_contain_text("5 nodes · 4 edges")
    reused.button("Open and harvest").click()
    reused.harvested("first.txt and 2 more files")
    assert not list(server_scratch.glob("dircomm-*"))


def test_a_doubt_is_offered_as_choices_with_an_edge_for_each(reused):
    reused.pick("trust.csv", "source,target,weight\nann,bob,3\ncy,dan,-2\neve,bob,1\n")
    choices = reused.dialog.get_by_label("Ways to read it").get_by_role("button")
    expect(choices).to_contain_text(["'ann' points at 'bob'", "'cy' points at 'dan'"])
    expect(reused.button("Open and harvest")).to_be_disabled()
    choices.last.click()
    expect(reused.dialog).to_contain_text("1 edge")
    expect(choices).to_have_count(0)


def test_a_doubt_beyond_the_preview_is_offered_too(reused):
    reused.pick("late.csv", "from,to,weight\n" + "a,b,1\n" * 9000 + "a,c,-1\n")
    reused.dialog.get_by_label("Ways to read it").get_by_role("button").first.click()
    expect(reused.button("Open and harvest")).to_be_enabled()


def test_a_warning_stands_out_and_dates_can_be_kept(reused):
    tables = {
        "a.csv": "source,target,weight,on\nx,y,2,2020-01-02\n",
        "b.csv": "source,target,on\ny,z,2021-03-04\n",
    }
    choose_files(reused, tables)
    expect(reused.dialog.locator(".warning")).to_contain_text("only some files have weights")
    reused.dialog.get_by_label("Date column").select_option("on")
    expect(reused.dialog).to_contain_text("Dates run from 2020-01-02 to 2021-03-04")
