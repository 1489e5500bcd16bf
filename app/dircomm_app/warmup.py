"""Compiling kernels in the order in which a first visitor needs them."""

import gc
import sys
import threading
import time
from functools import cache

from numba.core import event
from tornado.ioloop import IOLoop

import dircomm_core as dc
from dircomm_core.method import precompiling
from dircomm_core.pictures.geometry.matrix import matrix_layout
from dircomm_core.pictures.geometry.raster import picture_of

_GAP_SECONDS = 0.5  # between two kernels, the note should not blink
_can_draw = threading.Event()


class _Compiler(event.Listener):
    depth = 0
    ended = -_GAP_SECONDS

    def on_start(self, _: event.Event) -> None:
        self.depth += 1

    def on_end(self, _: event.Event) -> None:
        self.depth -= 1
        self.ended = time.monotonic()


_compiler = _Compiler()


def compiling() -> bool:
    here = _compiler.depth > 0 or time.monotonic() < _compiler.ended + _GAP_SECONDS
    return here or precompiling.running()


def start_after(seconds: float) -> None:
    """Start when the event loop is free, so that a page that is being built goes first."""
    _tune_for_serving()
    IOLoop.current().call_later(seconds, start)


@cache
def _tune_for_serving() -> None:
    # Compiling holds the GIL, and the server waits this long for it after each read or write.
    sys.setswitchinterval(0.001)
    gc.freeze()  # the modules stay for good, and walking them makes each collection slow


@cache
def start() -> None:
    event.register("numba:compile", _compiler)
    threading.Thread(target=_warm_up, name="dircomm-warm-up", daemon=True).start()


def wait_to_draw(stop: threading.Event) -> None:
    """numba compiles one kernel at a time, so other work waits here for its turn."""
    start()
    while not _can_draw.wait(0.05) and not stop.is_set():
        pass


def _warm_up() -> None:
    try:
        toy = dc.example("toy")
        layout = matrix_layout(
            toy, dc.Harvest(toy).internal.holding(dc.directional_components(toy))
        )
        picture_of(layout, layout.whole, (8, 8))
    except RuntimeError:
        pass  # Python is exiting. Any other cause comes back with the first picture.
    finally:
        _can_draw.set()
