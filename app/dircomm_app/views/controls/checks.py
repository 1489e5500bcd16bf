"""Second opinions: another method, and chance."""

from typing import Any

import panel as pn
import param

from dircomm_app.views.common.form import Form, paragraph, styled
from dircomm_core.analysis.checks.comparison import METHODS

_TEST = "Harvest a shuffled copy of the network, and grow each community again from other members"


class Checks(Form):
    method = param.String(doc="The one that is compared with, if any.")
    ready = param.Boolean()
    testable = param.Boolean()
    untested = param.Boolean()
    verdict = param.String()

    watches = ("display", "comparison", "busy", "stage")
    _asked = ""

    def describe(self) -> dict[str, Any]:
        display, comparison = self._work.display, self._work.comparison
        busy = self._workspace.activity.busy.keys()
        shown = "" if comparison is None else comparison.result.method
        idle = not {"harvest", "assess", "display"} & busy and self._work.stage is None
        return {
            "method": self._asked if "compare" in busy else shown,
            "ready": display is not None,
            "testable": display is not None and len(display.result) > 0 and idle,
            "verdict": display.verdict if display is not None and display.assessed else "",
            "untested": display is None or display.untested,
        }

    def compare(self, method: str) -> None:
        self._asked = method
        self._work.checking.compare(method or None)

    def __panel__(self) -> pn.Column:
        state = self.param
        choice = self._input(
            pn.widgets.Select,
            state.method,
            self.compare,
            label="Compare with",
            options={"No comparison": "", **{f"Compare with {v}": k for k, v in METHODS.items()}},
            disabled=state.ready.rx.not_(),
            css_classes=["unlabelled"],
        )
        test = self._button(
            lambda: self._work.checking.assess(),
            label="Test against chance",
            description=_TEST,
            disabled=state.testable.rx.not_(),
            visible=state.untested,
        )
        verdict = paragraph(state.verdict, "verdict")
        return styled(pn.Column, choice, verdict, test, css_classes=["spaced"])
