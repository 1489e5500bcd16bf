"""Times as people and programs write them: dates, years and Unix times."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.errors import Choice, InputError
from dircomm_core.read.asking import ask
from dircomm_core.read.source import quoted
from dircomm_core.read.weights import Where

_NO_TIME = pa.array(["", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", "\\n", "<na>"])
_MONTHS = pa.array("jan feb mar apr may jun jul aug sep oct nov dec".split())  # noqa: SIM905
_MONTH = r"([a-z]{3})[a-z]*\.?"
_DAY = r"(\d\d?)(?:st|nd|rd|th|\.)?"
_YEAR_FIRST = (
    r"^(?P<year>\d{4})(?:[-/.](?P<month>\d\d?|[a-z]{3})(?:[-/.](?P<day>\d\d?)"
    r"(?:(?:t|,? +(?:at )?)(?P<hour>\d\d?)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?)? ?(?P<half>[ap]m)? ?(?:z|utc|gmt)?"
    r"(?:(?P<sign>[-+])(?P<zone_hours>\d\d):?(?P<zone_minutes>\d\d)?)?(?: utc| \(.*\))?)?)?)?$"
)
_YEAR_LAST = r"^(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<year>\d\d|\d{4})\b"
# Other spellings, each with its rewriting, in the order in which they apply.
_RESPELLINGS = [
    (r"^(\d+)\.0+$", r"\1"),
    (r"^(\d{8})t?(\d\d)(\d\d)(\d\dz?)$", r"\1 \2:\3:\4"),
    (r"^(1[5-9]\d\d|2[01]\d\d)(\d\d)(\d\d)( |$)", r"\1-\2-\3\4"),
    (r"^(1[5-9]\d\d|2[01]\d\d)(\d\d)$", r"\1-\2"),
    (r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +", ""),
    (r"^(\d\d?[-/.](?:\d\d?|[a-z]{3})[-/.])([0-5]\d|6[0-8])\b", r"\120\2"),
    (r"^(\d\d?[-/.](?:\d\d?|[a-z]{3})[-/.])(\d\d)\b", r"\119\2"),
    (rf"^{_MONTH} +{_DAY} (\d\d:.*) (\d{{4}})$", r"\4-\1-\2 \3"),  # as Twitter writes
    (rf"^{_MONTH} +{_DAY},? (\d{{4}})", r"\3-\1-\2"),
    (rf"^{_DAY}[-/ ]{_MONTH}[-/, ]+(\d{{4}})", r"\3-\2-\1"),
    (rf"^{_MONTH}[-, ]+(\d{{4}})$", r"\2-\1"),
    (r"^(\d\d?)[-/](\d{4})$", r"\2-\1"),
]
# Four digits that are no year, and a year with a fraction, which is not a year and its month.
_NOT_A_YEAR = r"^(0\d{3}|2[3-9]\d\d|[3-9]\d{3}|\d{4}\.\d+)$"
_UNIX_UNITS = {1: "seconds", 10**3: "milliseconds", 10**6: "microseconds", 10**9: "nanoseconds"}
_MOST_SECONDS = 1e11  # the year 5138 in seconds, and 1973 in milliseconds
_LEAST_SECONDS = 1e8  # 1973
_DAY_OF_1970 = 25_569  # as a spreadsheet counts
_USUAL_DAYS = (20_000, 55_000)  # 1954 to 2050


class TimeStyle(NamedTuple):
    """How a column writes its times."""

    ticks: int | None = None  # in a second, if they are Unix times
    day_first: bool | None = None
    counts_days: bool = False  # as a spreadsheet does
    is_early: bool = False  # the numbers are so small that they may count something else

    def __str__(self) -> str:
        if self.counts_days:
            return "a spreadsheet's days"
        if self.ticks:
            return f"Unix {_UNIX_UNITS[self.ticks]}"
        order = {None: "", True: " with the day first", False: " with the month first"}
        return f"dates{order[self.day_first]}"


def find_time_style(cells: pa.Array, day_first: bool | None = None) -> TimeStyle | None:
    """The style that these cells show, or None if they are all blank."""
    filled = _folded(cells).drop_null()
    if not len(filled):
        return None
    numbers = np.abs(_numbers(filled))
    if np.isfinite(numbers).mean() > 0.5 and np.isnat(_dates(filled, True)).mean() > 0.5:
        if _USUAL_DAYS[0] <= np.nanmin(numbers) and np.nanmax(numbers) <= _USUAL_DAYS[1]:
            return TimeStyle(1, counts_days=True, is_early=True)
        usual = np.nanmedian(numbers)
        ticks = next((ticks for ticks in _UNIX_UNITS if usual < _MOST_SECONDS * ticks), 1)
        return TimeStyle(ticks, is_early=bool(usual < _LEAST_SECONDS))
    return TimeStyle(day_first=_day_order(filled) if day_first is None else day_first)


def are_dates(cells: list[str]) -> bool:
    """Whether nearly all cells are dates or years, with the day or the month first."""
    filled = _folded(pa.array(cells, pa.string())).drop_null()
    return len(filled) > 0 and any(
        np.isnat(_dates(filled, day_first)).mean() <= 0.05 for day_first in (True, False)
    )


def parse_times(cells: pa.Array, where: Where, style: TimeStyle | None = None) -> Array:
    """datetime64[s] in UTC, with NaT for a blank. A time without a zone is taken as UTC."""
    style = style or find_time_style(cells) or TimeStyle()
    times = readable_times(cells, style)
    faulty = np.isnat(times)
    faulty[faulty] = _folded(cells.filter(faulty)).is_valid().to_numpy(zero_copy_only=False)
    if faulty.any():
        place = int(np.argmax(faulty))
        raise InputError(
            f"{where(place)} has the time {quoted(cells[place].as_py())}, but the column is read "
            f"as {style}. Write times as 2024-03-31 or 2024-03-31 14:05:00, or leave them blank."
        )
    return times


def readable_times(cells: pa.Array, style: TimeStyle) -> Array:
    """As `parse_times`, with NaT also for each cell that is no time."""
    folded = _folded(cells)
    if style.ticks:
        seconds = np.floor(_numbers(folded) / style.ticks)
        if style.counts_days:
            seconds = np.round((_numbers(folded) - _DAY_OF_1970) * 86_400)
        usable = np.abs(seconds) < _MOST_SECONDS
        times = np.where(usable, seconds, 0).astype(np.int64).astype("datetime64[s]")
        times[~usable] = np.datetime64("NaT", "s")
    else:
        encoded = folded.fill_null("").dictionary_encode()
        day_first = _day_order(encoded.dictionary) if style.day_first is None else style.day_first
        times = _dates(encoded.dictionary, bool(day_first))[encoded.indices.to_numpy()]
    return times


def _folded(cells: pa.Array) -> pa.Array:
    """In lower case, with null for a blank."""
    lower = pc.ascii_lower(cells)
    return pc.if_else(pc.is_in(lower, _NO_TIME), None, lower)


def _numbers(cells: pa.Array) -> Array:
    plain = pc.match_substring_regex(cells, r"^-?\d+([.,]\d+)?(e\+?\d\d?)?$")
    pointed = pc.replace_substring(pc.if_else(plain, cells, None), ",", ".")
    return pointed.cast(pa.float64()).to_numpy(zero_copy_only=False)


def _day_order(cells: pa.Array) -> bool | None:
    """Whether dates such as 31/03/2024 have the day first. None if there is no such date."""
    dates = cells.filter(pc.match_substring_regex(cells, _YEAR_LAST))
    if not len(dates):
        return None
    parts = pc.extract_regex(dates, _YEAR_LAST)
    first, second = (_whole(parts.field(name)) for name in ("first", "second"))
    if max(first.max(), second.max()) > 12:
        return bool((first > 12).sum() >= (second > 12).sum())
    example = quoted(dates[int(np.argmax(first != second))].as_py())
    raise ask(
        f"a date such as {example} may have the day or the month first.",
        [
            Choice("The day comes first", {"day_first": True}),
            Choice("The month comes first", {"day_first": False}),
        ],
    )


def _dates(cells: pa.Array, day_first: bool) -> Array:
    """NaT stands for each cell that is not a date."""
    if not pc.all(pc.match_substring_regex(cells, r"^(\d{4}-|$)")).as_py():
        for pattern, rewriting in _RESPELLINGS:
            cells = pc.replace_substring_regex(cells, pattern, rewriting)
        order = r"\3-\2-\1" if day_first else r"\3-\1-\2"
        cells = pc.replace_substring_regex(cells, _YEAR_LAST, order)
        cells = pc.if_else(pc.match_substring_regex(cells, _NOT_A_YEAR), "", cells)
    found = pc.extract_regex(cells, _YEAR_FIRST)
    part = {
        field.name: values.fill_null("")
        for field, values in zip(found.type, found.flatten(), strict=True)
    }
    named = pc.add(pc.index_in(part["month"], _MONTHS), 1).cast(pa.string())
    month = _whole(pc.coalesce(named, pc.replace_substring_regex(part["month"], r"\D+", "0")), 1)
    months = ((_whole(part["year"]) - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (_whole(part["day"], 1) - 1).astype("timedelta64[D]")
    clock, on_the_clock = _seconds_of_day(part)
    times = days.astype("datetime64[s]") + clock.astype("timedelta64[s]")
    valid = found.is_valid().to_numpy(zero_copy_only=False) & on_the_clock
    valid &= (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    times[~valid] = np.datetime64("NaT", "s")
    return times


def _seconds_of_day(part: dict[str, pa.Array]) -> tuple[Array, Array]:
    """The seconds since midnight in UTC, and whether each is a time that a clock shows."""
    hour, minute, second = (_whole(part[name]) for name in ("hour", "minute", "second"))
    valid = (hour <= 24) & (minute < 60) & (second <= 60)
    half = part["half"].to_numpy(zero_copy_only=False)
    hour = np.where(half == "", hour, hour % 12 + 12 * (half == "pm"))
    zone = 60 * _whole(part["zone_hours"]) + _whole(part["zone_minutes"])
    zone[pc.equal(part["sign"], "-").to_numpy(zero_copy_only=False)] *= -1
    return 60 * (60 * hour + minute - zone) + second, valid


def _whole(digits: pa.Array, blank: int = 0) -> Array:
    return pc.if_else(pc.equal(digits, ""), str(blank), digits).cast(pa.int64()).to_numpy()
