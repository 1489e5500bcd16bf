"""The table of communities, sorted here and sent a page at a time.

Not a Tabulator, which sorts more slowly: see `benchmarks.components`.
"""

from typing import Any

import pandas as pd

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.communities.describing import table_heading, table_row
from dircomm_app.views.controls.settings import STEERING, refusal_in_words
from dircomm_core.errors import InputError, SettingError
from dircomm_core.method.harvesting.estimates import steering_in_words
from dircomm_core.model.attributes.term_weights import text_columns

PAGE = 50


class Table(View):
    sizing = "stretch_both"

    def __init__(self, workspace: Workspace) -> None:
        self._start, self._order = 0, ("", False)
        self._followed: int | None = None
        self._refusals = 0
        super().__init__(workspace)

    def describe(self) -> dict[str, Any]:
        return self._rows() | {"steering": self._steering()}

    def _steering(self) -> dict[str, Any] | None:
        work = self._work
        if work.network is None:
            return None
        return {
            "count": str(work.settings.get("communities", "")),
            "text": bool(work.settings.get("text")),
            "columns": ", ".join(map(str, text_columns(work.network))),
            "note": " ".join([] if work.found is None else steering_in_words(work.found)),
            "refusals": self._refusals,
        }

    def _rows(self) -> dict[str, Any]:
        work, display = self._work, self._work.display
        if display is None or not len(display.result):
            return {
                "rows": [],
                "replaying": work.replay_step is not None,
                "harvesting": bool(work.progress or work.activity.busy.get("open")),
            }
        view = self._work.view
        table = display.table if view.small_groups else display.listed
        table = table.sort_values(view.sort, ascending=not view.descending, kind="stable")
        if self._order != (view.sort, view.descending):
            self._start, self._order = 0, (view.sort, view.descending)
        self._turn_to_selection(table)
        page = table[self._start : self._start + PAGE]
        return {
            **table_heading(display),
            "rows": [table_row(row, display.tells_chance) for row in page.itertuples()],
            "sort": view.sort,
            "descending": view.descending,
            "selected": work.selected,
            "page": {"start": self._start, "size": PAGE, "total": len(table)},
            "small": len(display.table) - len(display.listed),
            "showsSmall": view.small_groups,
        }

    def _turn_to_selection(self, table: pd.DataFrame) -> None:
        selected = self._work.selected
        if selected != self._followed and selected in table.index:
            self._start = table.index.get_loc(selected)
        self._followed = selected
        self._start = min(max(self._start, 0), len(table) - 1) // PAGE * PAGE

    def do_steer(self, name: str, text: str) -> None:
        """Change the count or the use of text, and harvest again."""
        try:
            self._work.configure({name: STEERING[name].parse(text)})
        except SettingError as error:
            self._refusals += 1  # the script then resets even a focused field
            self.invalidate()
            raise InputError(refusal_in_words(error)) from error
        self._work.harvester.start()

    def do_sort(self, column: str, descending: bool) -> None:
        """The same column is reversed here, since the script may not have the last order yet."""
        view = self._work.view
        descending = not view.descending if column == view.sort else descending
        self.do_change(sort=column, descending=descending)

    def do_page(self, start: int) -> None:
        self._start = int(start)
        self.invalidate()
