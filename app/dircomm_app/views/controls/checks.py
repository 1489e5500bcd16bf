"""Second opinions: another method, and chance."""

from typing import Any

from dircomm_app.views.common.view import View
from dircomm_core.analysis.checks.comparison import METHODS


class Checks(View):
    def describe(self) -> dict[str, Any]:
        display, busy = self._work.display, self._workspace.activity.busy.keys()
        idle = not {"harvest", "assess", "display"} & busy and self._work.replay_step is None
        return {
            "methods": list(METHODS.items()),
            "method": self._work.view.comparison or "",
            "ready": display is not None,
            "testable": display is not None and len(display.result) > 0 and idle,
            "verdict": display.verdict if display is not None and display.assessed else "",
            "untested": display is None or display.untested,
        }

    def do_compare(self, method: str) -> None:
        self._work.checker.compare(method or None)

    def do_assess(self) -> None:
        self._work.checker.assess()
