"""Which views the explorer has, and where."""

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.communities.agreement import AgreementPane
from dircomm_app.views.communities.categories import Categories
from dircomm_app.views.communities.scatters import Scatters
from dircomm_app.views.communities.selected import Selected
from dircomm_app.views.communities.table import Table
from dircomm_app.views.controls.checks import Checks
from dircomm_app.views.controls.controls import Controls
from dircomm_app.views.frame.downloads import Downloads
from dircomm_app.views.frame.frame import Part
from dircomm_app.views.frame.header import Header
from dircomm_app.views.frame.history import HistoryButtons
from dircomm_app.views.frame.switch import Switch
from dircomm_app.views.frame.tabs import Tabs
from dircomm_app.views.map.flows import Flows
from dircomm_app.views.map.map import Map
from dircomm_app.views.matrix.levels import Levels
from dircomm_app.views.matrix.matrix import ComparisonMatrix, Matrix
from dircomm_app.views.nodes.finder import Finder
from dircomm_app.views.nodes.node import NodeCard
from dircomm_app.views.path.path import PathExplorer
from dircomm_app.views.talk.narrator import Narrator
from dircomm_app.views.talk.presenting import Presenting
from dircomm_app.views.talk.scene_list import SceneList
from dircomm_app.views.time.timeline import Timeline
from dircomm_app.views.time.window import TimeWindow


def main_parts(workspace: Workspace) -> list[Part]:
    return [
        Part("head", "header", Header(workspace)),
        Part("head", "narrator", Narrator(workspace)),
        Part("tools", "history", HistoryButtons(workspace)),
        Part("tools", "downloads", Downloads(workspace)),
        Part("bar", "switch", Switch(workspace)),
        Part("bar", "levels", Levels(workspace)),
        Part("bar", "window", TimeWindow(workspace)),
        Part("main", "matrix", Matrix(workspace)),
        Part("main", "comparison", ComparisonMatrix(workspace)),
        Part("main", "map", Map(workspace)),
        Part("main", "timeline", Timeline(workspace)),
        Part("scatters", "scatters", Scatters(workspace)),
        Part("tabs", "tabs", _tabs(workspace)),
    ]


def side_parts(workspace: Workspace) -> list[Part]:
    return [
        Part("side", "finder", Finder(workspace), "Find"),
        Part("side", "controls", Controls(workspace), "Harvest"),
        Part("side", "checks", Checks(workspace), "Check"),
    ]


def embedded_parts(workspace: Workspace) -> list[Part]:
    """For an explorer in a notebook, or in someone else's page."""
    return [
        Part("tools", "presenting", Presenting(workspace)),
        Part("tools", "scenes", SceneList(workspace)),
        *side_parts(workspace),
    ]


def _tabs(workspace: Workspace) -> Tabs:
    tabs = {
        "communities": ("Communities", Table(workspace)),
        "selected": ("Selected", Selected(workspace)),
        "flows": ("Flows", Flows(workspace)),
        "path": ("Path", PathExplorer(workspace)),
        "categories": ("Categories", Categories(workspace)),
        "agreement": ("Agreement", AgreementPane(workspace)),
        "node": ("Node", NodeCard(workspace)),
    }
    return Tabs(workspace, tabs)
