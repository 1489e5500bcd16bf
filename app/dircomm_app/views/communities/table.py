"""The table of communities, sorted here and sent a page at a time.

Not a Tabulator, which sorts more slowly: see `benchmarks.components`.
"""

import re
from typing import Any

import pandas as pd

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.common.wording import COMMONALITY, CONDUCTANCE, STABILITY, measure

PAGE = 50
_COLUMNS = {
    "community": ("#", "The order in the matrix"),
    "name": (
        "Name",
        "From the terms that mark it, or its leading terminals. Select it to rename it.",
    ),
    "sources": ("Sources", "Sources: the members that point."),
    "terminals": ("Terminals", "Terminals: the members that they point at."),
    "conductance": ("φ", CONDUCTANCE),
    "commonality": ("Commonality", COMMONALITY),
    "stability": ("Stability", STABILITY),
}


class Table(View):
    watches = ("display", "selected", "busy")

    def __init__(self, workspace: Workspace) -> None:
        self._sort, self._descending, self._start, self._small = "community", False, 0, False
        self._followed: int | None = None
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any]:
        workspace, display = self._workspace, self._work.display
        if display is None or not len(display.result):
            return {
                "rows": [],
                "harvesting": bool(workspace.work.progress or workspace.activity.busy.get("open")),
            }
        table = display.table if self._small else display.listed
        table = table.sort_values(self._sort, ascending=not self._descending, kind="stable")
        self._turn_to_selection(table)
        page = table[self._start : self._start + PAGE]
        columns = [name for name in _COLUMNS if display.assessed or name != "stability"]
        return {
            "columns": [(name, *_COLUMNS[name]) for name in columns],
            "rows": [_row(row, display.tells_chance) for row in page.itertuples()],
            "doubt": re.sub(r"^(?=\d)", "Only ", display.verdict) if display.doubtful else "",
            "sort": self._sort,
            "descending": self._descending,
            "selected": workspace.work.selected,
            "page": {"start": self._start, "size": PAGE, "total": len(table)},
            "small": len(display.table) - len(display.listed),
            "showsSmall": self._small,
        }

    def _turn_to_selection(self, table: pd.DataFrame) -> None:
        selected = self._work.selected
        if selected != self._followed and selected in table.index:
            self._start = table.index.get_loc(selected)
        self._followed = selected
        self._start = min(max(self._start, 0), len(table) - 1) // PAGE * PAGE

    def do_select(self, index: int) -> None:
        self._work.select(index)

    def do_sort(self, column: str) -> None:
        if column in _COLUMNS:
            largest_first = column not in ("community", "name", "conductance")
            self._descending = not self._descending if column == self._sort else largest_first
            self._sort = column
            self.do_page(0)

    def do_page(self, start: int) -> None:
        self._start = int(start)
        self.invalidate()

    def do_small(self, shown: bool) -> None:
        self._small = shown
        self.invalidate()


def _row(row: Any, tells_chance: bool) -> dict[str, Any]:
    return {
        "index": row.Index,
        "community": f"{row.community}",
        "name": row.name,
        "sources": f"{row.sources:,}",
        "terminals": f"{row.terminals:,}",
        "conductance": measure(row.conductance),
        "commonality": measure(row.commonality),
        "stability": measure(row.stability),
        "kept": row.kind == "kept",
        "chance": tells_chance and not pd.isna(row.above_chance) and not row.above_chance,
    }
