"""Finding a visitor's work for a page, in memory or on disk, and holding it between pages."""

import asyncio
from contextlib import suppress
from contextvars import Context

from dircomm_app.shell import limits
from dircomm_app.shell.links import follow_link, network_key, open_link
from dircomm_app.shell.visit import SECRET, User, Visit, owner_of, visitor_of
from dircomm_app.shell.work_store import WorkStore
from dircomm_app.state.offer import Catalogue
from dircomm_core.errors import InputError
from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.session.codecs import Fields, first

# docs/serving.md states the same figures.
LIFETIME_SECONDS = 3600
MOST_HELD, MOST_HELD_UNTOUCHED, MOST_HELD_EDGES = 16, 2, 100_000_000
_AS_A_LINK = (
    "No work is saved for you under this address, so it opens as a shared link. "
    "Work belongs to one browser or user."
)


class Visits:
    """Call the methods on the event loop."""

    def __init__(self, store: WorkStore | None = None) -> None:
        self.store = store  # None saves nothing on disk
        self._visits: list[Visit] = []
        self._held: dict[Visit, asyncio.TimerHandle] = {}  # those without a page, oldest first
        self._pages: set[tuple[Visit, int]] = set()

    def __len__(self) -> int:
        return len(self._visits)

    def arrive(
        self, catalogue: Catalogue, fields: Fields, browser: str, user: User | None = None
    ) -> Visit:
        """The work that the link's token names, if it is this visitor's; or else new work."""
        visitors = [each.visitor for each, _ in self._pages]
        limits.check_pages(visitors.count(visitor_of(browser, user)), len(visitors))
        token, link = first(fields, "work"), {k: v for k, v in fields.items() if k != "work"}
        # A browser that keeps no cookie has only the token.
        owners = [owner_of(each, user) for each in (browser, token)]
        visit = next((e for e in self._visits if e.token == token and e.owner in owners), None)
        if visit is None or _is_unlike(visit, first(link, "network")):
            is_in_memory = visit is not None and visit.workspace.work.network is not None
            if visit is not None and not is_in_memory:
                self._free(visit)
            visit = Visit(catalogue, browser, user, self._admit_upload, self.store)
            self._visits.append(visit)
            if first(link, "look") in THEMES:
                visit.workspace.work.change(theme=first(link, "look"))
            if is_in_memory or not self._restore(visit, token, owners, link):
                # After the page is built, which threads would slow down.
                visit.workspace.jobs.loop.call_soon(open_link, visit.workspace, link)
        else:
            self._release(visit)
            visit.user, visit.logged_out = user, False
            visit.opening.drop_unfinished()
            follow_link(visit.workspace, link)
        visit.page += 1
        self._pages.add((visit, visit.page))
        return visit

    def leave(self, visit: Visit, page: int) -> None:
        """This page is gone. Unless a newer one shows the work, it rests and its time runs."""
        self._pages.discard((visit, page))
        if page != visit.page or visit in self._held or visit not in self._visits:
            return
        visit.rest()
        # In a context of its own: the present one holds the page, even once the timer is cancelled.
        self._held[visit] = visit.workspace.jobs.loop.call_later(
            LIFETIME_SECONDS, self._free, visit, context=Context()
        )
        while (extra := self._one_too_many()) is not None:
            self._free(extra)

    def log_out(self, login: str) -> None:
        """Send this login's open pages back to the form."""
        for visit in self._visits:
            if visit.user is not None and visit.user.login == login:
                visit.logged_out = True

    def delete(self, owner: str, token: str) -> None:
        """Remove an owner's work from the disk, and from memory unless a page shows it."""
        for visit in [each for each in self._visits if (each.owner, each.token) == (owner, token)]:
            if visit.autosave is not None:
                visit.autosave.give_up("You deleted this work in another tab.")
            if visit in self._held:
                self._free(visit)
        if self.store is not None and SECRET.fullmatch(token):
            try:
                self.store.delete(self.store.folder(owner, token))
            except OSError as error:
                raise InputError(f"The server cannot delete it: {error.strerror}.") from error

    def save_all(self) -> None:
        """Write the last second's changes, as the server ends."""
        for visit in self._visits:
            with suppress(InputError, RuntimeError):  # nobody is left to tell
                if visit.autosave is not None:
                    visit.autosave.flush(waits=True)

    def _restore(self, visit: Visit, token: str, owners: list[str], link: Fields) -> bool:
        """Have the visit go on with work on disk, if the token names some of these owners'."""
        for owner in owners if self.store is not None and SECRET.fullmatch(token) else ():
            assert self.store is not None
            if (folder := self.store.folder(owner, token)).exists():
                try:
                    about = folder.about()
                except InputError as error:
                    visit.workspace.activity.notice = str(error)
                    return False
                if first(link, "network") not in ("", first(about.get("link", {}), "network")):
                    return False  # the address was changed by hand
                visit.token, visit.touched = token, True
                visit.browser = visit.browser if owner == visit.owner else None
                visit.restore(folder, about, link)
                return True
        visit.workspace.activity.notice = _AS_A_LINK if token else ""
        return False

    def _admit_upload(self, visitor: str, size: int) -> None:
        shown = [each for each in self._visits if each not in self._held]
        own = sum(each.opening.uploaded_bytes for each in shown if each.visitor == visitor)
        limits.check_uploads(own + size, sum(each.opening.uploaded_bytes for each in shown) + size)

    def _one_too_many(self) -> Visit | None:
        held = list(self._held)
        untouched = [each for each in held if not each.touched]
        networks = [each.workspace.work.network for each in held]
        edges = sum(network.edge_count for network in networks if network is not None)
        crowded = len(held) > MOST_HELD or (edges > MOST_HELD_EDGES and len(held) > 1)
        if crowded or len(untouched) > MOST_HELD_UNTOUCHED:
            return (untouched or held)[0]
        return None

    def _release(self, visit: Visit) -> None:
        if visit in self._held:
            self._held.pop(visit).cancel()

    def _free(self, visit: Visit) -> None:
        self._release(visit)
        self._visits.remove(visit)
        visit.workspace.close()
        if visit.autosave is not None and visit.autosave.problem:
            visit.autosave.end()  # or it would try again for ever


def _is_unlike(visit: Visit, network: str) -> bool:
    """Whether the work has no network, or another than the address names."""
    workspace = visit.workspace
    if "open" in workspace.activity.busy:
        return False
    return workspace.work.network is None or network not in ("", network_key(workspace))
