"""What one visitor has opened, found and chosen."""

from typing import Any

import param
from param import Parameter

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.catalogue import Catalogue, Offer
from dircomm_app.state.board import Board
from dircomm_app.state.jobs import Jobs
from dircomm_app.state.naming import Names
from dircomm_app.state.paths import Trail
from dircomm_core.comparison.agreement import Agreement
from dircomm_core.layout.matrix import Window
from dircomm_core.layout.palette import THEMES, Palette
from dircomm_core.network.model import Role

_PULSE_SECONDS = 0.1


class Values(param.Parameterized):
    """The parameters of a `Workspace`, and the jobs that change them."""

    offer: Parameter[Offer | None] = Parameter(doc="Where the network came from.")
    network: Parameter[dc.Network | None] = Parameter()
    outer: Parameter[tuple[dict[str, Any], ...]] = Parameter(
        (), doc="Inside a community: the parameters of the work around it, outermost first."
    )
    attributes: Parameter[tuple[str, ...]] = Parameter((), doc="The best for grouping come first.")
    attribute: Parameter[str | None] = Parameter(doc="The one that views break members down by.")
    category_role: Parameter[Role | None] = Parameter(doc="Whom the heat map counts; None is all.")
    coloured = param.Boolean(False, doc="Colour the scatters by `attribute`.")
    settings: Parameter[dict[str, Any]] = param.Dict(
        {}, doc="The keywords of the next harvest and path."
    )
    found: Parameter[dc.Harvest | None] = Parameter(doc="The automatic harvest, so far.")
    kept: Parameter[tuple[dc.Community, ...]] = Parameter((), doc="Kept by hand, oldest first.")
    names: Parameter[Names] = Parameter(())
    refined = param.Boolean(True, doc="Show the harvest after its refinement.")
    board: Parameter[Board | None] = Parameter(doc="What is on screen: `kept`, then `found`.")
    comparison: Parameter[Board | None] = Parameter(doc="Another method's communities.")
    agreement: Parameter[Agreement | None] = Parameter(doc="Of the board with the comparison.")
    counterpart: Parameter[int | None] = Parameter(doc="The marked position in the comparison.")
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
    waiting = param.String("", doc="Why a job has not had its turn.")
    compiling = param.Boolean(False)
    error = param.String("")

    def __init__(self, catalogue: Catalogue, visitor: str = "") -> None:
        super().__init__()
        self.catalogue = catalogue
        self.jobs = Jobs(self._note_jobs, self.fail, visitor)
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
    def hint(self) -> str:
        """A node worth growing from, if one is known."""
        return "" if self.offer is None or self.outer else self.offer.hint

    def zoom(self, scene: str, window: Window | None) -> None:
        others = {name: each for name, each in self.zooms.items() if name != scene}
        self.zooms = others if window is None else {**others, scene: window}

    def fail(self, message: str) -> None:
        self.error = message

    def close(self) -> None:
        self.jobs.cancel_all()

    def _note_jobs(self) -> None:
        self.param.update(busy=self.jobs.labels, waiting=self.jobs.waiting)
        if "harvest" not in self.busy:
            self.progress = None
        if self.busy and not self._pulsing:
            self._pulsing = True
            self.jobs.loop.call_later(_PULSE_SECONDS, self._pulse)

    def _pulse(self) -> None:
        """While jobs run, pass on their news in batches."""
        self._pulsing = False
        self.compiling = bool(self.busy) and warmup.compiling()
        self._note_jobs()
