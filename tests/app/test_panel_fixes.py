"""The race in Panel 1.9's writer, in a fixed order. A browser meets it only by chance."""

import asyncio
from types import SimpleNamespace

import panel as pn
import pytest
from bokeh.document import Document
from panel.io import document as panel_document

import dircomm_core as dc


class Connection:
    _socket = None
    protocol = SimpleNamespace(create=lambda _, events: events[0])


@pytest.mark.skipif(not pn.__version__.startswith("1.9."), reason="it drives Panel 1.9's writer")
def test_a_message_queued_as_a_write_ends_is_sent(monkeypatch):
    dc.explore(dc.harvest(dc.example("toy"))).stop()
    document, connections, sent = Document(), [Connection()], []

    async def race():
        written = asyncio.Future()
        writers = {type(None): lambda _, msg: sent.append(msg) or [written]}
        monkeypatch.setattr(panel_document, "extra_socket_handlers", writers)
        panel_document.schedule_write_events(document, connections, ["first"])
        await asyncio.sleep(0)
        written.set_result(None)
        panel_document.schedule_write_events(document, connections, ["second"])
        await asyncio.gather(*asyncio.all_tasks() - {asyncio.current_task()})

    asyncio.run(race())
    assert sent == ["first", "second"]
