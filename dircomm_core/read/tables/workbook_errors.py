"""Cells in which a formula failed. They hold no id, and are read as blank."""

from collections.abc import Collection
from dataclasses import dataclass

from dircomm_core.model.network.report import counted

ERRORS = frozenset(
    {
        *("#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#ERROR!"),
        *("#SPILL!", "#CALC!", "#FIELD!", "#BLOCKED!", "#CONNECT!", "#UNKNOWN!", "#GETTING_DATA"),
    }
)


@dataclass
class _Column:
    first: str
    last_line: int = 0
    count: int = 0


class ErrorCells:
    def __init__(self) -> None:
        self._columns: dict[int, _Column] = {}
        self._first_in_row: dict[int, str] = {}

    def blank(self, cells: list[str], line: int) -> None:
        """Empty the row's errors. A row may be read several times, and is counted once."""
        from openpyxl.utils import get_column_letter

        for place, cell in enumerate(cells):
            if cell in ERRORS:
                cells[place], found = "", f"{cell} in {get_column_letter(place + 1)}{line}"
                self._first_in_row.setdefault(line, found)
                column = self._columns.setdefault(place, _Column(found))
                column.count += line > column.last_line
                column.last_line = max(line, column.last_line)

    def aside(self, line: int) -> str:
        """What to add to a row's name in a message, since its blank is not what the user sees."""
        return f", with the error {self._first_in_row[line]}," if line in self._first_in_row else ""

    def notes(self, used: Collection[int]) -> list[str]:
        """A warning about these columns, or with none named, about all."""
        found = [column for place, column in self._columns.items() if place in used or not used]
        if not found:
            return []
        cells = counted(sum(column.count for column in found), "cell")
        return [f"Warning: {cells} with an error read as blank, such as {found[0].first}."]
