"""Second opinions: another method, and chance."""

from typing import Any

from dircomm_app.views.base import View, script, styles
from dircomm_core.comparison import METHODS


class Checks(View):
    watches = ("board", "comparison", "busy")
    _esm = script("checks")
    _stylesheets = styles()
    _asked = ""

    def describe(self) -> dict[str, Any]:
        workspace, board = self._workspace, self._workspace.board
        method = "" if workspace.comparison is None else workspace.comparison.result.method
        idle = not {"harvest", "assess", "board"} & workspace.busy.keys()
        return {
            "methods": list(METHODS.items()),
            "method": self._asked if "compare" in workspace.busy else method,
            "ready": board is not None,
            "testable": board is not None and len(board.result) > 0 and idle,
            "verdict": board.verdict if board is not None and board.assessed else "",
            "untested": board is None or board.untested,
        }

    def do_compare(self, method: str) -> None:
        self._asked = method
        self._workspace.compare(method or None)

    def do_assess(self) -> None:
        self._workspace.assess()
