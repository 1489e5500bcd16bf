"""How far another method agrees with the harvest, and where the two differ most."""

from typing import Any

import pandas as pd

from dircomm_app.state.board import Board
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.base import View, script, styles
from dircomm_core.comparison import METHODS
from dircomm_core.comparison.agreement import OVERLAP, differences

_ROWS = 30
_ABOUT = {
    "di-sim": "sorts sources and terminals into a set number of groups.",
    "infomap": "follows the edges; each node has one group.",
    "infomap-roles": "groups each node twice: as a source, and as a terminal.",
    "leiden": "groups each node twice: as a source, and as a terminal.",
    "leiden-plain": "ignores directions; each node has one group.",
}


class AgreementPane(View):
    watches = ("agreement", "board", "comparison", "selected", "counterpart", "busy")
    _esm = script("parts", "agreement")
    _stylesheets = styles("parts", "agreement")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any]:
        workspace = self._workspace
        agreement, board, other = workspace.agreement, workspace.board, workspace.comparison
        if agreement is None or board is None or other is None:
            return {"waiting": bool({"compare", "agreement"} & workspace.busy.keys())}
        return {
            "title": METHODS[other.result.method],
            "about": _ABOUT[other.result.method],
            "summary": agreement.summary,
            "meaning": OVERLAP,
            "ours": _side(agreement.ours, board, other, workspace.selected),
            "theirs": _side(agreement.theirs, other, board, workspace.counterpart),
        }

    def do_select(self, side: str, index: int) -> None:
        if side == "ours":
            self._workspace.select(index, tab="agreement")
        else:
            self._workspace.select_compared(index)


def _side(table: pd.DataFrame, own: Board, other: Board, selected: int | None) -> dict[str, Any]:
    def named(board: Board, number: int) -> dict[str, Any]:
        return {"index": int(number) - 1, "name": board.table["name"].iloc[number - 1]}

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
