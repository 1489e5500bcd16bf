"""The network's name and size, the progress of all slow work, and errors."""

from typing import Any

from dircomm_app.state.work import Work
from dircomm_app.views.common.view import View
from dircomm_app.views.controls.settings import changes_in_words
from dircomm_app.views.frame.facts import network_facts, outcome
from dircomm_core.model.harvest.counting import communities_in_words


class Header(View):
    def describe(self) -> dict[str, Any]:
        work, activity, network = self._work, self._work.activity, self._work.network
        settings = {} if work.found is None else work.found.settings.internal.changes()
        return {
            "settings": changes_in_words(settings),
            "name": "" if network is None else network.name,
            "facts": [] if network is None else network_facts(network),
            "working": any(activity.busy.values()),
            "idle": not activity.busy,
            "compiling": activity.compiling,
            "error": activity.error,
            **_status(work),
        }

    def do_stop(self) -> None:
        self._workspace.stop()

    def do_dismiss(self) -> None:
        self._work.activity.error = ""


def _status(work: Work) -> dict[str, Any]:
    activity, progress, display = work.activity, work.progress, work.display
    if activity.waiting and any(activity.busy.values()):
        return {"status": activity.waiting, "share": None}
    if progress is not None and "open" not in activity.busy:
        count = sum(each.kind != "component" for each in progress.found)
        text = f"Harvesting: {count:,} found, {progress.share:.0%} of edges"
        if progress.stage == "refining":
            text = f"Refining {communities_in_words(count)}"
        return {"status": text, "share": progress.share}
    if labels := [label for label in activity.busy.values() if label]:
        return {"status": f"{labels[-1]}…", "share": None}
    if display is None:
        return {"status": "", "share": None}
    found = work.found
    if found is not None and "display" in activity.busy and not display.shows(found):
        return {"status": "Drawing the communities…", "share": found.coverage}
    return outcome(display)
