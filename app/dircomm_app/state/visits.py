"""Each visitor's work, held from one page to the next under a token that cannot be guessed."""

import asyncio
import re
import secrets
from contextvars import Context

import param
from param import Parameter

from dircomm_app.catalogue import Catalogue
from dircomm_app.state.links import Fields, Link, first
from dircomm_app.state.opening import Opening
from dircomm_app.state.tour import Tour
from dircomm_app.state.workspace import Workspace
from dircomm_core.layout.palette import THEMES

# docs/serving.md states the same figures.
LIFETIME_SECONDS = 3600
MOST_HELD, MOST_HELD_UNTOUCHED, MOST_HELD_EDGES = 16, 2, 100_000_000
_SECRET = re.compile(r"[\w-]{22}", re.ASCII)
_LOST = "The work in this link has expired, or belongs to another browser. This is a fresh start."


class Visit(param.Parameterized):
    """All that belongs to one visitor. Only its newest page may show it."""

    page = param.Integer(0, doc="Counts the pages that have shown it.")
    tour: Parameter[Tour | None] = Parameter()
    presenting = param.Boolean(False)
    notice = param.String("")

    def __init__(self, catalogue: Catalogue, browser: str) -> None:
        super().__init__()
        self.token = _secret()
        # A second secret, in a cookie, so that a copied address does not hand over the work.
        self.browser: str | None = browser if _SECRET.fullmatch(browser) else _secret()
        self.touched = False  # whether the visitor has clicked or typed
        self.workspace = Workspace(catalogue)
        self.opening = Opening(self.workspace)
        self.link = Link(self.workspace)

    @property
    def shown(self) -> Workspace:
        return self.workspace if self.tour is None else self.tour.workspace

    def start_tour(self) -> None:
        if self.tour is None:
            self.tour = Tour(self.workspace.catalogue, self.workspace.theme)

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

    def __len__(self) -> int:
        return len(self._visits)

    def arrive(self, catalogue: Catalogue, fields: Fields, browser: str) -> Visit:
        """The work that the link's token names, if it is this browser's; or else new work."""
        token, network = first(fields, "work"), first(fields, "network")
        view = {name: each for name, each in fields.items() if name not in ("work", "look")}
        visit = self._visits.get(token)
        if visit is None or visit.browser not in (None, browser):
            visit = self._begin(catalogue, view, browser, first(fields, "look"))
            visit.notice = visit.notice or (_LOST if token else "")
        elif _is_unlike(visit, network):
            visit = self._begin(catalogue, view, browser, first(fields, "look"))
        else:
            self._release(token)
            visit.opening.drop_unfinished()
            if network and not visit.workspace.outer:
                visit.link.go_to(view)
        visit.page += 1
        return visit

    def leave(self, visit: Visit, page: int) -> None:
        """This page is gone. Unless a newer one shows the work, it rests and its time runs."""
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

    def _begin(self, catalogue: Catalogue, view: Fields, browser: str, theme: str) -> Visit:
        visit = Visit(catalogue, browser)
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
        networks = [each.workspace.network for each in held]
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
    if "open" in workspace.busy:
        return False
    return workspace.network is None or network not in ("", visit.link.network_key)


def _secret() -> str:
    return secrets.token_urlsafe(16)
