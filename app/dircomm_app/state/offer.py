"""Something to open."""

import threading
from collections.abc import Callable
from functools import cache

import dircomm_core as dc

Opened = dc.Network | dc.Harvest


class Offer:
    """A network, or a saved harvest. It is read once, however many visitors open it.

    `hint` is a node worth growing from.
    """

    def __init__(
        self, title: str, read: Callable[[], Opened], description: str = "", hint: str = ""
    ) -> None:
        self.title, self.description, self.hint = title, description, hint
        self._read, self._lock = cache(read), threading.Lock()

    def network(self) -> Opened:
        with self._lock:
            return self._read()


Catalogue = dict[str, Offer]  # a new visitor sees the first
