"""How much of the server each visitor may take, and all of them together."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from dircomm_core.errors import InputError
from dircomm_core.workers import StoppedError


class Limit(NamedTuple):
    each: int
    in_all: int


# docs/serving.md states the same figures.
JOBS = Limit(3, 8)
PAGES = Limit(12, 100)
UPLOAD_BYTES = Limit(2 << 30, 6 << 30)
_POLL_SECONDS = 0.05


def check_pages(own: int, everyones: int) -> None:
    """Refuse a further page when this many are open."""
    if own >= PAGES.each:
        raise InputError(
            f"You have {own} pages of dircomm open, the limit for one visitor. "
            "Close one, wait a few seconds, and try again."
        )
    if everyones >= PAGES.in_all:
        raise InputError(f"The server has {everyones} pages open, its limit. Try again later.")


def check_uploads(own: int, everyones: int) -> None:
    """Refuse an upload with which there would be this many bytes."""
    if own > UPLOAD_BYTES.each:
        raise InputError(
            f"With this file your open uploads would pass {UPLOAD_BYTES.each >> 20:,} MB, the "
            "limit for one visitor. Close a page that holds another, or compress the file."
        )
    if everyones > UPLOAD_BYTES.in_all:
        raise InputError(
            f"With this file the server would pass {UPLOAD_BYTES.in_all >> 20:,} MB of uploads, "
            "its limit. Try again later, or compress the file."
        )


class Turns:
    """Lets a few slow jobs run at once. The others wait, in the order in which they came.

    A job that was cancelled keeps its turn until its thread has ended.
    """

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._running: Counter[str] = Counter()
        self._waiting: dict[object, str] = {}

    @contextmanager
    def turn(
        self, visitor: str, stop: threading.Event, tell: Callable[[str], object]
    ) -> Iterator[None]:
        """Wait in the job's thread. `tell` hears why, and then an empty text."""
        ticket, told = object(), ""
        with self._changed:
            self._waiting[ticket] = visitor
            try:
                while reason := self._reason_to_wait(ticket):
                    if reason != told:
                        tell(told := reason)
                    self._changed.wait(_POLL_SECONDS)
                    if stop.is_set():
                        raise StoppedError
            finally:
                del self._waiting[ticket]
            self._running += Counter([visitor])
        try:
            if told:
                tell("")
            yield
        finally:
            with self._changed:
                self._running -= Counter([visitor])
                self._changed.notify_all()

    def _reason_to_wait(self, ticket: object) -> str:
        ready = [each for each, who in self._waiting.items() if self._running[who] < JOBS.each]
        if ticket not in ready:
            return f"Waiting: you are at your limit of {JOBS.each} jobs"
        if ready.index(ticket) >= JOBS.in_all - self._running.total():
            return f"Waiting: the server is at its limit of {JOBS.in_all} jobs"
        return ""


turns = Turns()
