"""The network's name and size, the progress of all slow work, and errors."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.base import View, script, styles
from dircomm_app.views.settings import changes_in_words
from dircomm_core.harvesting.counting import communities_in_words


class Header(View):
    watches = (
        "network",
        "found",
        "board",
        "progress",
        "busy",
        "waiting",
        "compiling",
        "error",
        "theme",
    )
    _esm = script("header")
    _stylesheets = styles("header")

    def describe(self) -> dict[str, Any]:
        workspace = self._workspace
        network = workspace.network
        facts = []
        if network is not None:
            facts = [f"{network.node_count:,} nodes", f"{network.edge_count:,} edges"]
            if "reciprocity" in vars(network):  # counted in the background
                share = network.reciprocity
                facts.append(f"{share:.{1 if 0 < share < 0.1 else 0}%} reciprocity")
        found = workspace.found
        return {
            "settings": []
            if found is None
            else changes_in_words(found.settings.internal.changes()),
            "name": "" if network is None else network.name,
            "facts": facts,
            "working": any(workspace.busy.values()),
            "idle": not workspace.busy,
            "compiling": workspace.compiling,
            "error": workspace.error,
            "theme": workspace.theme,
            **_status(workspace),
        }

    def do_stop(self) -> None:
        self._workspace.stop()

    def do_dismiss(self) -> None:
        self._workspace.error = ""


def _status(workspace: Workspace) -> dict[str, Any]:
    progress, board = workspace.progress, workspace.board
    if workspace.waiting and any(workspace.busy.values()):
        return {"status": workspace.waiting, "share": None}
    if progress is not None and "open" not in workspace.busy:
        count = sum(each.kind != "component" for each in progress.found)
        text = f"Harvesting: {count:,} found, {progress.share:.0%} of edges"
        if progress.stage == "refining":
            text = f"Refining {communities_in_words(count)}"
        return {"status": text, "share": progress.share}
    if labels := [label for label in workspace.busy.values() if label]:
        return {"status": f"{labels[-1]}…", "share": None}
    if board is None:
        return {"status": "", "share": None}
    found = workspace.found
    if found is not None and "board" in workspace.busy and not board.shows(found):
        return {"status": "Drawing the communities…", "share": found.coverage}
    coverage = board.result.coverage
    text = f"{communities_in_words(len(board.listed))}, {coverage:.0%} of edges"
    return {"status": f"Stopped: {text}" if board.found.stopped else text, "share": coverage}
