"""The explorer: a network or a harvest goes in. It knows no address, cookie or template."""

import logging
import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple, Self

import panel as pn
import param
from panel.viewable import Viewer
from param import Parameter

import dircomm_core as dc
from dircomm_app.event_loop import is_current, on_loop, own_loop, soon
from dircomm_app.panel_fixes import send_stranded_messages
from dircomm_app.state.observed import Reaction, is_same
from dircomm_app.state.offer import Offer, Opened
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.frame.frame import Frame, Part
from dircomm_app.views.frame.parts import embedded_parts, main_parts
from dircomm_core.pictures.geometry.palette import THEMES, checked_theme
from dircomm_core.session.work import with_scenes

_POLL_SECONDS = 0.01
_QUICK_JOBS = {"open", "display", "grow", "scene"}
_STEERING = {"harvest", "selection", "path", "step", "theme"}
_log = logging.getLogger(__name__)


class _OnScreen(NamedTuple):
    """A parameter's value that comes from the screen, and so need not be carried there."""

    value: Any


class Explorer(Viewer):
    """The live explorer, which `dc.explore` makes. Its parameters follow and steer the screen."""

    harvest: Parameter[dc.Harvest | None] = Parameter(
        doc="The communities on screen, with what was kept and named by hand, and the scenes."
    )
    selection: Parameter[int | None] = Parameter(
        doc="The index in `harvest` of the selected community. It can be set to a community too."
    )
    path: Parameter[dc.Path | None] = Parameter(doc="The path in the Path tab.")
    step = param.Integer(0, doc="The index in `path` at which the slider stands.")
    theme: Parameter[str] = param.Selector(objects=list(THEMES), doc="Light or dark.")

    def __init__(
        self,
        workspace: Workspace,
        parts: Callable[[Workspace], Sequence[Part]] = embedded_parts,
        **layout: Any,
    ) -> None:
        """Call it on the workspace's loop. `parts` gives the views beside the main ones."""
        super().__init__()
        send_stranded_messages()
        self._workspace, self._parts, self._layout = workspace, parts, layout
        self._shown: tuple[object, Any, dc.Harvest | None] = None, None, None
        self._mirror = Reaction(workspace.jobs.loop, self._show_state)
        self._mirror.run()
        self.let_go = self._mirror.end

    def __setattr__(self, name: str, value: Any) -> None:
        """A value goes to the screen and comes back, so watchers never see one that is refused."""
        if isinstance(value, _OnScreen):
            super().__setattr__(name, value.value)
        elif name in _STEERING and not is_same(value, getattr(self, name)):
            self._call(partial(getattr(self, f"_set_{name}"), value))
            _wait_for(self._workspace, _QUICK_JOBS)
            self._call(self._mirror.run)
        else:
            super().__setattr__(name, value)

    @classmethod
    def of(cls, opened: Opened, theme: str, **layout: Any) -> "Explorer":
        """One with a workspace of its own. A network is harvested in the background."""

        def open_workspace() -> Workspace:
            workspace = Workspace({}, f"explorer {uuid.uuid4()}")
            workspace.work.change(theme=theme)
            workspace.open(_offer(opened))
            return workspace

        workspace = on_loop(own_loop(), open_workspace)
        if pn.state.curdoc is not None and pn.state.curdoc.session_context is not None:
            pn.state.on_session_destroyed(lambda _: soon(own_loop(), workspace.close))
        _wait_for(workspace, _QUICK_JOBS)
        return on_loop(own_loop(), lambda: cls(workspace, sizing_mode="stretch_width", **layout))

    @property
    def community(self) -> dc.Community | None:
        """The selected community."""
        return self._call(lambda: self._workspace.work.community)

    def wait(self) -> Self:
        """Until a running harvest has ended, and is on screen."""
        _wait_for(self._workspace, {"harvest", "levels", *_QUICK_JOBS})
        return self

    def stop(self) -> None:
        """End all slow work. A harvest keeps what it has found."""
        self._call(self._workspace.stop)
        self._call(partial(self._workspace.jobs.cancel, "chance"))  # it starts unasked

    def show(  # type: ignore[override]
        self, title: str = "dircomm", *, open: bool = True, **options: Any
    ) -> Any:
        """Serve it with the options of `pn.serve`. Each page gets views of its own."""
        return pn.serve(self, title=title, show=open, **options)

    def __panel__(self) -> Frame:
        def frame() -> Frame:
            parts = [*self._parts(self._workspace), *main_parts(self._workspace)]
            return Frame(self._workspace, parts, **self._layout)

        return self._call(frame)

    def _call(self, function: Callable[[], Any]) -> Any:
        return on_loop(self._workspace.jobs.loop, function)

    def _state(self) -> dict[str, Any]:
        work = self._workspace.work
        return {
            "harvest": self._harvest(),
            "selection": work.selected,
            "path": None if work.path is None else work.path.path,
            "step": work.step,
            "theme": self._workspace.theme,
        }

    def _harvest(self) -> dc.Harvest | None:
        """With its scenes, and the same object until it changes."""
        work, (source, scenes, shown) = self._workspace.work, self._shown
        if work.display is None:
            return None
        result = work.display.entire or work.display.result
        if result is not source or work.edits.scenes is not scenes:
            depth = work.display.depth  # its scenes count their levels from the one on screen
            scenes = [
                replace(e, view=replace(e.view, depth=e.view.depth - depth))
                for e in work.edits.scenes
            ]
            shown = with_scenes(result, scenes) if scenes else result
            self._shown = result, work.edits.scenes, shown
        return shown

    def _show_state(self) -> None:
        changed = {
            name: _OnScreen(value)
            for name, value in self._state().items()
            if not is_same(value, getattr(self, name))
        }
        try:
            self.param.update(changed)
        except Exception:  # it must not keep the views from following
            _log.exception("A function that watches the explorer failed.")

    def _set_harvest(self, harvest: object) -> None:
        if not isinstance(harvest, dc.Harvest):
            raise dc.InputError(f"harvest takes the result of a harvest, not {_kind(harvest)}.")
        self._workspace.open(_offer(harvest))

    def _set_selection(self, chosen: Any) -> None:
        work = self._workspace.work
        result = () if work.display is None else work.display.result
        if isinstance(chosen, dc.Community):
            if chosen not in result:
                raise dc.InputError("That community is not in the harvest on screen.")
            chosen = result.index(chosen)
        work.select(None if chosen is None else _index(chosen, len(result), "selection"))

    def _set_path(self, path: object) -> None:
        work = self._workspace.work
        if path is not None and not isinstance(path, dc.Path):
            raise dc.InputError(f"path takes the result of grow, or None; not {_kind(path)}.")
        if path is not None and path.network is not work.network:
            raise dc.InputError("Grow the path in the network on screen: explorer.harvest.network.")
        work.grower.show(path)

    def _set_step(self, step: int) -> None:
        work = self._workspace.work
        work.grower.go_to_step(_index(step, len(work.path.path) if work.path else 0, "step"))

    def _set_theme(self, theme: object) -> None:
        self._workspace.work.change(theme=checked_theme(theme))


def _wait_for(workspace: Workspace, jobs: set[str]) -> None:
    loop = workspace.jobs.loop
    if not is_current(loop):  # there, waiting would hold up what it waits for
        while on_loop(loop, lambda: jobs & workspace.jobs.labels.keys()):
            time.sleep(_POLL_SECONDS)


def _offer(opened: Opened) -> Offer:
    network = opened.network if isinstance(opened, dc.Harvest) else opened
    return Offer(network.name, lambda: opened)


def _index(value: Any, count: int, name: str) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not -count <= int(value) < count
    ):
        raise dc.InputError(f"{name} must be an index below {count:,}, not {value!r}.")
    return int(value) % count


def _kind(value: object) -> str:
    return "None" if value is None else f"a {type(value).__name__}"
