"""What is running for one visitor, and what they should be told."""

from collections.abc import Callable

from dircomm_app import warmup
from dircomm_app.state.jobs import Jobs
from dircomm_app.state.observed import Observed

_PULSE_SECONDS = 0.1


class Activity(Observed):
    waiting = ""  # why a job has not had its turn
    compiling = False
    error = ""
    notice = ""  # such as what a link could not show

    def __init__(
        self, visitor: str, on_pulse: Callable[[], object], on_finish: Callable[[], object]
    ) -> None:
        """While jobs run, `on_pulse` is called ten times a second, and `on_finish` after each."""
        self.busy: dict[str, str] = {}  # the running jobs' labels, by name
        self.jobs = Jobs(self._note_jobs, self.fail, visitor, on_finish)
        self._on_pulse, self._pulsing = on_pulse, False

    def fail(self, message: str) -> None:
        self.error = message

    def _note_jobs(self) -> None:
        labels = self.busy = self.jobs.labels
        self.waiting = self.jobs.waiting
        if labels and not self._pulsing:
            self._pulsing = True
            self.jobs.loop.call_later(_PULSE_SECONDS, self._pulse)

    def _pulse(self) -> None:
        self._on_pulse()
        self._pulsing = False
        self.compiling = bool(self.busy) and warmup.compiling()
        self._note_jobs()
