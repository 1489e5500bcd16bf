"""One visitor's page: the frame, with a view in each of its slots."""

from functools import partial
from pathlib import Path
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.io import curdoc

from dircomm_app import warmup
from dircomm_app.catalogue import Catalogue
from dircomm_app.presence import on_leaving
from dircomm_app.state.visits import Visit, Visits
from dircomm_app.theme import theme_css
from dircomm_app.views.address import COOKIE, Address
from dircomm_app.views.checks import Checks
from dircomm_app.views.controls import Controls
from dircomm_app.views.downloads import Downloads
from dircomm_app.views.finder import Finder
from dircomm_app.views.header import Header
from dircomm_app.views.matrix import ComparisonMatrix, Matrix
from dircomm_app.views.networks import Networks
from dircomm_app.views.panes import analysis_tabs
from dircomm_app.views.presenting import Presenting
from dircomm_app.views.scatters import Scatters
from dircomm_app.views.tour import TourGuide
from dircomm_app.views.upload import Upload

FRAME = Path(__file__).parent / "frame"
visits = Visits()


class Page(pn.Template):
    def server_doc(self, doc: Document | None = None, *args: Any, **options: Any) -> Document:
        """Bokeh lists all its models again after each slot, unless it is told to wait."""
        doc = doc or curdoc()
        with doc.models.freeze():
            return super().server_doc(doc, *args, **options)


def open_page(catalogue: Catalogue) -> pn.Template:
    """The page of the work that the link names, or of a new harvest that is under way."""
    warmup.start_after(0)
    fields = {
        name: [value.decode(errors="replace") for value in values]
        for name, values in pn.state.session_args.items()
    }
    visit = visits.arrive(catalogue, fields, pn.state.cookies.get(COOKIE, ""))
    if pn.state.curdoc is not None:
        on_leaving(pn.state.curdoc, partial(visits.leave, visit, visit.page))
    return page_of(visit)


def page_of(visit: Visit) -> pn.Template:
    workspace = visit.shown
    slots = {
        "header": Header(workspace),
        "address": Address(visit),
        "presenting": Presenting(visit),
        "downloads": Downloads(workspace),
        "tour": TourGuide(visit),
        "matrix": Matrix(workspace),
        "comparison": ComparisonMatrix(workspace),
        "scatters": Scatters(workspace),
        "tabs": analysis_tabs(workspace),
    }
    if visit.tour is None:
        slots |= {
            "networks": Networks(workspace),
            "upload": Upload(visit),
            "finder": Finder(workspace),
            "controls": Controls(workspace),
            "checks": Checks(workspace),
        }
    page = Page((FRAME / "page.html").read_text("utf-8"), items=slots)
    page.add_variable("page_css", theme_css() + (FRAME / "page.css").read_text("utf-8"))
    page.add_variable("touring", visit.tour is not None)
    presenting = visit.presenting and visit.tour is None
    page.add_variable("looks", {"theme": workspace.theme, "presenting": presenting})
    return page
