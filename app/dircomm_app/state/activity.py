"""What is running for one visitor, and what went wrong."""

from collections.abc import Callable

import param
from param import Parameter

from dircomm_app import warmup
from dircomm_app.state.jobs import Jobs

_PULSE_SECONDS = 0.1


class Activity(param.Parameterized):
    busy: Parameter[dict[str, str]] = param.Dict({}, doc="The running jobs' labels, by name.")
    waiting = param.String("", doc="Why a job has not had its turn.")
    compiling = param.Boolean(False)
    error = param.String("")

    def __init__(self, visitor: str, on_pulse: Callable[[], object]) -> None:
        """While jobs run, `on_pulse` is called ten times a second to pass on their news."""
        super().__init__()
        self.jobs = Jobs(self._note_jobs, self.fail, visitor)
        self._on_pulse, self._pulsing = on_pulse, False

    def fail(self, message: str) -> None:
        self.error = message

    def _note_jobs(self) -> None:
        self.param.update(busy=self.jobs.labels, waiting=self.jobs.waiting)
        if self.busy and not self._pulsing:
            self._pulsing = True
            self.jobs.loop.call_later(_PULSE_SECONDS, self._pulse)

    def _pulse(self) -> None:
        self._on_pulse()
        self._pulsing = False
        self.compiling = bool(self.busy) and warmup.compiling()
        self._note_jobs()
