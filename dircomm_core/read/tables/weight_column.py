"""Which column holds the weights, and which columns of numbers must not be taken for it."""

import re
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from dircomm_core.errors import Choice, InputError
from dircomm_core.model.network.columns import weight_candidates, weight_rank
from dircomm_core.read.asking import ask
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.tables.header import Head
from dircomm_core.read.tables.profiles import Profile
from dircomm_core.read.tables.vocabulary import IDS, TIMES
from dircomm_core.read.weights import is_number, sign_choices

_SIGNED = {"sign", "rating", "trust", "vote", "sentiment", "polarity"}
_AMOUNTS = _SIGNED | {
    *("weight", "weights", "count", "counts", "cnt", "num", "n", "total", "freq", "frequency"),
    *("strength", "amount", "score", "value", "volume", "flow", "synapses"),
}
_OF_NODES = {"follower", "followers", "following", "friends", "statuses", "user"}
_EXACT_DIGITS = 15  # a number with more cannot be added up exactly


class Weights(NamedTuple):
    column: int | None
    reasons: dict[int, str] = {}  # noqa: RUF012  (why a column was passed over)
    notes: tuple[str, ...] = ()


def choose_weights(
    head: Head, columns: list[Profile], taken: list[int], options: ReadOptions, is_konect: bool
) -> Weights:
    """Choose the column of weights, if there is one.

    `taken` has the columns of the two ends, and then the column of times if there is one.
    """
    if options.ignore_weights and options.signs is None:
        return Weights(None)
    if options.weight is not None:
        place = head.find(options.weight, "weight")
        if place in taken:
            both = "ids" if place in taken[:2] else "times"
            raise InputError(f"{head.title(place)} cannot hold both {both} and weights.")
        return Weights(place)
    free = [column for column in columns if column.place not in taken]
    weights = _named(head, taken) or _signed(free, options) or _unnamed(head, taken, is_konect)
    if weights.column is None and options.signs is not None:
        raise InputError(
            "the signs option needs a column of signed weights. Name it with the weight option."
        )
    if weights.column is None and not weights.notes:
        return weights._replace(notes=_passed_over(free))
    return weights


def kind_of_time(cells: list[str]) -> str | None:
    numbers = [
        float(cell) for cell in cells if re.fullmatch(r"[0-9]+(\.[0-9]+)?(e\+?\d+)?", cell, re.I)
    ]
    if not numbers:
        return None
    whole = all(number.is_integer() for number in numbers)

    def nearly_all(low: float, high: float) -> bool:
        return sum(low <= number <= high for number in numbers) >= 0.95 * len(numbers)

    if whole and nearly_all(1500, 2100):
        return "years"
    if whole and (nearly_all(180001, 210012) or nearly_all(18000101, 21001231)):
        return "dates"
    if nearly_all(1e13, 2.2e13) or any(nearly_all(1e8 * 1e3**k, 4e9 * 1e3**k) for k in range(4)):
        return "timestamps"
    rising = all(earlier <= later for earlier, later in pairwise(numbers))
    return "times, which only rise" if rising and len(set(numbers)) >= 100 else None


def _named(head: Head, taken: list[int]) -> Weights | None:
    for place in weight_candidates(head.names or []):
        cells = head.values(place)
        certain = weight_rank(head.name(place)) == 0 and bool(cells)
        if place not in taken and (certain or _mostly_numbers(cells)):
            doubted = not certain and len(cells) > 1 and kind_of_time(cells) == "timestamps"
            return Weights(place, notes=_doubt(head.title(place)) if doubted else ())
    return None


def _signed(columns: list[Profile], options: ReadOptions) -> Weights | None:
    """A column of ratings or signs. Passing over it would make a tie of each negative edge."""
    for column in columns:
        if not (column.words & _SIGNED and column.is_numeric):
            continue
        if options.signs is not None:
            return Weights(column.place)
        if any(cell.startswith(("-", "−")) for cell in column.cells):
            every_row = Choice("Every row is an edge, whatever its sign", {"ignore_weights": True})
            choices = [*sign_choices(weight=column.option), *[every_row] * (len(columns) > 3)]
            raise ask(f"{column.title} has negative values, so the edges have signs.", choices)
    return None


def _unnamed(head: Head, taken: list[int], is_konect: bool) -> Weights:
    """The column after the ends, if it holds numbers and has no name."""
    place = max(taken[:2]) + 1
    column = Profile(head, place + (place in taken))
    place, cells = column.place, head.values(column.place)
    if not _mostly_numbers(cells):
        return Weights(None)
    if column.name and not column.name.isdigit():
        if column.words & IDS or column.words in ({"year"}, {"time"}, {"timestamp"}):
            return Weights(None)
        return Weights(None, {place: "is not used (the weight option would make it the weight)"})
    if is_konect:
        return Weights(place)
    if kind := kind_of_time(cells):
        reason = f"is not used, as it looks like {kind} (see the weight option)"
        return Weights(None, {place: reason})
    if _are_ids(cells):
        note = (
            f"Warning: {column.title} looks like ids, not weights, and is not used. If it holds "
            "weights, name it with the weight option."
        )
        return Weights(None, notes=(note,))
    if all(re.fullmatch(r"\d+(\.\d+)?", cell) for cell in cells):
        lengths = [len(cell.partition(".")[0]) for cell in cells]
        if len(cells) >= 5 and min(lengths) >= 6 and max(lengths) - min(lengths) <= 1:
            raise ask(
                f"{column.title} holds large numbers, such as {cells[0]}, which may be weights, "
                "ids or times.",
                [
                    Choice("They are not weights", {"ignore_weights": True}),
                    Choice("They are the weights", {"weight": column.option}),
                ],
            )
        if median(lengths) >= 5:
            return Weights(place, notes=_doubt(column.title))
    return Weights(place)


def _are_ids(cells: list[str]) -> bool:
    if not all(cell.isascii() and cell.isdecimal() and len(cell) < 100 for cell in cells):
        return False
    numbers = list(map(int, cells))
    row_numbers = len(cells) >= 10 and all(one + 1 == two for one, two in pairwise(numbers))
    return row_numbers or any(len(cell) > _EXACT_DIGITS for cell in cells)


def _doubt(title: str) -> tuple[str, ...]:
    return (
        f"Warning: {title} is the weight, but its numbers are large enough to be ids or times. "
        "If they are, ignore the weights.",
    )


def _passed_over(columns: list[Profile]) -> tuple[str, ...]:
    titles = [
        column.title
        for column in columns
        if column.words & _AMOUNTS and not column.words & (IDS | TIMES | _OF_NODES)
        if column.is_numeric
    ]
    if not titles:
        return ()
    return (
        f"Warning: every row weighs 1, although {' or '.join(titles[:3])} may hold weights. "
        "To use them, name the column with the weight option.",
    )


def _mostly_numbers(cells: list[str]) -> bool:
    return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)
