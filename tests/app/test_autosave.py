"""Work on the server's disk: what comes back, to whom, and within which limits."""

import asyncio
import errno
import os
import shutil

import pytest

import dircomm_core as dc
from dircomm_app.shell import autosave, limits
from dircomm_app.shell.views.address import Address
from dircomm_app.shell.views.saving import Saving
from dircomm_app.shell.visit import User
from dircomm_app.shell.visits import Visits
from dircomm_app.shell.work_store import WorkStore
from dircomm_app.state.turns import Limit
from dircomm_core.session import autosaved
from dircomm_core.session.autosaved import WorkFolder
from tests.support.places import FIXTURES
from tests.support.workspaces import (
    arrived,
    downloaded,
    idle,
    keep_a_step,
    link_fields,
    on_loop,
    opened,
    settled,
    until,
)

BROWSER, OTHER = "b" * 22, "c" * 22
EDGES = "source,target\n" + "".join(f"{k}{i},{k}*{j}\n" for k in "ab" for i in "123" for j in "12")


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setattr(autosave, "DELAY_SECONDS", 0)
    monkeypatch.setattr(autosave, "RETRY_SECONDS", 0.01)
    return WorkStore(tmp_path / "work")


async def started(store, file="toy", browser=BROWSER, **fields):
    """A visit to a server that has just started."""
    return await arrived(Visits(store), file, browser, **fields)


async def saved(visit):
    """Nothing here asks for the saving: it waits until that has happened by itself."""
    saver = (await settled(visit)).autosave
    await until(lambda: saver._timer is None and not saver._jobs.labels)
    assert not saver.is_behind and not saver.problem
    return visit


async def named(store, name="Mine", **options):
    visit = await started(store, **options)
    visit.workspace.work.editor.rename(0, name)
    return await saved(visit)


async def shown(visit, visits=None):
    view = Saving(visit, (visits or Visits(visit.store)).delete)
    await settled(visit)
    return view


def names(visit):
    return list(visit.workspace.work.display.table["name"])


@on_loop
async def test_a_new_server_brings_back_all_of_the_work_without_a_harvest(store, monkeypatch):
    visit = await started(store, "fans")
    workspace, outer = visit.workspace, visit.workspace.work
    await keep_a_step(workspace)
    outer.editor.rename(2, "Outer")
    outer.configure({"omega": 2})
    (await idle(workspace)).work.select(2)
    outer.scene_editor.add("One")
    workspace.drill()
    (await idle(workspace)).work.editor.rename(0, "Inner")
    await saved(visit)

    monkeypatch.setattr(dc, "harvest", None)
    again = await started(store, "fans", network="fans", work=visit.token)
    assert (again.token, names(again)) == (visit.token, names(visit)) and names(again)[0] == "Inner"
    again.workspace.back(0)
    work = (await settled(again)).workspace.work
    assert work.display.table.equals(outer.display.table) and work.community.name == "Outer"
    assert (work.edits.scenes, work.settings) == (outer.edits.scenes, {"omega": 2})
    work.select(0)
    work.grower.open_path()
    assert (await settled(again)).workspace.work.step == 5
    assert not again.workspace.activity.error and not again.workspace.activity.notice


@on_loop
async def test_an_upload_comes_back_and_the_work_before_it_stays(store):
    visit = await named(store)
    first, opening = visit.token, visit.opening
    opening.begin("edges", "<b>.csv", len(EDGES))
    opening.receive("edges", 0, EDGES.encode())
    opening.confirm()
    await until(lambda: visit.workspace.work.network.name == "<b>.csv")
    await saved(visit)
    again = await started(store, work=visit.token)
    assert again.workspace.offer.title == "<b>.csv" and names(again) == names(visit)
    [before] = (await shown(again)).describe()["recent"]
    assert (before["token"], before["title"], before["made"]) == (first, "Toy food web", "1 name")
    assert names(await started(store, work=first))[0] == "Mine"


@on_loop
async def test_a_harvest_that_was_cut_off_is_made_again(store, monkeypatch):
    visit, harvest = await named(store), dc.harvest
    monkeypatch.setattr(dc, "harvest", lambda *_, stop, **__: stop.wait())
    visit.workspace.work.harvester.start()
    visit.autosave.flush(waits=True)
    visit.autosave.end()
    visit.workspace.close()
    monkeypatch.setattr(dc, "harvest", harvest)
    again = await started(store, work=visit.token)
    assert names(again)[0] == "Mine" and not again.workspace.work.found.stopped


