"""What all views share."""

import json
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import JSComponent

from dircomm_app.event_loop import on_loop
from dircomm_app.state.workspace import Workspace
from dircomm_core.errors import InputError

_FOLDER = Path(__file__).parent


def script(*names: str) -> str:
    """These views' JavaScript as one module, after the shared helpers."""
    return "\n".join((_FOLDER / f"{name}.js").read_text("utf-8") for name in ("base", *names))


def styles(*names: str) -> list[str]:
    return [(_FOLDER / f"{name}.css").read_text("utf-8") for name in ("base", *names)]


class View(JSComponent):
    """Sends `describe()` to the browser whenever a workspace parameter in `watches` changes.

    `send("name", {...})` in the browser calls `do_name(...)` here. The browser's `h` puts strings
    in text nodes, so a user's text never becomes markup.
    """

    content = param.String("null", doc="JSON")
    watches: ClassVar[tuple[str, ...]] = ()

    def __init__(self, workspace: Workspace, **params: Any) -> None:
        super().__init__(**{"sizing_mode": "stretch_width", "margin": 0, **params})
        self._workspace, self._document, self._stale = workspace, pn.state.curdoc, False
        watcher = workspace.param.watch(self.invalidate, list(self.watches))
        if self._document is not None:
            self._document.on_session_destroyed(lambda _: self._part(watcher))
        self.refresh()

    def describe(self) -> Any:
        raise NotImplementedError

    def refresh(self) -> None:
        """Runs with the document locked, so it may also change Bokeh models."""
        self.publish("content", self.describe())

    def publish(self, name: str, value: Any) -> None:
        """Send a JSON parameter. Only `refresh` may call this.

        It is set on the Bokeh model, whose changes arrive in order. Through Panel, a change can be
        dropped while the page connects, and the view would stay stale.
        """
        text = json.dumps(value, allow_nan=False)
        if not self._models:
            setattr(self, name, text)
        for model, _ in self._models.values():
            setattr(model.data, name, text)

    @property
    def _linked_properties(self) -> tuple[str, ...]:
        return ()  # the browser sends messages, and sets no parameter

    def invalidate(self, *_: object) -> None:
        """Refresh soon, and once for any number of changes."""
        if self._document is None:
            self.refresh()
        elif not self._stale:
            self._stale = True
            self._document.add_next_tick_callback(partial(View._catch_up, self))

    def detach(self, watcher: param.parameterized.Watcher) -> None:
        """The page is gone. The workspace may live on."""
        self._workspace.param.unwatch(watcher)

    def _part(self, watcher: param.parameterized.Watcher) -> None:
        self._stale = True  # at once, as the document takes no more callbacks
        self._workspace.jobs.loop.call_soon_threadsafe(self.detach, watcher)

    async def _catch_up(self) -> None:
        """Bokeh runs a coroutine on the event loop, and any other callback in a thread."""
        self._stale = False
        self.refresh()

    def _handle_msg(self, data: dict[str, Any]) -> None:
        on_loop(self._document, partial(self._act, data))

    def _act(self, data: dict[str, Any]) -> None:
        try:
            getattr(self, f"do_{data['action']}")(**json.loads(data["values"]))
        except InputError as error:
            self._workspace.fail(str(error))
