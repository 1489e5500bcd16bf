"""What the views with a script of their own share."""

import inspect
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

import param
from bokeh.model import Model
from panel.custom import JSComponent

from dircomm_app.panel_fixes import clean_up_children
from dircomm_app.state.work import Work
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.assets import import_map, stylesheet
from dircomm_app.views.common.background_result import BackgroundResult
from dircomm_app.views.common.follower import Follower, in_notebook
from dircomm_core.session.view_state import checked_choices


class View(JSComponent):
    """Shows `describe()` with the script and the styles that are named like its module.

    It is described again whenever state that it has read changes.
    `send("name", {...})` in the script calls `do_name(...)` here. The script's `h` puts strings in
    text nodes, so a user's text never becomes markup.
    """

    content = param.Dict(
        {}, doc="`describe()` and its version, together so that they arrive whole."
    )
    shared_styles: ClassVar[tuple[str, ...]] = ()  # from this folder
    sizing: ClassVar[str | None] = "stretch_width"

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        script = Path(inspect.getfile(cls)).with_suffix(".js")
        if script.exists():
            # With `_send_msg`, these are the members that Panel documents for subclasses.
            cls._esm, cls._importmap = script, {"imports": import_map(script)}
            shared = [
                Path(__file__).parent / f"{each}.css" for each in ("base", *cls.shared_styles)
            ]
            sheets = [*shared, script.with_suffix(".css")]
            cls._stylesheets = [stylesheet(each) for each in sheets if each.exists()]

    def __init__(self, workspace: Workspace, **params: Any) -> None:
        super().__init__(**{"sizing_mode": self.sizing, "margin": 0, **params})
        self._workspace = workspace
        self._background: dict[str, BackgroundResult] = {}
        # What is sent before the page is drawn can be lost, and only `content` is resent.
        self.can_add_plots = False
        self.follower = Follower(workspace, self.refresh, waits=in_notebook())
        self.on_msg(lambda event: self.follower.act(partial(self._obey, event.data)))
        self.follower.reaction.run()

    @property
    def _work(self) -> Work:
        return self._workspace.work

    def describe(self) -> Any:
        raise NotImplementedError

    def refresh(self) -> None:
        _ = self._work  # opening another ends every job, so each view must ask for its own again
        described = self.describe()
        if not self.content or described != self.content["described"]:
            self._publish(described)

    def invalidate(self, *_: object) -> None:
        self.follower.reaction.invalidate()

    def in_background(self, part: str, function: Callable[..., Any], *arguments: Any) -> Any:
        """`function(*arguments)` for a part of the view, as `BackgroundResult.to` gives it."""
        if part not in self._background:
            self._background[part] = BackgroundResult(self._workspace.jobs, self.invalidate)
        return self._background[part].to(function, *arguments)

    def do_select(self, index: int | None) -> None:
        self._work.select(index)

    def do_choose(self, node: int | None) -> None:
        self._work.choose(node)

    def do_change(self, **choices: Any) -> None:
        """Set fields of `ViewState` that hold plain values. None is a field's default."""
        self._work.change(**checked_choices(choices))

    def do_ready(self, version: int) -> None:
        """Panel can drop a change that it sends while the page connects."""
        if version != self.content["version"]:
            self._publish(self.content["described"])
        if not self.can_add_plots:
            self.can_add_plots = True
            self.follower.start()

    def tell(self, message: dict[str, Any]) -> None:
        """For the script's `model.on("msg:custom")`."""
        self._send_msg(message)

    def _cleanup(self, root: Model | None = None) -> None:
        clean_up_children(self, root)
        super()._cleanup(root)

    def _publish(self, described: Any) -> None:
        self.content = {"version": self.content.get("version", 0) + 1, "described": described}

    def _obey(self, message: dict[str, Any]) -> None:
        getattr(self, f"do_{message['action']}")(**json.loads(message["values"]))
