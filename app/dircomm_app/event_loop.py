"""The event loops on which explorers keep their state. Only its loop's thread may touch a state.

The server's pages use the server's loop. Explorers in notebooks and in other people's pages share
one of their own, so that they work while a cell runs, and where there is no loop at all.
"""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from contextvars import Context
from functools import cache
from typing import TypeVar

Result = TypeVar("Result")
Loop = asyncio.AbstractEventLoop
_POLL_SECONDS = 0.2
_starting = threading.Lock()


def own_loop() -> Loop:
    with _starting:
        return _started_loop()


def on_loop(loop: Loop, function: Callable[[], Result]) -> Result:
    """Call `function` on the loop, and wait for its result."""
    if is_current(loop):
        return function()
    outcome: Future[Result] = Future()

    def call() -> None:
        try:
            outcome.set_result(function())
        except Exception as error:
            outcome.set_exception(error)

    loop.call_soon_threadsafe(call)  # in this thread's context, which names the current document
    while wait([outcome], _POLL_SECONDS).not_done:
        if not loop.is_running():
            raise CancelledError("The server has stopped.")
    return outcome.result()


def soon(loop: Loop, function: Callable[[], object]) -> None:
    """Have the loop call `function`, from any thread, and apart from the current document."""
    if not loop.is_closed():
        loop.call_soon_threadsafe(function, context=Context())


def after_this_turn(loop: Loop, function: Callable[[], object]) -> None:
    """As `soon`, but not before this thread's own loop, if it has one, is free.

    While Panel handles a notebook's message, it can lose a change that another thread makes.
    """
    try:
        here = asyncio.get_running_loop()
    except RuntimeError:
        here = loop
    if here is loop:
        soon(loop, function)
    else:
        here.call_soon(soon, loop, function)


def is_current(loop: Loop) -> bool:
    try:
        return asyncio.get_running_loop() is loop
    except RuntimeError:
        return False


@cache
def _started_loop() -> Loop:
    loop, running = asyncio.new_event_loop(), threading.Event()
    loop.call_soon(running.set, context=Context())
    threading.Thread(target=loop.run_forever, name="explorers of dircomm", daemon=True).start()
    running.wait()
    return loop
