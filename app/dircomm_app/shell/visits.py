"""Each visitor's work, held from one page to the next under a token that cannot be guessed."""

import asyncio
import re
import secrets
from collections.abc import Callable
from contextvars import Context
from functools import partial
from typing import NamedTuple

import param
from param import Parameter

from dircomm_app.shell import limits
from dircomm_app.shell.links import Fields, Link, first
from dircomm_app.shell.opening import Opening
from dircomm_app.shell.tour import Tour
from dircomm_app.state.offer import Catalogue
from dircomm_app.state.workspace import Workspace
from dircomm_core.pictures.geometry.palette import THEMES

# docs/serving.md states the same figures.
LIFETIME_SECONDS = 3600
MOST_HELD, MOST_HELD_UNTOUCHED, MOST_HELD_EDGES = 16, 2, 100_000_000
_SECRET = re.compile(r"[\w-]{22}", re.ASCII)
_LOST = (
    "The work in this link has expired, or belongs to another browser or user. "
    "This is a fresh start."
)


class User(NamedTuple):
    """Someone who has logged in."""

    name: str
    key: str  # what their work belongs to
    login: str  # what ends when they log out


class Visit(param.Parameterized):
    """All that belongs to one visitor. Only its newest page may show it."""

    page = param.Integer(0, doc="Counts the pages that have shown it.")
    tour: Parameter[Tour | None] = Parameter()
    notice = param.String("")
    logged_out = param.Boolean(False)

    def __init__(
        self,
        catalogue: Catalogue,
        browser: str,
        user: User | None,
        admit: Callable[[str, int], None],
    ) -> None:
        super().__init__()
        self.token, self.user = _secret(), user
        # A second secret, in a cookie, so that a copied address does not hand over the work.
        self.browser: str | None = browser if _SECRET.fullmatch(browser) else _secret()
        self.touched = False  # whether the visitor has clicked or typed
        self.visitor = _visitor(self.browser, user)
        self.workspace = Workspace(catalogue, self.visitor)
        self.opening = Opening(self.workspace, partial(admit, self.visitor))
        self.link = Link(self.workspace)

    @property
    def shown(self) -> Workspace:
        return self.workspace if self.tour is None else self.tour.workspace

    def belongs_to(self, browser: str, user: User | None) -> bool:
        same_user = (self.user and self.user.key) == (user and user.key)
        return same_user and self.browser in (None, browser)

    def start_tour(self) -> None:
        if self.tour is None:
            self.tour = Tour(self.workspace.catalogue, self.workspace.theme, self.visitor)

    def end_tour(self) -> None:
        if self.tour is not None:
            self.tour.workspace.close()
            self.tour = None

    def rest(self) -> None:
        """End all slow work, and remove uploaded files. What was found stays."""
        self.end_tour()
        self.opening.cancel()
        self.workspace.stop()
        self.workspace.jobs.cancel("chance")  # a quiet job, which Stop leaves alone


class Visits:
    """Call the methods on the event loop."""

    def __init__(self) -> None:
        self._visits: dict[str, Visit] = {}
        self._held: dict[str, asyncio.TimerHandle] = {}  # those without a page, oldest first
        self._pages: dict[tuple[str, int], str] = {}  # the visitor of each open page

    def __len__(self) -> int:
        return len(self._visits)

    def arrive(
        self, catalogue: Catalogue, fields: Fields, browser: str, user: User | None = None
    ) -> Visit:
        """The work that the link's token names, if it is this visitor's; or else new work."""
        visitors = list(self._pages.values())
        limits.check_pages(visitors.count(_visitor(browser, user)), len(visitors))
        token, network = first(fields, "work"), first(fields, "network")
        view = {name: each for name, each in fields.items() if name not in ("work", "look")}
        visit = self._visits.get(token)
        begin = partial(self._begin, catalogue, view, browser, user, first(fields, "look"))
        if visit is None or not visit.belongs_to(browser, user):
            visit = begin()
            visit.notice = visit.notice or (_LOST if token else "")
        elif _is_unlike(visit, network):
            visit = begin()
        else:
            self._release(token)
            visit.user, visit.logged_out = user, False
            visit.opening.drop_unfinished()
            if network and not visit.workspace.outer:
                visit.link.go_to(view)
        visit.page += 1
        self._pages[visit.token, visit.page] = visit.visitor
        return visit

    def leave(self, visit: Visit, page: int) -> None:
        """This page is gone. Unless a newer one shows the work, it rests and its time runs."""
        self._pages.pop((visit.token, page), None)
        if page != visit.page or visit.token in self._held or visit.token not in self._visits:
            return
        visit.rest()
        loop = visit.workspace.jobs.loop
        # In a context of its own: the present one holds the page, even once the timer is cancelled.
        self._held[visit.token] = loop.call_later(
            LIFETIME_SECONDS, self._free, visit.token, context=Context()
        )
        while (token := self._one_too_many()) is not None:
            self._free(token)

    def log_out(self, login: str) -> None:
        """Send this login's open pages back to the form."""
        for visit in self._visits.values():
            if visit.user is not None and visit.user.login == login:
                visit.logged_out = True

    def _admit_upload(self, visitor: str, size: int) -> None:
        shown = [each for token, each in self._visits.items() if token not in self._held]
        own = sum(each.opening.uploaded_bytes for each in shown if each.visitor == visitor)
        limits.check_uploads(own + size, sum(each.opening.uploaded_bytes for each in shown) + size)

    def _begin(
        self, catalogue: Catalogue, view: Fields, browser: str, user: User | None, theme: str
    ) -> Visit:
        visit = Visit(catalogue, browser, user, self._admit_upload)
        self._visits[visit.token] = visit
        if theme in THEMES:
            visit.workspace.theme = theme
        if first(view, "network") not in ("", *catalogue):
            visit.notice = "This link names a network that the server does not have."
        # After the page is built, which threads would slow down.
        visit.workspace.jobs.loop.call_soon(visit.link.open, view)
        return visit

    def _one_too_many(self) -> str | None:
        held = [self._visits[token] for token in self._held]
        untouched = [each for each in held if not each.touched]
        networks = [each.workspace.work.network for each in held]
        edges = sum(network.edge_count for network in networks if network is not None)
        crowded = len(held) > MOST_HELD or (edges > MOST_HELD_EDGES and len(held) > 1)
        if crowded or len(untouched) > MOST_HELD_UNTOUCHED:
            return (untouched or held)[0].token
        return None

    def _release(self, token: str) -> None:
        if token in self._held:
            self._held.pop(token).cancel()

    def _free(self, token: str) -> None:
        self._release(token)
        self._visits.pop(token).workspace.close()


def _is_unlike(visit: Visit, network: str) -> bool:
    """Whether the work has no network, or has gone on to another since the link was copied."""
    workspace = visit.workspace
    if "open" in workspace.activity.busy:
        return False
    return workspace.work.network is None or network not in ("", visit.link.network_key)


def _visitor(browser: str, user: User | None) -> str:
    """Who the limits count for."""
    return f"browser {browser}" if user is None else f"user {user.key}"


def _secret() -> str:
    return secrets.token_urlsafe(16)
