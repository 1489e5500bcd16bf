"""What a view must work out before it can show it."""

from collections.abc import Callable
from typing import Any

from dircomm_app.state.jobs import Jobs


class BackgroundResult:
    """The result of one call at a time, worked out off the event loop."""

    def __init__(self, jobs: Jobs, on_ready: Callable[[], object]) -> None:
        self._jobs, self._on_ready, self._job = jobs, on_ready, f"answer {id(self)}"
        self._asked: tuple[Any, ...] = ()
        self._answered: tuple[Any, ...] = ()
        self._value: Any = None

    def to(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """`function(*arguments)`. Meanwhile its last result, so that nothing blinks, or None."""
        call = (function, *arguments)

        def take(value: Any) -> None:
            self._answered, self._value = call, value
            self._on_ready()

        under_way = call == self._asked and self._job in self._jobs.labels
        if call != self._answered and not under_way:
            self._asked = call
            self._jobs.queue(self._job, lambda _: function(*arguments), take)
        return self._value if self._answered[:1] == call[:1] else None
