"""Every field of `ViewState` goes through every way in which a view is kept or handed on."""

import asyncio
import io
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import Mock, patch

import pytest

import dircomm_core as dc
from dircomm_app.offline.contents import Contents
from dircomm_app.offline.parts.talk import page_fields
from dircomm_app.shell.views.address import Address
from dircomm_app.shell.visits import Visits
from dircomm_app.shell.work_store import WorkStore
from dircomm_app.state import checker, exports
from dircomm_app.state.offer import Offer
from dircomm_app.views.communities.table import Table
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session.codecs import Flag, Word
from dircomm_core.session.following import Flow, Zoom
from dircomm_core.session.saved import read_saved
from dircomm_core.session.view_state import CHOICES
from tests.support.workspaces import downloaded, idle, on_loop, settled, showing

ROUTES = ("address", "scene", "saved file", "saved talk", "autosave")
# A flag or a word needs no line here.
EXAMPLES = {
    "depth": lambda work: 1,
    "comparison": lambda work: "di-sim",
    "community": lambda work: work.display.result[2],
    "node": lambda work: 7,
    "flow": lambda work: Flow(*work.display.result[:2]),
    "path": lambda work: work.path.at(1),
    "zoom": lambda work: Zoom(work.display.layout.block(2)),
    "path_zoom": lambda work: Window(0, 2, 0, 1),
    "comparison_zoom": lambda work: Window(0, 9, 0, 8),
    "map_zoom": lambda work: Window(-5000, 0, -4000, 1000),
    "time_window": lambda work: "2004..2007",
    "date_attribute": lambda work: "revised",
    "period_length": lambda work: "5 years",
    "attribute": lambda work: work.attributes[-1],
    "tab": lambda work: "path",  # a scene has a path only while that is in sight
}
# These arrange the screen, and no download has them.
IN_NO_PICTURE = {"panel", "tab", "sort", "descending", "small_groups", "aspect", "listing"}
IN_NO_PICTURE |= {"comparison_zoom"}
ON_THE_PAGE = {"community": "selected", "zoom": "zooms", "path": "step"}
FIGURES = {
    "matrix": "matrix_figure",
    "map": "map_figure",
    "scatter": "scatter_figure",
    "timeline": "timeline_figure",
    "categories": "categories_figure",
    "path": "PathPicture",
}


def example(name, work):
    codec, default = CHOICES[name].codec, CHOICES[name].default
    if name in EXAMPLES:
        return EXAMPLES[name](work)
    assert isinstance(codec, Flag | Word), f"Give an example of {name}."
    return not default if isinstance(codec, Flag) else [e for e in codec.words if e != default][-1]


async def change_all(workspace, first):
    """The unrefined harvest has no levels, so only one of those two choices is made."""
    work = workspace.work
    work.update({first: example(first, work)})
    work.grower.grow([int(work.found[0].internal.terminal_nodes[0])], "terminal")
    await idle(workspace)
    work.update({name: example(name, work) for name in CHOICES.keys() - {"refined", "depth"}})
    return await idle(workspace)


def drawn_with(workspace):
    """The arguments of every figure's download."""
    calls = []
    for name, function in FIGURES.items():
        with patch(f"dircomm_core.pictures.static.{name}.{function}") as figure:
            downloaded(workspace, f"{name}.png")
        calls.append(repr(figure.mock_calls[:2]).partition("write(")[0])
    return calls


def start_of_page(workspace):
    with patch.object(exports, "planned_page", Contents):
        contents = exports.page_planner(workspace)(None)
    return page_fields(contents, contents.start) | {"theme": contents.theme}


async def travel(result, first, folder):
    catalogue, store = {"file": Offer("file", lambda: result)}, WorkStore(Path(folder))

    async def arrive(fields, browser=""):
        return await settled(Visits(store).arrive(catalogue, fields, browser))

    visit = await arrive({})
    workspace, work, address = visit.workspace, visit.workspace.work, Address(visit)
    usual_page = start_of_page(workspace)
    await change_all(workspace, first)
    wanted, views = replace(work.view), {}
    page, pictures = start_of_page(workspace), drawn_with(workspace)
    work.scene_editor.add("All at once")
    await settled(visit)

    link = {}
    for name, value in address.content["described"]["fields"]:
        link.setdefault(name, []).append(value)
    views["address"] = (await arrive(link)).workspace.work.view
    saved = read_saved(io.BytesIO(downloaded(workspace, "harvest.dircomm")), "saved")
    reopened = await showing(saved)
    views["saved file"] = replace(reopened.work.view)
    visit.autosave.flush(waits=True)
    views["autosave"] = (await arrive({"work": [visit.token]}, visit.browser)).workspace.work.view

    in_pictures = set()
    for choice, value in wanted.changed():
        work.update({choice.name: choice.default})
        await idle(workspace)
        in_pictures |= {choice.name} if drawn_with(workspace) != pictures else set()
        work.player.show_view(wanted)
        work.update({choice.name: value} if not choice.is_saved else {})
        await idle(workspace)
    for route, each in (("scene", workspace), ("saved talk", reopened)):
        each.work.update({choice.name: choice.default for choice, _ in wanted.changed()})
        each.work.player.visit(0)
        views[route] = (await idle(each)).work.view
    return wanted, views, in_pictures, usual_page, page


@pytest.fixture(scope="module")
def journeys():
    network = dc.example("literature")
    attributes = network.attributes.assign(revised=network.attributes.year + 1)
    result = dc.harvest(network.internal.replace(attributes=attributes))
    result = dc.hierarchy(result).internal.as_harvest()
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.object(checker, "_MOST_EDGES_UNASKED", 0),
        patch.object(checker, "compare_with", Mock(return_value=replace(result, method="di-sim"))),
    ):
        return {first: asyncio.run(travel(result, first, folder)) for first in ("depth", "refined")}


@pytest.mark.parametrize("name", CHOICES)
def test_a_choice_is_kept_and_handed_on(name, journeys):
    wanted, views, in_pictures, usual_page, page = journeys[
        "refined" if name == "refined" else "depth"
    ]
    choice, value = CHOICES[name], getattr(wanted, name)
    assert value != choice.default
    for route in ROUTES:
        expected = value if choice.is_saved or route == "address" else choice.default
        assert getattr(views[route], name) == expected, route
    assert (name in in_pictures) != (name in IN_NO_PICTURE)
    key = ON_THE_PAGE.get(name, name)
    assert page[key] != usual_page.get(key)


@on_loop
async def test_a_browser_can_set_only_what_a_choice_allows():
    table = Table(workspace := await showing(dc.harvest(dc.example("toy"))))
    for wrong in ({"tab": "x"}, {"descending": 1}, {"community": 0}, {"zoom": [0, 1]}, {"x": 1}):
        with pytest.raises(dc.InputError, match=next(iter(wrong))):
            table.do_change(**wrong)
    table.do_change(sort="name", time_window=" 2005 to 2006")
    assert (workspace.work.view.sort, workspace.work.view.time_window) == ("name", "2005..2006")
    table.do_change(sort=None, time_window=None)
    assert not workspace.work.view.changed()
