"""Noticing that a page has gone. Bokeh says so only when it gets round to its session."""

import asyncio
import weakref
from collections.abc import Callable

from bokeh.document import Document

GRACE_SECONDS = 5.0  # long enough for a reload
_CHECK_SECONDS = 0.25


def on_leaving(document: Document, left: Callable[[], object]) -> None:
    """Call `left` once the page has been disconnected for a while, or never did connect."""
    loop, context = asyncio.get_running_loop(), weakref.ref(document.session_context)

    def check(last_seen: float | None) -> None:
        session = getattr(context(), "session", None)
        if session is None or session.destroyed:
            left()
        elif session.connection_count:
            loop.call_later(_CHECK_SECONDS, check, loop.time())
        elif last_seen is None or loop.time() < last_seen + GRACE_SECONDS:
            loop.call_later(_CHECK_SECONDS, check, last_seen)
        else:
            session.request_expiration()
            left()

    loop.call_later(_CHECK_SECONDS, check, None)
