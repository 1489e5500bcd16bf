"""Slow work in threads, with the results handed back to the event loop."""

import asyncio
import logging
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from dircomm_app.state.turns import turns
from dircomm_core.errors import InputError
from dircomm_core.workers import StoppedError

Work = Callable[[threading.Event], Any]
Done = Callable[[Any], object]
_log = logging.getLogger(__name__)


@dataclass
class _Job:
    work: Work
    done: Done
    label: str
    is_slow: bool = False
    waiting: str = ""  # why it has not had its turn
    stop: threading.Event = field(default_factory=threading.Event)
    follower: "_Job | None" = None


class Jobs:
    """At most one job of each name. Call the methods on the event loop, where `done` runs too.

    `work` is given an event that is set once its result is no longer wanted. Slow jobs take
    turns, and count towards the limit of their `visitor`.
    """

    def __init__(
        self,
        on_change: Callable[[], object],
        on_error: Callable[[str], object],
        visitor: str = "",
        on_finish: Callable[[], object] = lambda: None,
    ) -> None:
        self.loop, self.visitor = asyncio.get_running_loop(), visitor
        self._on_change, self._on_error, self._on_finish = on_change, on_error, on_finish
        self._running: dict[str, _Job] = {}

    @property
    def labels(self) -> dict[str, str]:
        """What each running job is doing, in the visitor's words; empty for a quiet job.

        A job's own thread may ask too.
        """
        return {name: job.label for name, job in self._running.copy().items()}

    @property
    def waiting(self) -> str:
        """Why a job has not begun, or nothing."""
        return next((job.waiting for job in self._running.values() if job.waiting), "")

    def start(
        self, name: str, work: Work, done: Done, label: str = "", *, is_slow: bool = False
    ) -> None:
        """Start in place of a running job of this name. A job with a label counts as slow."""
        if name in self._running:
            self._running[name].stop.set()
        self._launch(name, _Job(work, done, label, is_slow or bool(label)))

    def queue(self, name: str, work: Work, done: Done) -> None:
        """Start after the running job of this name. Of those that wait, only the last runs."""
        if name in self._running:
            self._running[name].follower = _Job(work, done, "")
        else:
            self.start(name, work, done)

    def cancel(self, *names: str) -> None:
        for name in names:
            if name in self._running:
                self._running.pop(name).stop.set()
        self._on_change()

    def cancel_all(self) -> None:
        self.cancel(*self._running)

    def _launch(self, name: str, job: _Job) -> None:
        self._running[name] = job
        threading.Thread(
            target=self._run, args=(name, job), name=f"dircomm-{name}", daemon=True
        ).start()
        self._on_change()

    def _run(self, name: str, job: _Job) -> None:
        tell = partial(setattr, job, "waiting")
        try:
            with turns.turn(self.visitor, job.stop, tell) if job.is_slow else nullcontext():
                outcome = partial(job.done, job.work(job.stop))
        except StoppedError:
            return
        except (InputError, OSError) as error:
            outcome = partial(self._on_error, str(error))
        except Exception as error:
            if not self.loop.is_running() or "cannot schedule new futures" in str(error):
                return  # Python is exiting, and has closed the thread pools under the job
            _log.exception("The job %r failed.", name)
            outcome = partial(self._on_error, f"Something went wrong: {error!r}")
        with suppress(RuntimeError):  # the server has shut down
            self.loop.call_soon_threadsafe(self._finish, name, job, outcome)

    def _finish(self, name: str, job: _Job, outcome: Callable[[], object]) -> None:
        if job.stop.is_set():
            return
        del self._running[name]
        if job.follower is not None:
            self._launch(name, job.follower)
        outcome()
        self._on_finish()
        self._on_change()
