"""State that notes who reads it, so that no view has to list what it depends on."""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from dircomm_app.event_loop import Loop, soon

_running = threading.local()  # `reaction` is the one that this thread is in


class Observed:
    """Setting a public attribute calls each `Reaction` that has read it. Set them on one loop."""

    def _note_read(self, name: str) -> Any:
        reaction = getattr(_running, "reaction", None)
        if reaction is not None and name[0] != "_":
            self.__dict__.setdefault("_readers", {}).setdefault(name, WeakSet()).add(reaction)
        return object.__getattribute__(self, name)

    def _note_write(self, name: str, value: Any) -> None:
        old = self.__dict__.get(name, getattr(type(self), name, None))
        object.__setattr__(self, name, value)
        if not is_same(old, value):
            for reaction in self.__dict__.get("_readers", {}).pop(name, ()):
                reaction.invalidate()

    if not TYPE_CHECKING:  # or mypy would accept any attribute
        __getattribute__, __setattr__ = _note_read, _note_write


class Reaction:
    """Calls a function again, once for any number of changes, when something that it read changes.

    It lasts until `end`, or until nothing refers to it.
    """

    def __init__(self, loop: Loop, function: Callable[[], object]) -> None:
        self._loop, self._function, self._is_due = loop, function, False

    def run(self) -> None:
        outer, _running.reaction = getattr(_running, "reaction", None), self
        self._is_due = False
        try:
            self._function()
        finally:
            _running.reaction = outer

    def invalidate(self) -> None:
        if not self._is_due:
            self._is_due = True
            soon(self._loop, self.run)

    def end(self) -> None:
        self._function = lambda: None


def is_same(first: object, second: object) -> bool:
    """Only plain values are compared. Comparing communities or tables would be slow."""
    is_plain = type(first) is type(second) and isinstance(first, int | float | str | dict)
    return first is second or (is_plain and first == second)
