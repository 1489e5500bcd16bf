"""Going to the view of a link or of saved work, once the harvest and its levels are there."""

from dataclasses import replace

from dircomm_app.state.observed import Observed
from dircomm_app.state.talk_player import TalkPlayer
from dircomm_app.state.work_state import WorkState
from dircomm_core.session.codecs import Fields
from dircomm_core.session.display import Sources
from dircomm_core.session.links import level_from_link, view_from_link
from dircomm_core.session.view_state import ViewState

_FIRST = {"open", "harvest", "levels", "display", "dates", "link", "scene"}


class ViewRestorer(Observed):
    saved: ViewState | None = None  # the view that the work was saved with, until it is on screen
    link: Fields | None = None  # the same for a link, which comes after it
    has_opened_on_a_view = False  # so that the plain view, too, has to be asked for

    def __init__(self, work: WorkState, player: TalkPlayer) -> None:
        self._work, self._player = work, player
        self._is_under_way = False

    def advance(self) -> None:
        """Call it after each job."""
        work, sources = self._work, self._work.sources
        if self.saved is None and self.link is None:
            return
        if sources is None or work.display is None or _FIRST & work.jobs.labels.keys():
            return
        if self._is_under_way:
            self._is_under_way = False
            self.link, self.saved = self.link if self.saved else None, None
            return self.advance()
        self._is_under_way = True
        if work.replay_step is None:
            self._player.cache.remember(sources, work.display, work.view.refined)
        if self.saved is not None:
            self.has_opened_on_a_view = True
            self._player.show_view(self.saved)
        elif (fields := self.link) is not None:
            work.jobs.start("link", lambda _: self._read(fields, sources), self._show)

    def _read(self, fields: Fields, sources: Sources) -> tuple[ViewState, list[str]]:
        display = self._player.cache.display(sources, *level_from_link(fields, sources.found))
        return view_from_link(fields, display.result)

    def _show(self, read: tuple[ViewState, list[str]]) -> None:
        view, missing = read
        view = replace(view, theme=ViewState.theme)
        if self._work.periods is None:
            panel = "matrix" if view.panel == "timeline" else view.panel
            view = replace(view, time_window=None, panel=panel)
        if missing:
            self._work.activity.notice = missing[0]
        # Needlessly shown, the plain view would undo what the visitor has clicked meanwhile.
        if view != ViewState() or self.has_opened_on_a_view:
            self._player.show_view(view)
