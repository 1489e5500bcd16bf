"""The grid that holds the views, and carries the theme to them."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple, cast

from panel.custom import Children
from panel.viewable import Viewable

from dircomm_app.event_loop import on_loop
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.frame.theme import theme_css


class Part(NamedTuple):
    """A view, and where it goes."""

    area: str  # brand, head, tools, side, bar, main, scatters or tabs
    name: str  # its element's id
    view: Viewable
    heading: str | None = None  # in the side bar, this starts a section


class Frame(View):
    views = Children()

    def __init__(self, workspace: Workspace, parts: Sequence[Part], **params: Any) -> None:
        self._places = [(each.area, each.name, each.heading) for each in parts]
        sheets = [theme_css(".explorer"), *params.pop("stylesheets", ())]
        super().__init__(
            workspace, views=[each.view for each in parts], stylesheets=sheets, **params
        )

    def end(self) -> None:
        """No view follows the workspace any longer."""
        for view in self.select(View):
            cast(View, view).follower.end()

    def _on_msg(self, *message: Any) -> None:
        """Private to Panel, which has no public way to choose the thread of a notebook's messages.

        It loses the changes that another thread makes while it handles one.
        """
        on_loop(self._workspace.jobs.loop, partial(super()._on_msg, *message))

    def describe(self) -> dict[str, Any]:
        workspace, work = self._workspace, self._work
        giving = work.player.is_giving
        is_harvest = work.view.panel == "matrix" and not work.is_on_path
        return {
            "places": self._places,
            "looks": {
                "theme": workspace.theme,
                "presenting": workspace.presenting,
                "telling": "" if work.current_scene is None else "talk" if giving else "replay",
                "spot": workspace.spot,
                "onPath": work.is_on_path,
                "windowed": work.span is not None,
                "view": work.shown_panel,
                "comparing": work.compared is not None and is_harvest,
            },
        }
