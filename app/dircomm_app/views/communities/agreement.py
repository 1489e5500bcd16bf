"""How far another method agrees with the harvest, and where the two differ most."""

from typing import Any

import pandas as pd

from dircomm_app.views.common.view import View
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.model.harvest.agreement import OVERLAP, differences
from dircomm_core.session.display import Display

_ROWS = 30
_ABOUT = {
    "di-sim": "sorts sources and terminals into a set number of groups.",
    "infomap": "follows the edges; each node has one group.",
    "infomap-roles": "groups each node twice: as a source, and as a terminal.",
    "leiden": "groups each node twice: as a source, and as a terminal.",
    "leiden-plain": "ignores directions; each node has one group.",
}


class AgreementPane(View):
    shared_styles = ("parts",)
    sizing = "stretch_both"

    def describe(self) -> dict[str, Any]:
        work = self._work
        agreement, display, other = work.agreement, work.display, work.compared
        if agreement is None or display is None or other is None:
            return {"waiting": bool({"compare", "agreement"} & work.activity.busy.keys())}
        return {
            "title": METHODS[other.result.method],
            "about": _ABOUT[other.result.method],
            "summary": agreement.summary,
            "meaning": OVERLAP,
            "ours": _side(agreement.ours, display, other, work.selected),
            "theirs": _side(agreement.theirs, other, display, work.counterpart),
        }

    def do_pick(self, side: str, index: int) -> None:
        if side == "ours":
            self._work.checker.select_own(index)
        else:
            self._work.checker.select_compared(index)


def _side(
    table: pd.DataFrame, own: Display, other: Display, selected: int | None
) -> dict[str, Any]:
    def named(display: Display, number: int) -> dict[str, Any]:
        return {"index": int(number) - 1, "name": display.table["name"].iloc[number - 1]}

    rows = [
        {
            **named(own, row["community"]),
            "overlap": row["overlap"],
            "relation": row["relation"],
            "match": None if pd.isna(row["match"]) else named(other, row["match"]),
        }
        for row in differences(table, _ROWS).to_dict("records")
    ]
    return {"rows": rows, "selected": selected}
