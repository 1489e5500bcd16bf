"""One visitor's page: the explorer, with the views that only a server has."""

import atexit
import logging
from collections.abc import Iterator
from functools import partial
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.io import curdoc

from dircomm_app import warmup
from dircomm_app.event_loop import Loop, on_loop
from dircomm_app.explorer import Explorer
from dircomm_app.shell.cookies import restore_cookies
from dircomm_app.shell.departure import on_leaving
from dircomm_app.shell.login import TEMPLATES, Logins
from dircomm_app.shell.views.account import account
from dircomm_app.shell.views.address import COOKIE, Address
from dircomm_app.shell.views.connection import Connection
from dircomm_app.shell.views.networks import Networks
from dircomm_app.shell.views.presenting import PagePresenting
from dircomm_app.shell.views.saving import Saving
from dircomm_app.shell.views.tour import TourGuide
from dircomm_app.shell.views.upload import Upload
from dircomm_app.shell.visit import User, Visit
from dircomm_app.shell.visits import Visits
from dircomm_app.shell.work_store import WorkStore
from dircomm_app.state.offer import Catalogue
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.frame.frame import Part
from dircomm_app.views.frame.parts import side_parts
from dircomm_app.views.frame.theme import theme_css
from dircomm_app.views.talk.scene_list import SceneList
from dircomm_core.errors import InputError

_FAILED = "Something went wrong while the page was built. The server's terminal shows the cause."
# The page registers these as lengths, which an explorer inside another page cannot do.
_CHART_TYPE = """.explorer {
    --bk-major-label-text-font-size: calc(0.82 * var(--unit));
    --bk-axis-label-text-font-size: calc(0.88 * var(--unit));
}"""
_log = logging.getLogger(__name__)
visits = Visits(WorkStore())
atexit.register(visits.save_all)


class Page(pn.Template):
    def __init__(self, template: str, items: dict[str, Any], **variables: Any) -> None:
        super().__init__((TEMPLATES / template).read_text("utf-8"), items=items)
        variables["page_css"] = theme_css(":root") + (TEMPLATES / "page.css").read_text("utf-8")
        for name, value in variables.items():
            self.add_variable(name, value)

    def server_doc(self, doc: Document | None = None, *args: Any, **options: Any) -> Document:
        document = doc or curdoc()
        try:
            return on_loop(
                _loop_of(document), partial(super().server_doc, document, *args, **options)
            )
        except Exception:
            _log.exception("The page could not be built.")
            raise


def open_page(catalogue: Catalogue, logins: Logins | None = None) -> Page:
    """The page of the work that the link names, of a new harvest, or of why there is neither."""
    try:
        return on_loop(_loop_of(pn.state.curdoc), partial(_open_visit, catalogue, logins))
    except InputError as error:
        message = str(error)
    except Exception:
        _log.exception("The page could not be built.")  # Panel would tell only the visitor
        message = _FAILED
    return Page("refusal.html", {}, message=message)


def _loop_of(document: Any) -> Loop:
    """The server's. From 3.10 on, Bokeh builds pages in other threads."""
    loop = document.session_context.server_context.application_context.io_loop
    return getattr(loop, "asyncio_loop", loop)


def _user(logins: Logins | None) -> User | None:
    if logins is not None:
        if (user := logins.user_of(pn.state.cookies)) is None:
            raise InputError("Your login has ended.")
        return user
    name = pn.state.user  # from the login of `panel serve`
    return User(name, name, name) if name else None


def _open_visit(catalogue: Catalogue, logins: Logins | None) -> Page:
    warmup.start_after(0)
    restore_cookies()
    fields = {
        name: [value.decode(errors="replace") for value in values]
        for name, values in pn.state.session_args.items()
    }
    visit = visits.arrive(catalogue, fields, pn.state.cookies.get(COOKIE, ""), _user(logins))
    if pn.state.curdoc is not None:
        on_leaving(pn.state.curdoc, partial(visits.leave, visit, visit.page))
    return page_of(visit)


def page_of(visit: Visit) -> Page:
    connection = Connection(visit, lambda: frame.end())
    explorer = Explorer(
        visit.shown,
        lambda workspace: list(_parts(visit, workspace, connection)),
        sizing_mode="stretch_both",
        stylesheets=[_CHART_TYPE],
    )
    connection.follower.at_end(explorer.let_go)
    frame: Any = pn.panel(explorer)
    return Page(
        "page.html",
        {"explorer": frame},
        theme=visit.shown.theme,
        connecting_js=(TEMPLATES / "connecting.js").read_text("utf-8"),
    )


def _parts(visit: Visit, workspace: Workspace, connection: Connection) -> Iterator[Part]:
    yield Part("tools", "presenting", PagePresenting(visit))
    if visit.tour is None:
        yield Part("tools", "scenes", SceneList(workspace))
        yield Part("tools", "saving", Saving(visit, visits.delete))
    yield Part("tools", "address", Address(visit))
    yield Part("tools", "connection", connection)
    yield Part("side" if visit.tour else "brand", "tour", TourGuide(visit))
    if visit.tour is None:
        yield Part("side", "networks", Networks(workspace), "Network")
        yield Part("side", "upload", Upload(visit))
        yield from side_parts(workspace)
        if visit.user is not None:
            yield Part("side", "account", account(visit.user.name), "")
