"""The path explorer: φ along the path, the slider, and Keep."""

from typing import Any

import numpy as np
from panel.custom import Child

from dircomm_app.state.trail import Trail
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.plot_holders import PlotHolders
from dircomm_app.views.common.view import View
from dircomm_app.views.common.wording import COMMONALITY, CONDUCTANCE, measure
from dircomm_core.interactive.curve import Curve
from dircomm_core.network.lookup import find_labels
from dircomm_core.path.planning import terminal_level

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class PathExplorer(View):
    curve = Child()
    watches = ("trail", "step", "kept", "theme", "network", "selected", "tab")

    def __init__(self, workspace: Workspace) -> None:
        self._drawing = Curve(self._tapped, theme=workspace.theme)
        self._room = PlotHolders(workspace.jobs, 1, lambda: [self._drawing.pane()])
        self._trail: Trail | None = None
        super().__init__(workspace, curve=self._room.holders[0], sizing_mode="stretch_both")

    def refresh(self) -> None:
        super().refresh()
        work, trail = self._work, self._work.trail
        drawn: dict[str, Any] = {"theme": self._workspace.theme, "step": work.step}
        if trail is not None and trail is not self._trail:
            drawn |= {"phi": trail.table["conductance"].to_numpy(), "minima": trail.path.minima}
        self._trail = trail
        self._drawing.param.update(drawn)
        # Only now: building it takes the server 0.2 s, and many visitors follow no path.
        if (trail is not None or work.tab == "path") and self.can_add_plots:
            self._room.fill()

    def _tapped(self, step: int) -> None:
        self.follower.act(lambda: self.do_step(step))

    def describe(self) -> dict[str, Any]:
        workspace, trail, candidate = (
            self._workspace,
            self._work.trail,
            self._work.candidate,
        )
        if trail is None or candidate is None:
            return {
                "title": None,
                "ready": workspace.work.network is not None,
                "selected": workspace.work.community is not None,
                "hint": workspace.hint,
            }
        return {
            "title": trail.title,
            "identity": id(trail),
            "step": workspace.work.step,
            "steps": len(trail.path),
            "minima": trail.path.minima,
            "best": trail.path.best_index,
            "level": _levels(trail, candidate.level or 0),
            "figures": [
                _count("source", len(candidate.internal.source_nodes), "The nodes that point"),
                _count("terminal", len(candidate.internal.terminal_nodes), "The nodes pointed at"),
                ("conductance φ", measure(candidate.conductance), CONDUCTANCE),
                ("commonality", measure(candidate.commonality), COMMONALITY),
            ],
            "isKept": candidate in workspace.work.kept,
            "kept": len(workspace.work.kept),
        }

    def do_step(self, step: int) -> None:
        self._work.growing.go_to_step(int(step))

    def do_keep(self) -> None:
        self._work.growing.keep()

    def do_undo(self) -> None:
        self._work.growing.undo()

    def do_suggest(self) -> None:
        """Open the selected community's path, or grow from the hinted or most popular node."""
        workspace, network = self._workspace, self._work.network
        if workspace.work.community is not None:
            workspace.work.growing.open_path()
        elif network is not None:
            node = int(np.argmax(network.internal.graph.degrees[network.node_count :]))
            if workspace.hint:
                node = int(find_labels(network.labels, workspace.hint)[0])
            workspace.work.node = node
            workspace.work.growing.grow([node], "terminal")


def _count(noun: str, count: int, explanation: str) -> tuple[str, str, str]:
    return noun if count == 1 else f"{noun}s", f"{count:,}", explanation


def _levels(trail: Trail, level: float) -> str:
    """The price of a member, for each role where they differ."""
    elastic, omega = trail.path.penalty != "l0", trail.omega
    first = f"{'α' if elastic else 'η'} = {_level(level)}"
    if omega == 1:
        return first
    beta = terminal_level(level, omega, elastic)
    return f"{first}, β = {_level(beta)}" if elastic else f"{first}, ω = {omega:.3g}"


def _level(level: float) -> str:
    if level == 0 or level >= 0.001:
        return f"{level:.2g}"
    digits, power = f"{level:.1e}".split("e")
    return f"{digits}×10{str(int(power)).translate(_RAISED)}"
