import asyncio
import gc
from unittest.mock import AsyncMock, Mock

from bokeh.protocol import Protocol
from bokeh.server.connection import ServerConnection
from bokeh.server.protocol_handler import ProtocolHandler
from bokeh.server.views.ws import WSHandler
from panel.io.document import logger as panel_log
from tornado.log import app_log
from tornado.websocket import WebSocketClosedError

import dircomm_app.shell.departure  # noqa: F401


def test_a_write_to_a_closed_page_is_not_logged_but_other_failures_are(caplog):
    async def fail(error):
        raise error

    async def forget():
        for error in (WebSocketClosedError, ZeroDivisionError):
            asyncio.ensure_future(fail(error))  # noqa: RUF006
        await asyncio.sleep(0)

    asyncio.run(forget())
    gc.collect()
    assert [record.exc_info[0] for record in caplog.records] == [ZeroDivisionError]


def test_bokehs_reports_of_a_closed_page_are_not_logged_but_other_failures_are(caplog):
    connection = ServerConnection(Protocol(), Mock(), Mock(), Mock())
    connection.detach_session()
    patch = Protocol().assemble('{"msgid": "1", "msgtype": "PATCH-DOC"}', "{}", "{}")
    asyncio.run(ProtocolHandler().handle(patch, connection))
    closed = Mock(send=AsyncMock(side_effect=WebSocketClosedError))
    asyncio.run(WSHandler.send_message(Mock(), closed))
    panel_log.warning("Failed sending message as connection was closed")
    try:
        WSHandler.on_close(Mock(connection=connection))
    except AssertionError:
        app_log.exception("Uncaught exception")
    assert not caplog.records

    faulty = Mock(**{"session._handle_patch.side_effect": AssertionError("ours")})
    asyncio.run(ProtocolHandler().handle(patch, faulty))
    panel_log.warning("Failed sending message due to following error: ours")
    assert ["ours" in record.getMessage() for record in caplog.records] == [True, True]
