"""Following paths, and keeping their candidates by hand."""

from collections.abc import Sequence

import dircomm_core as dc
from dircomm_app.state.harvesting import Harvesting
from dircomm_app.state.jobs import Work
from dircomm_app.state.paths import Trail, trail_from, trail_to
from dircomm_core.network.model import Role


class Exploring(Harvesting):
    @property
    def candidate(self) -> dc.Community | None:
        """The community at the slider."""
        return None if self.trail is None else self.trail.path[self.step]

    def choose(self, node: int | None) -> None:
        """Open a node's card, or with None close it."""
        if node is None:
            behind = "communities" if self.selected is None else "selected"
            self.param.update(node=None, tab=behind if self.tab == "node" else self.tab)
        elif self.network is not None and 0 <= node < self.network.node_count:
            self.param.update(node=node, tab="node")

    def grow(self, nodes: Sequence[int], role: Role) -> None:
        network, kept, settings = self.network, self.kept, self.settings
        if network is not None:
            self._explore(lambda _: trail_from(network, nodes, role, kept, settings))

    def open_path(self) -> None:
        """Show the path that gave the selected community."""
        community, board, settings = self.community, self.board, self.settings
        if community is None or board is None:
            return
        self._explore(lambda _: trail_to(community, board.found, settings))

    def go_to_step(self, step: int) -> None:
        if self.trail is not None:
            self.zoom("path", None)
            self.step = min(max(step, 0), len(self.trail.path) - 1)

    def keep(self) -> None:
        """Add the candidate at the slider to the harvest."""
        candidate = self.candidate
        if candidate is not None and candidate not in self.kept:
            self.kept = (*self.kept, candidate.internal.copy_with(kind="kept"))
            self._wanted = candidate
            self._rebuild()

    def undo(self) -> None:
        """Take back the community that was kept last."""
        if self.kept:
            if self.community == self.kept[-1]:
                self.selected = None
            self.kept, self._wanted = self.kept[:-1], None
            self._rebuild()

    def _explore(self, work: Work) -> None:
        def show(trail: Trail) -> None:
            self.zoom("path", None)
            self.param.update(trail=trail, step=trail.start, tab="path")

        self.error = ""
        self.jobs.start("grow", work, show, "Growing")
