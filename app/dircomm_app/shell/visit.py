"""One visitor's work, under a token that cannot be guessed."""

import re
import secrets
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from dircomm_app.shell.autosave import Autosave
from dircomm_app.shell.catalogue import UPLOAD
from dircomm_app.shell.opening import Opening
from dircomm_app.shell.tour import Tour
from dircomm_app.shell.work_store import WorkStore
from dircomm_app.state.observed import Observed
from dircomm_app.state.offer import Catalogue, Offer
from dircomm_app.state.workspace import Workspace
from dircomm_core.session.autosaved import WorkFolder
from dircomm_core.session.codecs import Fields, first
from dircomm_core.session.work import SavedWork
from dircomm_core.storage.saving.columns import Record

SECRET = re.compile(r"[\w-]{22}", re.ASCII)


class User(NamedTuple):
    """Someone who has logged in."""

    name: str
    key: str  # who the limits count for
    login: str  # what ends when they log out
    realm: str = ""  # the users' file that proves the name. A shared password proves none.


class Visit(Observed):
    """All that belongs to one visitor. Only its newest page may show it."""

    page = 0  # counts the pages that have shown it
    tour: Tour | None = None
    logged_out = False
    touched = False  # whether the visitor has clicked or typed

    def __init__(
        self,
        catalogue: Catalogue,
        browser: str,
        user: User | None,
        admit: Callable[[str, int], None],
        store: WorkStore | None,
    ) -> None:
        self.token, self.user, self.store = _secret(), user, store
        # A second secret, in a cookie, so that a copied address does not hand over the work.
        # A user of a users' file needs none, and may go on in a browser that has another.
        browser = browser if SECRET.fullmatch(browser) else _secret()
        self.browser = None if user is not None and user.realm else browser
        self.visitor = visitor_of(browser, user)
        self.workspace = Workspace(catalogue, self.visitor)
        self.workspace.before_opening, self.workspace.is_safe = self._begin_work, self._is_safe
        self.opening = Opening(self.workspace, partial(admit, self.visitor))
        self.autosave: Autosave | None = None
        if store is not None:
            self.autosave = Autosave(
                self.workspace, store, lambda: store.folder(self.owner, self.token)
            )
        self._restoring: tuple[WorkFolder, Sequence[SavedWork]] | None = None  # and what it held

    @property
    def shown(self) -> Workspace:
        return self.workspace if self.tour is None else self.tour.workspace

    @property
    def owner(self) -> str:
        return owner_of(self.browser or self.token, self.user)

    def restore(self, folder: WorkFolder, about: Record, link: Fields) -> None:
        """Go on with work from the server's disk."""
        workspace, title = self.workspace, str(about.get("title"))
        offer = workspace.catalogue.get(first(about.get("link", {}), "network"))
        link = {} if link == about.get("link") else link  # it can be newer than the saved view
        if offer is None or offer.title != title:  # an upload, or a file of an earlier start
            offer = Offer(title, lambda: WorkFolder(folder.path).read()[0].network)
            workspace.catalogue, link = {**workspace.catalogue, UPLOAD: offer}, {}

        def read() -> Sequence[SavedWork]:
            self._restoring = folder, (works := folder.read())
            return works

        self._restoring = folder, ()
        workspace.restore(offer, read, link)

    def start_tour(self) -> None:
        if self.tour is None:
            self.tour = Tour(self.workspace.catalogue, self.workspace.theme, self.visitor)

    def end_tour(self) -> None:
        if self.tour is not None:
            self.workspace.work.change(theme=self.tour.workspace.theme)
            self.tour.workspace.close()
            self.tour = None

    def rest(self) -> None:
        """End all slow work, and remove uploaded files. What was found stays."""
        self.end_tour()
        self.opening.cancel()
        self.workspace.stop()
        self.workspace.jobs.cancel("chance")  # a quiet job, which Stop leaves alone
        if self.autosave is not None:
            self.autosave.flush()

    def _is_safe(self) -> bool:
        """Without a cookie or a user, only the address leads to work, and the next replaces it."""
        is_listed = self.browser or (self.user is not None and self.user.realm)
        return bool(is_listed) and self.autosave is not None and not self.autosave.problem

    def _begin_work(self, works: Sequence[SavedWork]) -> None:
        """Each network gets a token of its own, so that the work on the last stays on disk."""
        (folder, restored), self._restoring = self._restoring or (None, None), None
        if self.autosave is not None:
            self.autosave.go_on_in(folder if works is restored else None)
        if works is not restored and (self.workspace.offer or folder):
            self.token = _secret()


def owner_of(secret: str, user: User | None) -> str:
    """Whose work it is. `secret` is a browser's cookie, or else the token of its address."""
    if user is not None and user.realm:
        return f"user {user.realm}\n{user.name}"
    return f"browser {secret}" if user is None else f"browser {secret}\n{user.name}"


def visitor_of(browser: str, user: User | None) -> str:
    """Who the limits count for."""
    return f"browser {browser}" if user is None else f"user {user.key}"


def _secret() -> str:
    return secrets.token_urlsafe(16)
