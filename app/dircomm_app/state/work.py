"""The work on one network. Opening another makes a new `Work`, so nothing lingers."""

import threading
from functools import partial

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.state.activity import Activity
from dircomm_app.state.checker import Checker
from dircomm_app.state.displayer import Displayer
from dircomm_app.state.editor import Editor
from dircomm_app.state.grower import Grower
from dircomm_app.state.harvester import Harvester
from dircomm_app.state.level_browser import LevelBrowser
from dircomm_app.state.scene_editor import SceneEditor
from dircomm_app.state.talk_player import TalkPlayer
from dircomm_app.state.time_filter import TimeFilter
from dircomm_app.state.view_restorer import ViewRestorer
from dircomm_app.state.work_state import WorkState
from dircomm_core.analysis.describe import search, usable_attributes
from dircomm_core.session.edits import History
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import SavedWork


class Work(WorkState):
    """The state, with the helpers that change it. Each helper knows only those before it."""

    def __init__(self, activity: Activity, saved: SavedWork | None = None) -> None:
        super().__init__(activity)
        self._displayer = displayer = Displayer(self)
        self._time_filter = TimeFilter(self)
        self.grower = Grower(self)
        self.levels = LevelBrowser(self, displayer)
        self.player = TalkPlayer(self, displayer)
        self.checker = Checker(self, displayer, self.levels)
        self.harvester = Harvester(self, displayer, self.levels, self.player)
        self.editor = Editor(self, displayer, self.player)
        self.scene_editor = SceneEditor(self, self.editor)
        self.restorer = ViewRestorer(self, self.player)
        if saved is not None:
            self.network, self.found, self.meaning = saved.network, saved.found, saved.meaning
            self.history, self.settings = History(saved.edits), saved.settings
            self.restorer.saved = None if saved.view == ViewState() else saved.view

    def as_saved(self) -> SavedWork | None:
        """All of the work, whichever level is on screen. None before a network is open."""
        if self.network is None:
            return None
        view = self.restorer.saved
        if view is None and self.display is not None and self.replay_step is None:
            view = self.view.pinned_to(self.display.result)
        return SavedWork(self.network, self.found, self.edits, view, self.settings, self.meaning)

    def resume(self) -> None:
        """Start all that the screen needs, when the work is new or the visitor returns to it."""
        if self.network is None:
            return
        self.jobs.start("facts", partial(_study, self.network), self._offer_attributes)
        self._time_filter.find_periods()
        if self.found is None:
            return self.harvester.start()
        self._displayer.redisplay()
        self.levels.build()
        self.checker.follow_comparison()

    def after_job(self) -> None:
        """A job has ended, failed, or been stopped."""
        self.harvester.pass_on_news()
        self.checker.drop_failed_comparison()
        self.restorer.advance()

    def show_refined(self, refined: bool) -> None:
        self.player.end()
        self.change(refined=refined, depth=0)

    def _offer_attributes(self, usable: list[str]) -> None:
        if usable and self.network is not None:
            others = self.network.attributes.columns.drop(usable)
            shown = self.network.internal.name_column
            self.attributes = (*usable, *(each for each in others if each != shown))


def _study(network: dc.Network, stop: threading.Event) -> list[str]:
    """Work out what the network remembers, before a visitor waits for it. Gives its attributes."""
    warmup.wait_to_draw(stop)  # its kernel can wait for those of the first community
    _ = network.reciprocity
    search(network, "")
    return usable_attributes(network)