@on_loop
async def test_looking_saves_nothing_and_an_edit_rewrites_only_the_index(store):
    visit = await started(store)
    visit.workspace.work.select(1)
    await saved(visit)
    assert not store.root.exists()
    visit.workspace.work.editor.rename(0, "One")
    await saved(visit)
    before = {each: each.stat().st_mtime_ns for each in store.root.rglob("*.zip")}
    visit.workspace.work.editor.undo()
    await saved(visit)
    changed = [each.name for each, time in before.items() if each.stat().st_mtime_ns != time]
    assert changed == [autosaved.INDEX] and len(before) == 3
    assert "One" not in names(await started(store, work=visit.token))
    assert os.name == "nt" or store.root.stat().st_mode & 0o077 == 0
    assert BROWSER not in str(list(store.root.rglob("*")))


ANN, BOB = (User(name, name, "login", "users.json") for name in ("ann", "bob"))


@pytest.mark.parametrize(
    ("owner", "browser", "user", "is_theirs"),
    [
        (None, OTHER, None, False),
        (None, "", None, False),
        (None, BROWSER, ANN, False),
        (ANN, OTHER, ANN, True),
        (ANN, BROWSER, BOB, False),
        (ANN, BROWSER, None, False),
        (ANN, BROWSER, ANN._replace(realm="others.json"), False),
        (ANN._replace(realm=""), OTHER, ANN._replace(realm=""), False),
        (ANN._replace(realm=""), BROWSER, User("ann", "a new", "login"), True),
    ],
)
@on_loop
async def test_only_its_owner_lists_opens_or_deletes_it(store, owner, browser, user, is_theirs):
    token = (await named(store, user=owner)).token
    view = await shown(await started(store, browser=browser, user=user))
    assert bool(view.describe()["recent"]) == is_theirs
    again = await started(store, browser=browser, user=user, work=token)
    assert (names(again)[0] == "Mine") == is_theirs == (not again.workspace.activity.notice)
    await saved(again)
    view.do_delete(token), view.do_delete(".."), view.do_delete("")
    assert (not list(store.root.rglob("*.zip"))) == is_theirs


@on_loop
async def test_without_cookies_the_address_alone_brings_it_back(store):
    visit = await started(store, browser="")
    visit.browser = None
    visit.workspace.work.editor.rename(0, "Mine")
    await saved(visit)
    assert names(await started(store, browser="", work=visit.token))[0] == "Mine"


@on_loop
async def test_deleted_work_is_gone_from_memory_too(store):
    visits = Visits(store)
    visit = await arrived(visits, browser=BROWSER)
    visit.workspace.work.editor.rename(0, "Mine")
    visits.leave(await saved(visit), visit.page)
    (await shown(await arrived(visits, browser=BROWSER), visits)).do_delete(visit.token)
    assert "Mine" not in names(await arrived(visits, browser=BROWSER, work=visit.token))
    assert not list(store.root.rglob("*.zip"))


@pytest.mark.parametrize("limit", ["SAVED_WORKS", "SAVED_BYTES"])
@on_loop
async def test_the_oldest_work_makes_room(store, monkeypatch, limit):
    visits = [await named(store, browser=OTHER)]
    size = sum(each.stat().st_size for each in store.root.rglob("*.zip")) + 200
    unit = 1 if limit == "SAVED_WORKS" else size
    monkeypatch.setattr(limits, limit, Limit(2 * unit, 3 * unit))

    def on_disk():
        return [store.folder(each.owner, each.token).exists() for each in visits]

    visits += [await named(store) for _ in range(3)]
    assert on_disk() == [True, False, True, True]
    visits.append(await named(store, browser="d" * 22))
    assert on_disk() == [False, False, True, True, True]


@on_loop
async def test_a_failure_is_told_and_tried_again_and_leaves_the_last_state(store, monkeypatch):
    visit = await named(store, "First")
    view = await shown(visit)
    assert (view.describe()["state"], view.describe()["loss"]) == ("saved", "")

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patched:
        patched.setattr(autosaved, "write_edits", full)
        visit.workspace.work.editor.rename(0, "Second")
        await until(lambda: view.content["described"]["state"] == "failed")
        assert "No space left" in view.describe()["problem"] and view.describe()["loss"] == "1 name"
        [work] = store.folder(visit.owner, visit.token).read()
        assert [name for _, name in work.edits.names] == ["First"]
    await until(lambda: view.content["described"]["state"] == "saved")
    assert names(await started(store, work=visit.token))[0] == "Second"


