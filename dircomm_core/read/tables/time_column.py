"""The column of times: the one that the user named, or one to tell the user about."""

from typing import NamedTuple

import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.tables.header import Head
from dircomm_core.read.tables.profiles import Profile
from dircomm_core.read.tables.vocabulary import TIMES
from dircomm_core.read.tables.weight_column import kind_of_time
from dircomm_core.read.times import TimeStyle, find_time_style

_SHORTEST_POST_ID = 15  # digits; such an id could pass for microseconds


class Times(NamedTuple):
    column: int | None = None
    style: TimeStyle | None = None  # None while only blanks have been seen
    notes: tuple[str, ...] = ()


def chosen_times(head: Head, ends: list[int], options: ReadOptions) -> Times:
    if options.time is None:
        return Times()
    column = Profile(head, head.find(options.time, "time"))
    if column.place in ends:
        raise InputError(f"{column.title} cannot hold both ids and times.")
    style = find_time_style(pa.array(column.by_row, pa.string()), options.day_first)
    if style is None and options.day_first is not None:
        style = TimeStyle(day_first=options.day_first)
    doubt = (
        f"Warning: the times in {column.title} were read as {style}, but are so small that they "
        "may count something else."
    )
    return Times(column.place, style, (doubt,) if style and style.is_early else ())


def evident_time(unused: list[Profile]) -> int | None:
    """The place of the column that evidently holds times, if there is just one."""
    places = [column.place for column in unused if _holds_times(column)]
    return places[0] if len(places) == 1 else None


def time_hints(unused: list[Profile]) -> list[str]:
    """A note on the columns that evidently hold times."""
    titles = [column.title for column in unused if _holds_times(column)][:3]
    if not titles:
        return []
    return [f"There are times in {', '.join(titles)}. The time option keeps them on the edges."]


def _holds_times(column: Profile) -> bool:
    if not column.is_numeric:
        return column.is_dates
    named = bool(column.words & TIMES)
    plausible = named or (not column.name and column.usual_length < _SHORTEST_POST_ID)
    return plausible and kind_of_time(column.some) in ("years", "dates", "timestamps")
