"""One visitor's page: the frame, with a view in each of its slots."""

import logging
from functools import partial
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.io import curdoc

from dircomm_app import warmup
from dircomm_app.catalogue import Catalogue
from dircomm_app.event_loop import on_loop
from dircomm_app.login import Logins
from dircomm_app.presence import on_leaving
from dircomm_app.state.visits import User, Visit, Visits
from dircomm_app.theme import FRAME, theme_css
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
from dircomm_core.errors import InputError

_FAILED = "Something went wrong while the page was built. The server's terminal shows the cause."
_log = logging.getLogger(__name__)
visits = Visits()


class Page(pn.Template):
    def __init__(self, frame: str, items: dict[str, Any], **variables: Any) -> None:
        super().__init__((FRAME / frame).read_text("utf-8"), items=items)
        variables["page_css"] = theme_css() + (FRAME / "page.css").read_text("utf-8")
        for name, value in variables.items():
            self.add_variable(name, value)

    def server_doc(self, doc: Document | None = None, *args: Any, **options: Any) -> Document:
        document, fill = doc or curdoc(), super().server_doc
        # Bokeh lists all its models again after each slot, unless it is told to wait.
        with document.models.freeze():
            try:
                return on_loop(document, partial(fill, document, *args, **options))
            except Exception:
                _log.exception("The page could not be built.")
                raise


def open_page(catalogue: Catalogue, logins: Logins | None = None) -> Page:
    """The page of the work that the link names, of a new harvest, or of why there is neither."""
    try:
        return on_loop(pn.state.curdoc, partial(_open_visit, catalogue, logins))
    except InputError as error:
        message = str(error)
    except Exception:
        _log.exception("The page could not be built.")  # Panel would tell only the visitor
        message = _FAILED
    return Page("refusal.html", {}, message=message)


def _user(logins: Logins | None) -> User | None:
    if logins is not None:
        if (user := logins.user_of(pn.state.cookies)) is None:
            raise InputError("Your login has ended.")
        return user
    name = pn.state.user  # from the login of `panel serve`
    return User(name, name, name) if name else None


def _open_visit(catalogue: Catalogue, logins: Logins | None) -> Page:
    warmup.start_after(0)
    fields = {
        name: [value.decode(errors="replace") for value in values]
        for name, values in pn.state.session_args.items()
    }
    visit = visits.arrive(catalogue, fields, pn.state.cookies.get(COOKIE, ""), _user(logins))
    if pn.state.curdoc is not None:
        on_leaving(pn.state.curdoc, partial(visits.leave, visit, visit.page))
    return page_of(visit)


def page_of(visit: Visit) -> Page:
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
    return Page(
        "page.html",
        slots,
        touring=visit.tour is not None,
        looks={"theme": workspace.theme, "presenting": visit.presenting and visit.tour is None},
        user=visit.user and visit.user.name,
        connecting_js=(FRAME / "connecting.js").read_text("utf-8"),
    )
