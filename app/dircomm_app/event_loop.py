"""Getting onto the server's event loop, where all of the app's state lives.

From 3.10 on, Bokeh builds pages and runs callbacks in worker threads.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from typing import Any, TypeVar

from bokeh.document import Document

Result = TypeVar("Result")
_POLL_SECONDS = 0.2


def on_loop(document: Document | None, function: Callable[[], Result]) -> Result:
    """Call `function` on the loop that serves this document, and wait for its result.

    The caller keeps the document's lock meanwhile, so the function may change Bokeh models.
    """
    loop = _loop_of(document)
    if loop is None or _is_current(loop):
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


def _loop_of(document: Document | None) -> asyncio.AbstractEventLoop | None:
    context: Any = None if document is None else document.session_context
    if context is None:
        return None
    loop = context.server_context.application_context.io_loop
    return getattr(loop, "asyncio_loop", loop)


def _is_current(loop: asyncio.AbstractEventLoop) -> bool:
    try:
        return asyncio.get_running_loop() is loop
    except RuntimeError:
        return False
