"""The largest communities against the values of an attribute, as a heat map."""

from typing import Any

from dircomm_app.state.board import Board
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.answers import Answer
from dircomm_app.views.base import View, script, styles
from dircomm_app.views.breakdowns import ROLES
from dircomm_app.wording import value_words
from dircomm_core.insight import category_table
from dircomm_core.network.model import Role

_ROWS, _VALUES = 30, 10


class Categories(View):
    watches = ("board", "selected", "attribute", "attributes", "category_role", "tab")
    _esm = script("parts", "categories")
    _stylesheets = styles("parts", "categories")

    def __init__(self, workspace: Workspace) -> None:
        self._answer = Answer(workspace.jobs, self.invalidate)
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any] | None:
        workspace, board = self._workspace, self._workspace.board
        if board is None or workspace.attribute is None or workspace.tab != "categories":
            return None
        return {
            "attributes": workspace.attributes,
            "attribute": workspace.attribute,
            "role": workspace.category_role,
            "selected": workspace.selected,
            "map": self._answer.to(_heat_map, board, workspace.attribute, workspace.category_role),
        }

    def do_attribute(self, name: str) -> None:
        self._workspace.break_down(name)

    def do_role(self, role: Role | None) -> None:
        self._workspace.category_role = role if role in ROLES else None

    def do_select(self, index: int) -> None:
        self._workspace.select(index, tab="categories")


def _heat_map(board: Board, attribute: str, role: Role | None) -> dict[str, Any]:
    table = category_table(board.result, attribute, role, communities=_ROWS, values=_VALUES)
    rows = zip(table.index.tolist(), table.to_numpy().tolist(), strict=True)
    return {
        "values": [(value, value_words(attribute, value)) for value in table.columns],
        "rows": [
            {"index": index, "name": board.table["name"].iloc[index], "counts": counts}
            for index, counts in rows
        ],
        "total": len(board.listed),
    }
