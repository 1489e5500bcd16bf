import asyncio
import gc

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
