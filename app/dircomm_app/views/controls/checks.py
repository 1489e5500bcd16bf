"""Second opinions: another method, and chance."""

from typing import Any

from dircomm_app.views.common.view import View
from dircomm_core.analysis.checks.comparison import METHODS


class Checks(View):
    watches = ("display", "comparison", "busy", "stage")
    _asked = ""

    def describe(self) -> dict[str, Any]:
        display, comparison = self._work.display, self._work.comparison
        busy = self._workspace.activity.busy.keys()
        shown = "" if comparison is None else comparison.result.method
        idle = not {"harvest", "assess", "display"} & busy and self._work.stage is None
        return {
            "methods": list(METHODS.items()),
            "method": self._asked if "compare" in busy else shown,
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
