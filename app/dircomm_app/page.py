"""One visitor's page: the frame, with a view in each of its slots."""

from pathlib import Path

import panel as pn

from dircomm_app import warmup
from dircomm_app.catalogue import Catalogue
from dircomm_app.state.workspace import Workspace
from dircomm_app.theme import theme_css
from dircomm_app.views.checks import Checks
from dircomm_app.views.controls import Controls
from dircomm_app.views.downloads import Downloads
from dircomm_app.views.finder import Finder
from dircomm_app.views.header import Header
from dircomm_app.views.matrix import ComparisonMatrix, Matrix
from dircomm_app.views.networks import Networks
from dircomm_app.views.path import PathExplorer
from dircomm_app.views.scatters import Scatters
from dircomm_app.views.selected import Selected
from dircomm_app.views.table import Table
from dircomm_app.views.tabs import Tabs
from dircomm_app.views.upload import upload_view

FRAME = Path(__file__).parent / "frame"


def open_page(catalogue: Catalogue) -> pn.Template:
    """A new visitor's page, with the harvest of the catalogue's first network under way."""
    warmup.start()
    workspace = Workspace(catalogue)
    page = page_of(workspace)
    pn.state.on_session_destroyed(lambda _: workspace.close())
    workspace.open(next(iter(catalogue.values())))
    return page


def page_of(workspace: Workspace) -> pn.Template:
    pn.extension("filedropper")
    tabs = {
        "communities": ("Communities", Table(workspace)),
        "selected": ("Selected", Selected(workspace)),
        "path": ("Path", PathExplorer(workspace)),
    }
    slots = {
        "header": Header(workspace),
        "downloads": Downloads(workspace),
        "networks": Networks(workspace),
        "upload": upload_view(workspace),
        "finder": Finder(workspace),
        "controls": Controls(workspace),
        "checks": Checks(workspace),
        "matrix": Matrix(workspace),
        "comparison": ComparisonMatrix(workspace),
        "scatters": Scatters(workspace),
        "tabs": Tabs(workspace, tabs),
    }
    page = pn.Template((FRAME / "page.html").read_text("utf-8"), items=slots)
    page.add_variable("page_css", theme_css() + (FRAME / "page.css").read_text("utf-8"))
    return page