@on_loop
async def test_work_beyond_the_limit_or_with_saving_off_is_said_to_be_unsaved(store, monkeypatch):
    monkeypatch.setattr(limits, "SAVED_BYTES", Limit(500, 10**9))
    for each, state in ((store, "failed"), (None, "off")):
        visit = await started(each)
        view = await shown(visit)
        visit.workspace.work.scene_editor.add("")
        await until(lambda view=view: view.content["described"]["loss"] == "1 scene")
        assert view.describe()["state"] == state and not list(store.root.rglob("*.zip"))


@pytest.mark.parametrize("name", ["work.zip", "network-*", "harvest-*"])
@on_loop
async def test_damaged_work_is_named_and_never_written_over(store, name):
    visit = await named(store)
    [file] = store.root.rglob(name)
    file.write_bytes(damaged := file.read_bytes()[:-40])
    again = await started(store, work=visit.token)
    assert "damaged" in again.workspace.activity.error + again.workspace.activity.notice
    again.workspace.open(again.workspace.catalogue["toy"])
    (await settled(again)).workspace.work.editor.rename(0, "New")
    await saved(again)
    assert file.read_bytes() == damaged


@on_loop
async def test_the_last_second_is_saved_as_the_server_ends(store, monkeypatch):
    monkeypatch.setattr(autosave, "DELAY_SECONDS", 1000)
    visit = await arrived(visits := Visits(store), browser=BROWSER)
    visit.workspace.work.editor.rename(0, "Last")
    await asyncio.sleep(0)
    visits.save_all()
    assert names(await started(store, work=visit.token))[0] == "Last"


@on_loop
async def test_version_1_opens_for_good(store):
    folder = store.folder(f"browser {BROWSER}", "t" * 22)
    shutil.copytree(FIXTURES / "autosave-version-1", folder.path)
    assert WorkFolder(folder.path).about()["made"] == "1 kept community, 2 names and 1 scene"
    visit = await started(store, work="t" * 22)
    assert names(visit)[0] == "Inner"
    visit.workspace.back(0)
    work = (await settled(visit)).workspace.work
    assert (work.community.name, work.display.result[0].kind) == ("<é名>", "kept")
    assert (work.edits.scenes[0].caption, work.settings) == ("One", {"omega": 2})


@pytest.fixture
def saved_file(tmp_path):
    """A `.dircomm` file with one name, which opens on its second community."""

    async def write():
        workspace = await opened("fans")
        workspace.work.editor.rename(1, "Mine")
        (await idle(workspace)).work.select(1)
        return downloaded(workspace, "harvest.dircomm")

    (file := tmp_path / "saved.dircomm").write_bytes(asyncio.run(write()))
    return file


@on_loop
async def test_a_new_harvest_of_a_saved_file_comes_back_and_is_counted_rightly(store, saved_file):
    visit = await started(store, saved_file)
    visit.workspace.work.configure({"max_communities": 2})
    visit.workspace.work.harvester.start()
    await saved(visit)
    again = await started(store, saved_file, work=visit.token, **link_fields(visit))
    assert names(again) == names(visit) and len(names(again)) == 2
    assert store.recent(visit.owner)[0]["made"] == "1 name"


@on_loop
async def test_a_link_to_the_plain_view_of_a_saved_file_opens_that_view(saved_file):
    visit = await arrived(file=saved_file)
    assert visit.workspace.work.selected == 1
    visit.workspace.work.select(None)
    work = (await arrived(file=saved_file, **link_fields(visit))).workspace.work
    assert (work.selected, work.view.tab) == (None, "communities")


@on_loop
async def test_work_that_no_list_will_offer_is_asked_about_before_it_is_left(store):
    visit = await started(store, browser="")
    Address(visit).do_no_cookies()
    visit.workspace.work.editor.rename(0, "Mine")
    assert (await saved(visit)).workspace.loss() == "1 name"


@on_loop
async def test_a_users_second_browser_is_not_given_the_secret_of_the_first(store):
    visit = await arrived(visits := Visits(store), browser=BROWSER, user=ANN)
    visit.workspace.work.editor.rename(0, "Mine")
    again = await arrived(visits, browser=OTHER, user=ANN, work=(await saved(visit)).token)
    assert again is visit and BROWSER not in str(Address(again).describe())
    assert not again.workspace.loss()


@on_loop
async def test_work_deleted_from_another_tab_says_so_and_stays_deleted(store):
    visit = await arrived(visits := Visits(store), browser=BROWSER)
    visit.workspace.work.editor.rename(0, "Mine")
    view = await shown(await saved(visit), visits)
    visits.delete(visit.owner, visit.token)
    assert (view.describe()["state"], view.describe()["loss"]) == ("failed", "1 name")
    visit.workspace.work.select(1)
    visits.save_all()
    assert not list(store.root.rglob("*.zip"))
