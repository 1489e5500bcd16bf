"""Slow jobs take turns, so that nobody takes the whole machine."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from dircomm_core.workers import StoppedError


class Limit(NamedTuple):
    each: int
    in_all: int


JOBS = Limit(3, 8)  # docs/serving.md states the same figures
_POLL_SECONDS = 0.05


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
