"""The tabs beside the matrix."""

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.agreement import AgreementPane
from dircomm_app.views.categories import Categories
from dircomm_app.views.node import NodeCard
from dircomm_app.views.path import PathExplorer
from dircomm_app.views.selected import Selected
from dircomm_app.views.table import Table
from dircomm_app.views.tabs import Tabs


def analysis_tabs(workspace: Workspace) -> Tabs:
    tabs = {
        "communities": ("Communities", Table(workspace)),
        "selected": ("Selected", Selected(workspace)),
        "path": ("Path", PathExplorer(workspace)),
        "categories": ("Categories", Categories(workspace)),
        "agreement": ("Agreement", AgreementPane(workspace)),
        "node": ("Node", NodeCard(workspace)),
    }
    return Tabs(workspace, tabs)
