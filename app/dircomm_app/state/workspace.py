"""The state object: what one visitor has opened, found and chosen, and what they can do next."""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import param
from param import Parameter

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.catalogue import Catalogue, Offer
from dircomm_app.state.board import Board, with_kept
from dircomm_app.state.jobs import Jobs, Work
from dircomm_app.state.paths import Trail, trail_from, trail_to
from dircomm_core.layout.matrix import Window
from dircomm_core.layout.palette import THEMES, Palette
from dircomm_core.network.model import Role
from dircomm_core.settings import settings_from

_PULSE_SECONDS = 0.1
# While a harvest streams in, pictures come so seldom that they cost it about a tenth.
_PAUSE_SECONDS, _EDGES_A_SECOND = 0.5, 4e6


class Workspace(param.Parameterized):
    """Views watch the parameters and call the methods, all on the event loop."""

    offer: Parameter[Offer | None] = Parameter(doc="Where the network came from.")
    network: Parameter[dc.Network | None] = Parameter()
    settings: Parameter[dict[str, Any]] = param.Dict(
        {}, doc="The keywords of the next harvest and path."
    )
    found: Parameter[dc.Harvest | None] = Parameter(doc="The automatic harvest, so far.")
    kept: Parameter[tuple[dc.Community, ...]] = Parameter((), doc="Kept by hand, oldest first.")
    refined = param.Boolean(True, doc="Show the harvest after its refinement.")
    board: Parameter[Board | None] = Parameter(doc="What is on screen: `kept`, then `found`.")
    comparison: Parameter[Board | None] = Parameter(doc="Another method's communities.")
    selected: Parameter[int | None] = Parameter(doc="A position in the board.")
    node: Parameter[int | None] = Parameter(doc="The number of the chosen node.")
    trail: Parameter[Trail | None] = Parameter()
    step = param.Integer(0, doc="A position in the trail.")
    zooms: Parameter[dict[str, Window]] = param.Dict(
        {}, doc="By scene; one that is missing shows whole."
    )
    tab = param.String("communities")
    theme: Parameter[str] = param.Selector(objects=list(THEMES))
    progress: Parameter[dc.Progress | None] = Parameter(doc="None unless a harvest is running.")
    busy: Parameter[dict[str, str]] = param.Dict({}, doc="The running jobs' labels, by name.")
    compiling = param.Boolean(False)
    error = param.String("")

    def __init__(self, catalogue: Catalogue) -> None:
        super().__init__()
        self.catalogue = catalogue
        self.jobs = Jobs(self._note_jobs, self.fail)
        self._reports: list[dc.Progress] = []  # the harvest thread's latest, or none
        self._kept_from: dict[int, Trail] = {}  # by position in `kept`
        self._pictured, self._next_picture = 0, 0.0
        self._pulsing = False

    @property
    def palette(self) -> Palette:
        return THEMES[self.theme]

    @property
    def community(self) -> dc.Community | None:
        """The selected community."""
        if self.board is None or self.selected is None:
            return None
        return self.board.result[self.selected]

    @property
    def candidate(self) -> dc.Community | None:
        """The community at the slider."""
        return None if self.trail is None else self.trail.path[self.step]

    def open(self, offer: Offer) -> None:
        """Read a network and harvest it. If it cannot be read, what is on screen stays."""

        def show(network: dc.Network) -> None:
            self.jobs.cancel_all()
            self._kept_from = {}
            self.param.update(
                **dict.fromkeys(("board", "comparison", "selected", "node", "trail")),
                **{"offer": offer, "network": network, "kept": (), "step": 0, "zooms": {}},
                tab="communities",
            )
            self.harvest()
            # Its kernel can wait for those of the first community.
            self.jobs.start("facts", lambda stop: _reciprocity(network, stop), lambda _: None)

        self.error = ""
        self.jobs.start("open", lambda _: offer.network(), show, f"Reading {offer.title}")

    def configure(self, changes: Mapping[str, Any]) -> None:
        """Change settings. None leaves one to the default."""
        settings = {k: v for k, v in {**self.settings, **changes}.items() if v is not None}
        settings_from(settings)
        self.param.update(settings=settings, error="")

    def harvest(self) -> None:
        network, kept, settings = self.network, self.kept, self.settings
        if network is None:
            return
        reports = self._reports = []

        def work(stop: threading.Event) -> dc.Harvest:
            def report(progress: dc.Progress) -> None:
                reports[:] = [progress]
                if progress.stage == "refining":
                    warmup.wait_to_draw(stop)

            return dc.harvest(network, keep=kept, progress=report, stop=stop, **settings)

        self.param.update(progress=dc.Progress("harvesting", 0, ()), refined=True, error="")
        self.jobs.start("harvest", work, self._show, "Harvesting")
        self._pictured, self._next_picture = 0, 0.0
        self.zoom("harvest", None)
        self._show(dc.Harvest(network, (), settings_from(settings)))

    def stop(self) -> None:
        """End all slow work at once. A harvest keeps what it has found."""
        if "harvest" in self.busy:
            self._show_so_far(stopped=True)
        self.jobs.cancel(*(name for name, label in self.busy.items() if label))

    def clear(self) -> None:
        """Drop the automatic harvest, to build one by hand."""
        if self.network is not None:
            self.jobs.cancel("harvest")
            self._show(dc.Harvest(self.network))

    def show_refined(self, refined: bool) -> None:
        self.refined = refined
        self._rebuild()

    def select(self, index: int | None) -> None:
        if index is None:
            self.param.update(selected=None, tab="communities")
        elif self.board is not None and 0 <= index < len(self.board.result):
            self.param.update(selected=index, tab="selected")

    def choose(self, node: int) -> None:
        if self.network is not None and 0 <= node < self.network.node_count:
            self.node = node

    def zoom(self, scene: str, window: Window | None) -> None:
        others = {name: each for name, each in self.zooms.items() if name != scene}
        self.zooms = others if window is None else {**others, scene: window}

    def grow(self, nodes: Sequence[int], role: Role) -> None:
        network, kept, settings = self.network, self.kept, self.settings
        if network is not None:
            self._explore(lambda _: trail_from(network, nodes, role, kept, settings))

    def open_path(self) -> None:
        """Show the path that gave the selected community."""
        community, board, settings = self.community, self.board, self.settings
        if community is None or board is None:
            return
        trail = self._kept_from.get(self.kept.index(community)) if community in self.kept else None
        if trail is not None:
            self._explore(lambda _: trail)
        else:
            self._explore(lambda _: trail_to(community, board.found, settings))

    def go_to_step(self, step: int) -> None:
        if self.trail is not None:
            self.zoom("path", None)
            self.step = min(max(step, 0), len(self.trail.path) - 1)

    def keep(self) -> None:
        """Add the candidate at the slider to the harvest."""
        candidate = self.candidate
        if self.trail is not None and candidate is not None and candidate not in self.kept:
            self._kept_from[len(self.kept)] = replace(self.trail, start=self.step)
            self.kept = (*self.kept, candidate._with(kind="kept"))
            self._rebuild(select=candidate)

    def undo(self) -> None:
        """Take back the community that was kept last."""
        if self.kept:
            if self.community == self.kept[-1]:
                self.selected = None
            self.kept = self.kept[:-1]
            self._rebuild()

    def compare(self, method: str | None) -> None:
        network, board = self.network, self.board
        self.jobs.cancel("compare")
        self.zoom("comparison", None)
        self.param.update(comparison=None, error="")
        if method is not None and network is not None and board is not None:
            self.jobs.start(
                "compare",
                lambda _: Board.of(dc.compare(network, method)),
                lambda made: self.param.update(comparison=made),
                "Comparing",
            )

    def assess(self) -> None:
        """Test the communities on screen against chance."""
        board = self.board
        if board is not None:
            self.jobs.start(
                "assess",
                lambda stop: Board.of(dc.assess(board.result, stop=stop), board.found),
                self._lay,
                "Testing against chance",
            )

    def fail(self, message: str) -> None:
        self.error = message

    def close(self) -> None:
        self.jobs.cancel_all()

    def _explore(self, work: Work) -> None:
        def show(trail: Trail) -> None:
            self.zoom("path", None)
            self.param.update(trail=trail, step=trail.start, tab="path")

        self.error = ""
        self.jobs.start("grow", work, show, "Growing")

    def _show(self, found: dc.Harvest) -> None:
        self.found = found
        self._rebuild()

    def _show_so_far(self, *, stopped: bool = False) -> None:
        if self.found is not None:
            communities = tuple(self._reports[0].found) if self._reports else ()
            if not stopped:  # the many small components can wait for the last picture
                communities = tuple(each for each in communities if each.kind != "component")
            network, settings = self.found.network, self.found.settings
            so_far = dc.Harvest(network, communities, settings, stopped=stopped)
            self._show(so_far._within_limits() if stopped else so_far)

    def _rebuild(self, select: dc.Community | None = None) -> None:
        found, kept = self.found, self.kept
        if found is None:
            return
        if not self.refined and found.unrefined is not None:
            found = found.unrefined
        self.jobs.cancel("assess")
        self.jobs.queue(
            "board",
            lambda _: Board.of(with_kept(found, kept), found),
            lambda board: self._lay(board, select),
        )

    def _lay(self, board: Board, select: dc.Community | None = None) -> None:
        """Put a board on screen. The selection follows its community."""
        wanted = self.community if select is None else select
        self.param.update(board=board, selected=None if wanted is None else board.closest(wanted))

    def _note_jobs(self) -> None:
        self.busy = self.jobs.labels
        if "harvest" not in self.busy:
            self.progress = None
        if self.busy and not self._pulsing:
            self._pulsing = True
            self.jobs.loop.call_later(_PULSE_SECONDS, self._pulse)

    def _pulse(self) -> None:
        """While jobs run, pass on their news in batches."""
        self._pulsing = False
        self.compiling = bool(self.busy) and warmup.compiling()
        if "harvest" in self.busy and self._reports and self.found is not None:
            self.progress = self._reports[0]
            now = self.jobs.loop.time()
            if len(self.progress.found) > self._pictured and now >= self._next_picture:
                self._pictured = len(self.progress.found)
                edges = self.found.network.edge_count
                self._next_picture = now + _PAUSE_SECONDS + edges / _EDGES_A_SECOND
                self._show_so_far()
        self._note_jobs()


def _reciprocity(network: dc.Network, stop: threading.Event) -> float:
    warmup.wait_to_draw(stop)
    return network.reciprocity
