"""The table of communities, sorted here and sent a page at a time.

Not a Tabulator, which sorts more slowly: see `benchmarks.components`.
"""

from typing import Any

import pandas as pd

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.communities.describing import (
    COLUMNS,
    SMALLEST_FIRST,
    table_heading,
    table_row,
)

PAGE = 50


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
                "replaying": workspace.work.stage is not None,
                "harvesting": bool(workspace.work.progress or workspace.activity.busy.get("open")),
            }
        table = display.table if self._small else display.listed
        table = table.sort_values(self._sort, ascending=not self._descending, kind="stable")
        self._turn_to_selection(table)
        page = table[self._start : self._start + PAGE]
        return {
            **table_heading(display),
            "rows": [table_row(row, display.tells_chance) for row in page.itertuples()],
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
        if column in COLUMNS:
            largest_first = column not in SMALLEST_FIRST
            self._descending = not self._descending if column == self._sort else largest_first
            self._sort = column
            self.do_page(0)

    def do_page(self, start: int) -> None:
        self._start = int(start)
        self.invalidate()

    def do_small(self, shown: bool) -> None:
        self._small = shown
        self.invalidate()
