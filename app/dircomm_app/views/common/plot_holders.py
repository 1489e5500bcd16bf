"""Room for HoloViews plots, which arrive after the first paint: their import takes a second."""

import threading
from collections.abc import Callable, Sequence

import panel as pn

from dircomm_app import warmup
from dircomm_app.state.jobs import Jobs
from dircomm_core.pictures.live.warming import warm_up


class PlotHolders:
    def __init__(
        self, jobs: Jobs, count: int, make: Callable[[], Sequence[pn.viewable.Viewable]]
    ) -> None:
        self.holders = [pn.Column(sizing_mode="stretch_both", margin=0) for _ in range(count)]
        self._jobs, self._make, self._job = jobs, make, f"plots {id(self)}"

    def fill(self) -> None:
        """Call it whenever the plots are wanted, since opening a network cancels every job."""
        if not self.holders[0].objects and self._job not in self._jobs.labels:
            self._jobs.start(self._job, self._panes, self._hold)

    def _panes(self, stop: threading.Event) -> Sequence[pn.viewable.Viewable]:
        warmup.wait_to_draw(stop)  # the matrix goes first
        warm_up()
        return self._make()

    def _hold(self, panes: Sequence[pn.viewable.Viewable]) -> None:
        for holder, pane in zip(self.holders, panes, strict=True):
            holder.objects = [pane]
