"""Noticing that a page has gone. Bokeh says so only when it gets round to its session."""

import asyncio
import logging
import traceback
import weakref
from collections.abc import Callable

from bokeh.document import Document
from bokeh.server.connection import ServerConnection
from bokeh.server.session import ServerSession
from tornado.websocket import WebSocketClosedError

GRACE_SECONDS = 5.0  # long enough for a reload
_CHECK_SECONDS = 0.25
_BUILDING_SECONDS = 60  # the session is made only after its page, which may fail
_SESSION_GETTER = vars(ServerConnection)["session"].fget.__code__
_FAILED_WRITE = "Failed sending message as connection was closed"
_REPORTERS = (
    "asyncio",
    "bokeh.server.protocol_handler",
    "bokeh.server.views.ws",
    "panel.io.document",
    "tornado.application",
)


def _is_no_departure(record: logging.LogRecord) -> bool:
    """A page that closes with a message under way, in either direction, is no fault."""
    error = record.exc_info[1] if record.exc_info else None
    if isinstance(error, AssertionError):  # Bokeh asks the closed connection for its session
        frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
        return not frames or frames[-1].f_code is not _SESSION_GETTER
    return not isinstance(error, WebSocketClosedError) and record.msg != _FAILED_WRITE


for _name in _REPORTERS:
    logging.getLogger(_name).addFilter(_is_no_departure)


def on_leaving(document: Document, left: Callable[[], object]) -> None:
    """Call `left` once the page has been disconnected for a while, or never did connect."""
    loop, context = asyncio.get_running_loop(), weakref.ref(document.session_context)
    deadline = loop.time() + _BUILDING_SECONDS

    def check(was_there: bool) -> None:
        session = getattr(context(), "session", None)
        if session is None and context() is not None and loop.time() < deadline:
            loop.call_later(_CHECK_SECONDS, check, was_there)
        elif session is None or session.destroyed:
            left()
        elif session.connection_count or not was_there or _absence(session) < GRACE_SECONDS:
            loop.call_later(_CHECK_SECONDS, check, was_there or session.connection_count > 0)
        else:
            session.request_expiration()
            left()

    loop.call_later(_CHECK_SECONDS, check, False)


def _absence(session: ServerSession) -> float:
    return session.milliseconds_since_last_unsubscribe / 1000
