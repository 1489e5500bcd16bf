"""One visitor's state: the work on the network that is open, what is running, and how it looks."""

import threading
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import param
from param import Parameter
from param.parameterized import Event

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.state.activity import Activity
from dircomm_app.state.naming import names_in
from dircomm_app.state.offer import Catalogue, Offer, Opened
from dircomm_app.state.timing import span_of
from dircomm_app.state.work import Work
from dircomm_core.analysis.describe import inside, search, usable_attributes
from dircomm_core.analysis.time.windows import during
from dircomm_core.pictures.geometry.palette import THEMES, Palette

Listener = Callable[[], object]


class Workspace(param.Parameterized):
    """It holds no Bokeh model, so it can outlive a page. Make and use it on an event loop."""

    offer: Parameter[Offer | None] = Parameter(doc="Where the network came from.")
    work: Parameter[Work] = Parameter()
    outer: Parameter[tuple[Work, ...]] = Parameter(
        (), doc="Inside a community: the work around it, outermost first."
    )
    theme: Parameter[str] = param.Selector(objects=list(THEMES))
    presenting = param.Boolean(False, doc="Large type, and no controls.")
    spot = param.String("", doc="The part of the screen to ring: matrix, scatters or tabs.")

    def __init__(self, catalogue: Catalogue, visitor: str = "") -> None:
        activity = Activity(visitor, lambda: self.work.harvesting.pass_on_news())
        super().__init__(work=Work(activity))
        self.catalogue, self.activity, self.jobs = catalogue, activity, activity.jobs
        self._listeners: list[tuple[frozenset[str], Listener]] = []
        for part in (self, activity, self.work):
            part.param.watch(self._relay, list(part.param))
        self.listen(["busy"], self._note_end_of_harvest)

    @property
    def palette(self) -> Palette:
        return THEMES[self.theme]

    @property
    def hint(self) -> str:
        """A node worth growing from, if one is known."""
        return "" if self.offer is None or self.outer else self.offer.hint

    def listen(self, names: Iterable[str], listener: Listener) -> Listener:
        """Follow parameters of this, of its activity, and of whichever work is open.

        The listener is also called when other work opens. Call the result to end this.
        """
        entry = frozenset([*names, "work"]), listener
        if unknown := entry[0] - {*self.param, *Activity.param, *Work.param}:
            raise ValueError(f"There is no parameter {min(unknown)!r}.")
        self._listeners.append(entry)
        return partial(self._listeners.remove, entry)

    def open(self, offer: Offer, settings: Mapping[str, Any] | None = None) -> None:
        """Read a network and harvest it, or show a saved harvest as it was.

        It starts from the default settings, or from those given. If it cannot be read,
        what is on screen stays.
        """

        def show(opened: Opened) -> None:
            if isinstance(opened, dc.Harvest):
                self._enter(self._saved_work(opened), offer=offer, outer=())
                has_talk = self.work.scenes  # from here on, the work holds them
                self.work.show(opened.internal.with_scenes(()) if has_talk else opened)
            else:
                work = self._new_work(network=opened, settings=dict(settings or {}))
                self._enter(work, offer=offer, outer=())
                work.harvesting.start()

        self.activity.error = ""
        self.jobs.start("open", lambda _: _read(offer), show, f"Reading {offer.title}")

    def drill(self, community: dc.Community | None = None) -> None:
        """Harvest inside this community, or the selected one. The work waits in `outer`."""
        chosen = self.work.community if community is None else community
        if chosen is not None:
            meaning = "Only this community's edges, from its sources to its terminals."
            self._descend(lambda: inside(chosen, chosen.name), meaning, "Looking inside")

    def harvest_window(self) -> None:
        """Harvest the edges of the window of time. The work on screen waits in `outer`."""
        network, periods, span = self.work.network, self.work.periods, span_of(self.work.period)
        if network is not None and periods is not None and span is not None:
            meaning = f"Only the edges that date from {span}."
            self._descend(partial(during, network, periods.dating, span), meaning, f"Taking {span}")

    def _descend(self, cut: Callable[[], dc.Network], meaning: str, label: str) -> None:
        def show(network: dc.Network) -> None:
            around = self.work
            around.harvesting.stop()
            settings = {k: v for k, v in around.settings.items() if not isinstance(v, tuple)}
            dates = None if around.periods is None else around.periods.dating.attribute
            work = self._new_work(
                network=network, settings=settings, meaning=meaning, date_attribute=dates
            )
            self._enter(work, outer=(*self.outer, around))
            work.harvesting.start()

        self.activity.error = ""
        self.jobs.start("open", lambda _: cut(), show, label)

    def back(self, depth: int) -> None:
        """Return to `outer[depth]`, as it was left."""
        if 0 <= depth < len(self.outer):
            self.activity.error = ""
            self._enter(self.outer[depth], outer=self.outer[:depth])
            self.work.redisplay()
            self.work.levelling.build()

    def present(self, on: bool, scene: int = 0) -> None:
        """Start or end a presentation. With scenes, it is their talk."""
        talking = self.work.talking
        self.presenting = on
        if on:
            talking.give(scene)
        elif talking.is_giving:
            talking.end()

    def stop(self) -> None:
        """End all slow work at once. A harvest keeps what it has found."""
        self.work.harvesting.stop()
        self.jobs.cancel(*(name for name, label in self.activity.busy.items() if label))

    def close(self) -> None:
        self.jobs.cancel_all()

    def _new_work(self, **values: Any) -> Work:
        work = Work(self.activity, **values)
        work.param.watch(self._relay, list(work.param))
        return work

    def _saved_work(self, saved: dc.Harvest) -> Work:
        return self._new_work(
            network=saved.network,
            kept=tuple(each for each in saved if each.kind == "kept"),
            names=names_in(saved),
            scenes=saved.internal.scenes,
            settings=saved.settings.internal.changes(),
        )

    def _enter(self, work: Work, **values: Any) -> None:
        self.work.talking.end()
        self.jobs.cancel_all()
        self.param.update(work=work, **values)
        if work.network is not None:
            self.jobs.start(
                "facts", partial(_study, work.network), partial(_offer_attributes, work)
            )
            work.timing.study()

    def _relay(self, *events: Event) -> None:
        changed = {event.name for event in events}
        for names, listener in list(self._listeners):
            if names & changed:
                listener()

    def _note_end_of_harvest(self) -> None:
        if not self.work.harvesting.is_running:
            self.work.progress = None


def _read(offer: Offer) -> Opened:
    """A store is checked here, or the first view to read it would hold up the event loop."""
    opened = offer.network()
    (opened.network if isinstance(opened, dc.Harvest) else opened).internal.check_whole()
    return opened


def _study(network: dc.Network, stop: threading.Event) -> list[str]:
    """Work out what the network remembers, before a visitor waits for it. Gives its attributes."""
    warmup.wait_to_draw(stop)  # its kernel can wait for those of the first community
    _ = network.reciprocity
    search(network, "")
    return usable_attributes(network)


def _offer_attributes(work: Work, usable: list[str]) -> None:
    if usable and work.network is not None:
        others = work.network.attributes.columns.drop(usable)
        attributes = (
            *usable,
            *(each for each in others if each != work.network.internal.name_column),
        )
        work.param.update(attributes=attributes, attribute=work.attribute or usable[0])
