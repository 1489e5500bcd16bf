"""One visitor's state: the work on the network that is open, and what is running."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import dircomm_core as dc
from dircomm_app.state.activity import Activity
from dircomm_app.state.observed import Observed
from dircomm_app.state.offer import Catalogue, Offer
from dircomm_app.state.work import Work
from dircomm_core.analysis.describe import inside
from dircomm_core.analysis.time.windows import during
from dircomm_core.pictures.geometry.palette import THEMES, Palette
from dircomm_core.session.codecs import Fields
from dircomm_core.session.edits import Tally
from dircomm_core.session.links import has_view, settings_from_link
from dircomm_core.session.work import SavedWork, works_in


class Workspace(Observed):
    """It holds no Bokeh model, so it can outlive a page. Make and use it on an event loop."""

    offer: Offer | None = None  # where the network came from
    outer: tuple[Work, ...] = ()  # inside a community: the work around it, outermost first
    presenting = False
    spot = ""  # the part of the screen to ring: matrix, scatters or tabs

    def __init__(self, catalogue: Catalogue, visitor: str = "") -> None:
        self.activity = Activity(
            visitor, lambda: self.work.harvester.pass_on_news(), lambda: self.work.after_job()
        )
        self.catalogue, self.jobs, self.work = catalogue, self.activity.jobs, Work(self.activity)
        # Called with what is about to open, while the old work is still here.
        self.before_opening: Callable[[Sequence[SavedWork]], object] = lambda _: None
        self.is_safe: Callable[[], bool] = lambda: False  # whether left work can be found again

    @property
    def works(self) -> tuple[Work, ...]:
        return *self.outer, self.work

    @property
    def theme(self) -> str:
        return self.work.view.theme

    @property
    def palette(self) -> Palette:
        return THEMES[self.theme]

    @property
    def hint(self) -> str:
        """A node worth growing from, if one is known."""
        return "" if self.offer is None or self.outer else self.offer.hint

    def as_saved(self) -> list[SavedWork]:
        return [saved for each in self.works if (saved := each.as_saved()) is not None]

    def loss(self, depth: int = 0) -> str:
        """In words, what is lost by leaving the work at this depth, and all inside it."""
        if depth == 0 and self.is_safe():
            return ""
        made = [each.edits.made_since(each.safe_edits) for each in self.works[depth:]]
        return Tally.of_all(made).in_words()

    def open(self, offer: Offer, link: Fields | None = None) -> None:
        """Read a network and harvest it, or show a saved harvest as it was.

        A link gives the settings and the view. If it cannot be read, what is on screen stays.
        """

        def read() -> list[SavedWork]:
            if isinstance(opened := offer.network(), dc.Harvest):
                return works_in(opened)
            return [SavedWork(opened, settings=settings_from_link(link or {}))]

        self.restore(offer, read, link, is_users_file=True)

    def restore(
        self,
        offer: Offer,
        read: Callable[[], Sequence[SavedWork]],
        link: Fields | None = None,
        *,
        is_users_file: bool = False,
    ) -> None:
        """Go on with the works that `read` returns, off the event loop."""

        def checked(_: object) -> Sequence[SavedWork]:
            saved = read()
            saved[0].network.internal.check_whole()  # or a view would do it on the event loop
            return saved

        def show(saved: Sequence[SavedWork]) -> None:
            self.before_opening(saved)
            *outer, work = works = [Work(self.activity, each) for each in saved]
            for each in works if is_users_file else ():
                each.safe_edits = each.edits
            work.restorer.link = link if link and has_view(link) and not outer else None
            self.offer = offer
            self._enter(work, outer)

        self.activity.error = ""
        self.jobs.start("open", checked, show, f"Reading {offer.title}")

    def drill(self, community: dc.Community | None = None) -> None:
        """Harvest inside this community, or the selected one. The work waits in `outer`."""
        chosen = self.work.community if community is None else community
        if chosen is not None:
            meaning = "Only this community's edges, from its sources to its terminals."
            self._descend(lambda: inside(chosen, chosen.name), meaning, "Looking inside")

    def harvest_window(self) -> None:
        """Harvest the edges of the window of time. The work on screen waits in `outer`."""
        network, periods, span = self.work.network, self.work.periods, self.work.span
        if network is not None and periods is not None and span is not None:
            meaning = f"Only the edges that date from {span}."
            self._descend(partial(during, network, periods.dating, span), meaning, f"Taking {span}")

    def back(self, depth: int) -> None:
        """Return to `outer[depth]`, as it was left."""
        if 0 <= depth < len(self.outer):
            self.activity.error = ""
            self._enter(self.outer[depth], self.outer[:depth])

    def present(self, on: bool, scene: int = 0) -> None:
        """Start or end a presentation. With scenes, it is their talk."""
        self.presenting, player = on, self.work.player
        if on:
            player.give(scene)
        elif player.is_giving:
            player.end()

    def stop(self) -> None:
        """End all slow work at once. A harvest keeps what it has found."""
        self.work.harvester.stop()
        self.jobs.cancel(*(name for name, label in self.jobs.labels.items() if label))
        self.work.after_job()

    def close(self) -> None:
        self.jobs.cancel_all()

    def _descend(self, cut: Callable[[], dc.Network], meaning: str, label: str) -> None:
        def show(network: dc.Network) -> None:
            around = self.work
            around.harvester.stop()
            saved = SavedWork(network, settings=_without_lists(around.settings), meaning=meaning)
            work = Work(self.activity, saved)
            work.change(date_attribute=around.periods and around.periods.dating.attribute)
            self._enter(work, self.works)

        self.activity.error = ""
        self.jobs.start("open", lambda _: cut(), show, label)

    def _enter(self, work: Work, outer: Sequence[Work]) -> None:
        self.work.player.end()
        self.jobs.cancel_all()
        work.change(theme=self.theme)
        self.work, self.outer = work, tuple(outer)
        work.resume()


def _without_lists(settings: Mapping[str, Any]) -> dict[str, Any]:
    """A list of seeds names nodes that a part of the network may lack."""
    return {name: value for name, value in settings.items() if not isinstance(value, tuple)}
