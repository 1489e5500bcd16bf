"""The good seeds that the finder and the empty Path tab offer."""

from collections.abc import Callable
from typing import Any

import dircomm_core as dc
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.background_result import BackgroundResult
from dircomm_app.views.common.breakdowns import node_summaries
from dircomm_core.analysis.describe.seeds import good_seeds


class OfferedSeeds:
    def __init__(self, workspace: Workspace, on_ready: Callable[[], object]) -> None:
        self._workspace, self._result = workspace, BackgroundResult(workspace.jobs, on_ready)
        self._tried: dc.Harvest | None = None

    def described(self) -> list[dict[str, Any]]:
        """None are tried while a harvest runs, which needs the processor."""
        work = self._workspace.work
        found, display = work.found, work.display
        if work.progress is None and found is not None and display and display.shows(found):
            self._tried = found
        if self._tried is None or self._tried.network is not work.network:
            self._tried = None
            return []
        network, seeds = self._result.to(_seeds, self._tried) or (None, [])
        return seeds if network is work.network else []

    def grow(self, node: int) -> None:
        work = self._workspace.work
        if any(each["node"] == node for each in self.described()):
            work.change(node=node)
            work.grower.grow([node], "terminal")


def _seeds(found: dc.Harvest) -> tuple[dc.Network, list[dict[str, Any]]]:
    return found.network, node_summaries(found.network, good_seeds(found))
