"""What the views made of Panel's widgets share."""

from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import panel as pn
from panel.viewable import Viewable, Viewer

from dircomm_app.event_loop import is_current
from dircomm_app.state.work import Work
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.assets import stylesheet
from dircomm_app.views.common.follower import Follower

Widget = TypeVar("Widget", bound=Viewable)


class Form(Viewer):
    """`describe()` gives the values of its parameters, from which `__panel__` makes widgets."""

    watches: ClassVar[tuple[str, ...]] = ()  # see `Workspace.listen`

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._refreshing = workspace, False
        super().__init__(**self.describe())
        # Panel can drop a change that it sends before the page is drawn.
        self.follower = Follower(workspace, self.watches, self._refresh, waits=True)

    @property
    def _work(self) -> Work:
        return self._workspace.work

    def describe(self) -> dict[str, Any]:
        raise NotImplementedError

    def _refresh(self) -> None:
        self._refreshing = True
        try:
            self.param.update(self.describe())
        finally:
            self._refreshing = False

    def _button(self, action: Callable[[], object], **params: Any) -> pn.widgets.Button:
        return styled(pn.widgets.Button, on_click=lambda _: self.follower.act(action), **params)

    def _input(
        self, kind: type[Widget], value: Any, action: Callable[[Any], object], **params: Any
    ) -> Widget:
        """A widget that shows `value`, and calls `action` with what the visitor enters."""
        widget = styled(kind, value=value.rx.value, **params)

        def entered(event: Any) -> None:
            if not (self._refreshing and is_current(self._workspace.jobs.loop)):
                self.follower.act(lambda: action(event.new))

        widget.param.watch(entered, "value")
        # On every refresh, so that a refused value is drawn back to the one in force.
        self.param.watch(
            lambda *_: widget.param.update(value=value.rx.value),
            [name for name in self.param if name != "name"],
            onlychanged=False,
            precedence=1,
        )
        return widget


def styled(kind: type[Widget], *objects: Any, **params: Any) -> Widget:
    sheets = [stylesheet(Path(__file__).with_suffix(".css"))]
    return kind(
        *objects, **{"sizing_mode": "stretch_width", "margin": 0, "stylesheets": sheets, **params}
    )


def paragraph(text: Any, kind: str) -> pn.pane.HTML:
    """The text of a parameter, which is hidden while it is empty."""
    words = text.rx.pipe(escape)
    return styled(pn.pane.HTML, words, visible=text.rx.bool(), css_classes=["small", kind])
