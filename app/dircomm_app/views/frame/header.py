"""The network's name and size, the progress of all slow work, and errors."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.controls.settings import changes_in_words
from dircomm_app.views.frame.facts import network_facts, outcome
from dircomm_core.model.harvest.counting import communities_in_words


class Header(View):
    def describe(self) -> dict[str, Any]:
        workspace = self._workspace
        network = workspace.work.network
        found = workspace.work.found
        return {
            "settings": []
            if found is None
            else changes_in_words(found.settings.internal.changes()),
            "name": "" if network is None else network.name,
            "facts": [] if network is None else network_facts(network),
            "working": any(workspace.activity.busy.values()),
            "idle": not workspace.activity.busy,
            "compiling": workspace.activity.compiling,
            "error": workspace.activity.error,
            **_status(workspace),
        }

    def do_stop(self) -> None:
        self._workspace.stop()

    def do_dismiss(self) -> None:
        self._workspace.activity.error = ""


def _status(workspace: Workspace) -> dict[str, Any]:
    progress, display = workspace.work.progress, workspace.work.display
    if workspace.activity.waiting and any(workspace.activity.busy.values()):
        return {"status": workspace.activity.waiting, "share": None}
    if progress is not None and "open" not in workspace.activity.busy:
        count = sum(each.kind != "component" for each in progress.found)
        text = f"Harvesting: {count:,} found, {progress.share:.0%} of edges"
        if progress.stage == "refining":
            text = f"Refining {communities_in_words(count)}"
        return {"status": text, "share": progress.share}
    if labels := [label for label in workspace.activity.busy.values() if label]:
        return {"status": f"{labels[-1]}…", "share": None}
    if display is None:
        return {"status": "", "share": None}
    found = workspace.work.found
    if found is not None and "display" in workspace.activity.busy and not display.shows(found):
        return {"status": "Drawing the communities…", "share": found.coverage}
    return outcome(display)
