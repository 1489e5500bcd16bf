"""Files that go in and come out."""

import pandas as pd
from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_app.state.transfers import CHUNK_BYTES
from dircomm_core.exporting import FORMATS
from tests.browser.conftest import MARKUP
from tests.browser.driving import eventually
from tests.support.exported import export_bytes


def test_an_ambiguous_file_is_settled_in_its_preview(reused, server_scratch):
    rows = ["x,ann,bob,3", "y,ann,bob,4", "x,bob,bob,1", "x,bob,ann,1", "z,007,7,2"]
    reused.pick("loans.csv", "\n".join(["desk,first,second,size", *rows]))
    dialog = reused.dialog
    expect(reused.alert).to_contain_text("loans.csv")
    expect(reused.button("Open and harvest")).to_be_disabled()
    expect(dialog.locator("tbody tr").last.locator("td")).to_have_text(["z", "007", "7", "2"])
    for role, column in (("Source", 2), ("Target", 3), ("Weight", 4)):
        dialog.get_by_label(f"{role} column").select_option(index=column)
        expect(dialog.locator("th").nth(column - 1)).to_contain_text(role.lower())
    expect(dialog).to_contain_text("'ann' points at 'bob', with weight 3")
    reused.button("Reverse").click()
    expect(dialog).to_contain_text("'bob' points at 'ann'")
    reused.pick("people.csv", "id,name\nann,Ann Lee\n007,James\nzoe,Zoe\n", "Node table")
    expect(dialog.get_by_label("How it is read")).to_contain_text("people.csv")
    expect(dialog).to_contain_text("1 repeated edge merged")
    expect(reused.title).to_have_text("blocks.csv")

    reused.button("Open and harvest").click()
    assert set(reused.harvested("loans.csv").drawn("drawn.columnNames")) == {
        "Ann Lee",
        "James",
        "bob",
    }
    reused.page.get_by_text("How it was read").click()
    expect(reused.page.get_by_text("1 self-loop dropped")).to_be_visible()
    assert not list(server_scratch.glob("dircomm-*"))
    reused.open("Toy food web").open("loans.csv")


def test_a_dropped_file_with_no_structure_says_why_it_has_no_phi(reused):
    edges = "source,target\n" + "".join(f"fan{a},star{b}\n" for a in range(9) for b in range(9))
    carry = """(text) => {
        const carried = new DataTransfer()
        carried.items.add(new File([text], "full.csv"))
        return carried
    }"""
    drag = {"dataTransfer": reused.page.evaluate_handle(carry, edges)}
    invitation, note = map(reused.page.get_by_text, ("Drop to open", "φ is undefined"))
    expect(note).to_be_hidden()
    reused.page.dispatch_event("main", "dragover", drag)
    expect(invitation).to_be_visible()
    reused.page.dispatch_event("main", "drop", drag)
    reused.button("Open and harvest").click()
    reused.harvested("full.csv")
    expect(invitation).to_be_hidden()
    expect(note).to_be_visible()


def test_a_faulty_file_names_its_cause_and_changes_nothing(reused, server_scratch):
    for name, content, cause in [
        ("<b>empty.csv", "", "empty"),
        ("loops.csv", "source,target\na,a\n", "self-loop"),
        ("late.csv", "from,to,weight\n" + "a,b,1\n" * 9000 + "a,c,-1\n", "line 9002"),
        ("cut.dircomm", export_bytes(dc.harvest(dc.example("toy")), "a.dircomm")[:900], "trunc"),
    ]:
        reused.pick(name, content)
        expect(reused.alert).to_contain_text(name)
        expect(reused.alert).to_contain_text(cause)
        reused.button("Cancel").click()
        expect(reused.dialog).to_be_hidden()
    expect(reused.rows).to_have_count(2)
    assert not list(server_scratch.glob("dircomm-*"))


def test_files_of_several_chunks_arrive_whole(reused, server_scratch):
    names = [f"{number:04}{'x' * 2000}" for number in range(CHUNK_BYTES // 1900)]
    reused.upload("long.csv", "source,target\n" + "".join(f"{name},hub\n" for name in names))
    reused.harvested("long.csv")
    assert set(pd.read_csv(reused.download("memberships.csv"))["node"]) == {*names, "hub"}
    eventually(lambda: list(server_scratch.glob("dircomm-*")), lambda left: not left)


def test_markup_stays_text_in_the_page_the_link_and_the_files(reused, tmp_path):
    quoted = MARKUP.replace('"', '""')
    edges = f'from,to,"{quoted}"\n' + "".join(
        f'{group}{number},"{terminal}",n\n'
        for group, terminals in (("a", (quoted, "=1+1")), ("b", ("007", "7")))
        for terminal in terminals
        for number in range(4)
    )
    kinds = "".join(f'{group}{n},"{group}{quoted}"\n' for group in "ab" for n in range(4))
    reused.pick(f"{MARKUP}.csv", edges)
    expect(reused.dialog.locator("th").last).to_have_text(MARKUP)
    reused.pick(f"{MARKUP}.tsv", f'id,"{quoted}"\n{kinds}', "Node table")
    expect(reused.dialog.get_by_label("How it is read")).to_contain_text(".tsv")
    reused.button("Open and harvest").click()
    reused.harvested(f"{MARKUP}.csv")

    # Saved work comes back by upload, here with a community named in markup.
    saved = tmp_path / "work.dircomm"
    saved.write_bytes(reused.download("harvest.dircomm").read_bytes())
    name = f"=</script>{MARKUP}"
    reused.upload("work.dircomm", export_bytes(dc.load(saved).renamed(1, name), saved.name))
    expect(reused.rows.nth(1)).to_contain_text(name)
    reused.reload(f"{MARKUP}.csv").rows.nth(1).click()
    reused.button("Download").click()
    expect(reused.page.get_by_text(f"Communities against {MARKUP}")).to_be_visible()
    offered = [name for name, each in FORMATS.items() if each.needs != "dates"]
    exact = [name.replace(".csv", "-exact.csv") for name in offered if name.endswith(".csv")]
    buttons = reused.page.locator("#downloads .file button")
    labels = buttons.evaluate_all("all => all.map((each) => each.ariaLabel)")
    assert sorted(labels) == sorted(["interactive.html", *offered, *exact])
    reused.page.keyboard.press("Escape")
    assert reused.page.locator("img[onerror]").count() == 0

    def column(file, name):
        return set(pd.read_csv(reused.download(file), dtype=str)[name])

    assert {MARKUP, "007", "'=1+1"} <= column("memberships.csv", "node")
    assert {MARKUP, "007", "=1+1"} <= column("memberships-exact.csv", "node")
    assert f"'{name}" in column("communities.csv", "name")
    page = reused.context.new_page()
    page.on("console", lambda note: note.type == "error" and reused.faults.append(note.text))
    page.set_content(reused.download("report.html").read_text("utf-8"))
    expect(page.locator("body")).to_contain_text(name)
    expect(page.locator("h1")).to_contain_text(MARKUP)
    assert page.locator("img[onerror], script").count() == 0
    page.close()
