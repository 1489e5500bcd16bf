"""Lengths of time, the periods that they cut a span into, and stretches of time in words."""

import re
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError

UNDATED = np.iinfo(np.int64).min  # NaT
MOST_PERIODS = 100_000
_USUAL_PERIODS = 64
_UNITS = {
    "second": ("s", 1),
    "minute": ("m", 1),
    "hour": ("h", 1),
    "day": ("D", 1),
    "week": ("D", 7),
    "month": ("M", 1),
    "quarter": ("M", 3),
    "year": ("Y", 1),
    "decade": ("Y", 10),
    "century": ("Y", 100),
}
_LADDER = (
    *("second", "10 seconds", "minute", "10 minutes", "hour", "6 hours", "day", "week", "month"),
    *("quarter", "year", "2 years", "5 years", "decade", "25 years", "century"),
)
# A tick's brief label, and its full one for where the third changes.
_TICK_FORMS = {
    "Y": ("%Y", "%Y", "%Y"),
    "M": ("%b", "%b %Y", "%Y"),
    "D": ("%d %b", "%d %b", "%Y"),
    "s": ("%H:%M:%S", "%H:%M:%S", "%j"),
}
_MOMENT = r"\d{4}(?:-\d\d(?:-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?)?)?"


class Span(NamedTuple):
    """From the moment `start` up to, but without, `end`."""

    start: int
    end: int

    @classmethod
    def parse(cls, text: str) -> "Span":
        """From "2005", "2005..2010" or "2005-03..2005-06-15". Both ends are included."""
        found = re.fullmatch(rf"({_MOMENT})(?:\s*(?:\.\.|–|to)\s*({_MOMENT}))?", text.strip())
        try:
            first, last = [
                np.datetime64(each) for each in (found.groups(found[1]) if found else ())
            ]
        except ValueError:
            raise InputError(
                f"A window of time is written as 2005, 2005..2010 or 2005-03..2005-06-15, "
                f"not as {text[:60]!r}."
            ) from None
        span = cls(int(_seconds(first)), int(_seconds(shifted(last, 1))))
        if span.start >= span.end:
            raise InputError(f"The window {text.strip()} ends before it starts.")
        return span

    @property
    def ends(self) -> tuple[str, str]:
        """The first and the last year, month, day, minute or second: the coarsest that fits."""
        moments = np.array(self, "M8[s]")
        cuts = (moments.astype(f"M8[{unit}]") for unit in "YMDms")
        start, end = next(each for each in cuts if (each == moments).all())
        return str(start), str(shifted(end, -1))

    @property
    def text(self) -> str:
        """What `parse` reads."""
        return "..".join(dict.fromkeys(self.ends))

    def __str__(self) -> str:
        first, last = (each.replace("T", " ") for each in self.ends)
        return first if first == last else f"{first}{'–' if len(first) == 4 else ' to '}{last}"


class Length(NamedTuple):
    """A number of NumPy's units. Weeks start on Monday, and decades in a year that ends in 0."""

    unit: str
    size: int
    name: str

    @classmethod
    def parse(cls, text: object) -> "Length":
        written = f"{text} years" if type(text) is int else str(text).strip().lower()
        found = re.fullmatch(r"([1-9]\d{0,2})? *([a-z]+?)s?", written.replace("ies", "y"))
        if found is None or found[2] not in _UNITS:
            raise InputError(
                f"A period is a {', '.join(list(_UNITS)[:-1])} or century, or several, as in "
                f"'5 years'. It cannot be {text!r}."
            )
        (unit, size), times = _UNITS[found[2]], int(found[1] or 1)
        plural = "centuries" if found[2] == "century" else f"{found[2]}s"
        return cls(unit, size * times, found[2] if times == 1 else f"{times} {plural}")

    def count_in(self, span: Span) -> int:
        first, last = self._numbers(np.array([span.start, span.end - 1]))
        return int(last - first) + 1

    def bounds(self, span: Span) -> Array:
        """The moments at which the periods that cover a span start, and the end of the last."""
        count = self.count_in(span)
        if count > MOST_PERIODS:
            raise InputError(
                f"By {self.name}, the dates make {count:,} periods; the limit is "
                f"{MOST_PERIODS:,}. Choose a longer period."
            )
        numbers = self._numbers(np.array([span.start])) + np.arange(count + 1)
        return _seconds((numbers * self.size - self._shift).astype(f"M8[{self.unit}]"))

    @property
    def _shift(self) -> int:
        return 1970 if self.unit == "Y" else 3 * (self.unit == "D")  # 1970 began on a Thursday

    def _numbers(self, moments: Array) -> Array:
        units = moments.astype("M8[s]").astype(f"M8[{self.unit}]").astype(np.int64)
        return (units + self._shift) // self.size


def shifted(dates: Any, units: int) -> Any:
    """So many of their own units later."""
    return (dates.astype(np.int64) + units).astype(dates.dtype)


def precision_of(moments: Array) -> str:
    """The coarsest unit that these moments are all the start of."""
    dates = moments.astype("M8[s]")
    return next(unit for unit in "YMDhms" if (dates.astype(f"M8[{unit}]") == dates).all())


def lengths_for(span: Span, precision: str, most: int = _USUAL_PERIODS) -> list[Length]:
    """The usual lengths that give at most so many periods, the shortest first.

    None is shorter than the dates are precise, and only the first may give a single period.
    """
    known = "YMDhms"[: "YMDhms".index(precision) + 1]
    ladder = [each for each in map(Length.parse, _LADDER) if each.unit in known]
    first, *longer = [each for each in ladder if each.count_in(span) <= most] or ladder[-1:]
    return [first, *(each for each in longer if each.count_in(span) > 2)]


def ticks_in(span: Span, most: int) -> list[tuple[int, str]]:
    """Round moments in a span, with their labels, for an axis."""
    ladder = map(Length.parse, (*_LADDER[:-2], "20 years", "50 years", "century", "200 years"))
    length = next((each for each in ladder if each.count_in(span) <= most), Length("Y", 1000, ""))
    moments = [each for each in length.bounds(span).tolist() if span.start <= each < span.end]
    dates = [np.datetime64(each, "s").item() for each in moments]
    brief, full, wider = _TICK_FORMS.get(length.unit, ("%H:%M", "%d %b %H:%M", "%j"))
    around = pairwise(["", *(each.strftime(wider) for each in dates)])
    return [
        (moment, date.strftime(brief if before == now else full))
        for moment, date, (before, now) in zip(moments, dates, around, strict=True)
    ]


def _seconds(dates: Array | np.datetime64) -> Array:
    return np.asarray(dates).astype("M8[s]").astype(np.int64)
