"""What the first rows of a column are like. Each guess about a table rests on these."""

import re
from functools import cached_property
from statistics import median

from dircomm_core.errors import Choice
from dircomm_core.model.network.columns import words_of
from dircomm_core.read.ids import MISSING_IDS
from dircomm_core.read.options import Column
from dircomm_core.read.tables.header import Head
from dircomm_core.read.tables.vocabulary import MEASURES, TEXTS
from dircomm_core.read.times import are_dates
from dircomm_core.read.weights import is_number

_MOST_COLUMNS = 200
_FLAGS = {"true", "false", "yes", "no", "t", "f", "y", "n"}
_ITEM_BREAK = re.compile(r"""[;|,\n\[\]{}'"]+""")


class Profile:
    def __init__(self, head: Head, place: int) -> None:
        self._head, self.place = head, place
        self.name, self.title = head.name(place), head.title(place)
        self.words = frozenset(words_of(self.name))

    @property
    def option(self) -> Column:
        """How an option names this column."""
        by_name = self.name and self._head.find(self.name, "") == self.place
        return self.name if by_name else self.place + 1

    @cached_property
    def by_row(self) -> list[str]:
        return [row.cell(self.place) for row in self._head.body]

    @cached_property
    def cells(self) -> list[str]:
        """Those that hold something."""
        return [cell for cell in self.by_row if cell and cell not in MISSING_IDS]

    @cached_property
    def some(self) -> list[str]:
        """Few and short enough to look at closely."""
        return [cell[:2000] for cell in self.cells[:300]]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells)

    @cached_property
    def items(self) -> set[str]:
        """The ids that the cells may name, whether they are lists or not."""
        parts = {part.strip() for cell in self.some for part in _ITEM_BREAK.split(cell)}
        if not self.is_text:
            parts |= {word for part in parts for word in part.split()}
        return (self.distinct | parts | {part.removeprefix("@") for part in parts}) - {""}

    @property
    def has_gaps(self) -> bool:
        return len(self.cells) < len(self.by_row)

    @property
    def is_key(self) -> bool:
        """Whether each row has a value of its own."""
        return len(self.distinct) == len(self.by_row)

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.some) and sum(map(is_number, self.some)) >= 0.95 * len(self.some)

    @cached_property
    def is_dates(self) -> bool:
        """Whether it holds dates that are not plain numbers."""
        dated = [cell for cell in self.some[:20] if re.search(r"\d[-/., ]|[- ]\d\d", cell[:40])]
        return bool(dated) and not self.is_numeric and are_dates(self.some)

    @cached_property
    def is_text(self) -> bool:
        """Whether it holds what someone wrote, such as the text of a post."""
        named = bool(self.words & TEXTS) and not self.words & {"id", "name"}
        return named and 2 * sum(" " in cell for cell in self.some) > len(self.some)

    @property
    def is_measure(self) -> bool:
        return bool(self.words & MEASURES) and self.is_numeric

    @cached_property
    def can_hold_ids(self) -> bool:
        flags = {cell.casefold() for cell in self.some} <= _FLAGS and len(self.cells) > 2
        return bool(self.cells) and not (flags or self.is_measure or self.is_dates or self.is_text)

    @property
    def usual_length(self) -> float:
        return median(map(len, self.some or [""]))

    def found_in(self, other: "Profile") -> int:
        """How many of the other column's ids this one names."""
        named = self.items & {cell.removeprefix("@") for cell in other.distinct}
        return len(named and named - self._twins(other))

    def shared_with(self, other: "Profile") -> set[str]:
        """The whole cells that both columns have."""
        shared = self.distinct & other.distinct
        return shared and shared - self._twins(other)

    def _twins(self, other: "Profile") -> set[str]:
        """A name may equal the screen name beside it. Unless that is rare, it shows no link."""
        twins = [one for one, two in zip(self.by_row, other.by_row, strict=True) if one == two]
        return set(twins) if 2 * len({*twins}) > len(self.distinct & other.distinct) else set()


def profiles_of(head: Head) -> list[Profile]:
    """Of the columns that hold anything."""
    every = (Profile(head, place) for place in range(min(head.width, _MOST_COLUMNS)))
    return [column for column in every if any(column.by_row)]


def ends_choice(source: Profile, target: Profile) -> Choice:
    title = f"{source.title} points at {target.title}"
    return Choice(title[0].upper() + title[1:], {"source": source.option, "target": target.option})
