"""Second opinions: another method, and chance."""

from typing import Any

from dircomm_app.views.common.view import View
from dircomm_core.comparison import METHODS


class Checks(View):
    watches = ("display", "comparison", "busy")
    _asked = ""

    def describe(self) -> dict[str, Any]:
        workspace, display = self._workspace, self._work.display
        method = (
            "" if workspace.work.comparison is None else workspace.work.comparison.result.method
        )
        idle = not {"harvest", "assess", "display"} & workspace.activity.busy.keys()
        return {
            "methods": list(METHODS.items()),
            "method": self._asked if "compare" in workspace.activity.busy else method,
            "ready": display is not None,
            "testable": display is not None and len(display.result) > 0 and idle,
            "verdict": display.verdict if display is not None and display.assessed else "",
            "untested": display is None or display.untested,
        }

    def do_compare(self, method: str) -> None:
        self._asked = method
        self._work.checking.compare(method or None)

    def do_assess(self) -> None:
        self._work.checking.assess()
