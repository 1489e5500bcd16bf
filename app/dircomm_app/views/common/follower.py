"""Keeping a view in step with a workspace."""

import sys
import weakref
from collections.abc import Callable
from functools import partial

import panel as pn

from dircomm_app.event_loop import Loop, after_this_turn, soon
from dircomm_app.state.observed import Reaction
from dircomm_app.state.workspace import Workspace
from dircomm_core.errors import InputError


class Follower:
    """Calls `refresh` on the workspace's loop whenever state that it has read changes.

    If it `waits`, it does so only once before `start`.
    """

    def __init__(self, workspace: Workspace, refresh: Callable[[], object], *, waits: bool) -> None:
        self._workspace, self._refresh = workspace, refresh
        self._is_paused, self._waits, self._ended = False, waits, False
        self.reaction = Reaction(workspace.jobs.loop, self._catch_up)
        self._endings: list[Callable[[], object]] = [self.reaction.end]
        self._early: list[Callable[[], object]] | None = None  # actions that wait for the page
        document = pn.state.curdoc
        if document is not None and document.session_context is not None:
            document.on_session_destroyed(lambda _: self.end())
            # Until then, Panel 1.9 loses what is sent. Weak, as some pages never load.
            self._early, loaded = [], weakref.WeakMethod(self._note_load)
            pn.state.onload(partial(_call_if_alive, workspace.jobs.loop, loaded))

    def start(self) -> None:
        """The browser has drawn the view."""
        self._is_paused = self._waits = False
        self.reaction.invalidate()

    def act(self, action: Callable[[], object]) -> None:
        """Do what the visitor asked for, from any thread. They see its error, if any."""

        def attempt() -> None:
            if self._early is not None:
                return self._early.append(attempt)
            try:
                if not self._ended:
                    action()
            except InputError as error:
                self._workspace.activity.fail(str(error))
                self.reaction.invalidate()  # a refused value is drawn back to the one in force

        after_this_turn(self._workspace.jobs.loop, attempt)

    def at_end(self, ending: Callable[[], object]) -> None:
        self._endings.append(ending)

    def end(self) -> None:
        """The page is gone. The workspace may live on."""
        self._ended = True
        soon(self._workspace.jobs.loop, self._let_go)

    def _note_load(self) -> None:
        early, self._early = self._early, None
        for action in early or ():
            action()

    def _catch_up(self) -> None:
        if not (self._ended or self._is_paused):
            self._is_paused = self._waits
            self._refresh()

    def _let_go(self) -> None:
        while self._endings:
            self._endings.pop()()


def in_notebook() -> bool:
    """There, a change travels in pieces, and Panel drops those that arrive before it has drawn.

    One change that is cut in two garbles all later ones, so nothing may be sent that early.
    """
    ipython = sys.modules.get("IPython")
    return ipython is not None and ipython.get_ipython() is not None


def _call_if_alive(loop: Loop, weak: Callable[[], Callable[[], object] | None]) -> None:
    if (method := weak()) is not None:
        soon(loop, method)
