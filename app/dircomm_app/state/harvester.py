"""Running a harvest, and showing it while it grows."""

import threading

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.state.displayer import Displayer
from dircomm_app.state.level_browser import LevelBrowser
from dircomm_app.state.talk_player import TalkPlayer
from dircomm_app.state.work_state import WorkState
from dircomm_core.method import precompiling
from dircomm_core.settings import settings_from

# While a harvest streams in, each picture takes time from it, and more on a larger network.
_PAUSE_SECONDS, _EDGES_A_SECOND = 0.5, 4e6
# A picture of no community would hold up that of the first, so it is drawn only if none comes.
_FIRST_FIND_SECONDS = 1.0
_SLOW_EDGES = 1_000_000


class Harvester:
    def __init__(
        self, work: WorkState, displayer: Displayer, levels: LevelBrowser, player: TalkPlayer
    ) -> None:
        self._work, self._jobs = work, work.jobs
        self._displayer, self._levels, self._player = displayer, levels, player
        self._reports: list[dc.Progress] = []  # the harvest thread's latest, or none
        self._pictured, self._next_picture = 0, 0.0
        self._blank_due: float | None = None

    @property
    def is_running(self) -> bool:
        return "harvest" in self._jobs.labels

    def start(self) -> None:
        work = self._work
        self._start_afresh()
        network, kept, settings = work.network, work.edits.kept, work.settings
        if network is None:
            return
        reports = self._reports = []

        def run(stop: threading.Event) -> dc.Harvest:
            def report(progress: dc.Progress) -> None:
                reports[:] = [progress]
                if progress.stage == "refining":
                    warmup.wait_to_draw(stop)
                    precompiling.wait_for("refining", stop)

            precompiling.wait_for("harvesting", stop)
            return dc.harvest(network, keep=kept, progress=report, stop=stop, **settings)

        work.activity.error = ""
        self._jobs.start("harvest", run, self._show, "Harvesting")
        now = self._jobs.loop.time()
        # A large network's first picture would take as long as a harvest that nobody could watch.
        wait = _FIRST_FIND_SECONDS * (network.edge_count > _SLOW_EDGES)
        self._pictured, self._next_picture = 0, now + wait
        self._blank_due = now + _FIRST_FIND_SECONDS
        self._jobs.cancel("assess", "chance", "levels")
        work.update(
            {"refined": True, "depth": 0, "zoom": None},
            progress=dc.Progress("harvesting", 0, ()),
            found=dc.Harvest(network, (), settings_from(settings)),
        )

    def stop(self) -> None:
        """Keep what was found."""
        if self.is_running:
            self._jobs.cancel("harvest")
            self._show_so_far(stopped=True)

    def clear(self) -> None:
        """Drop the automatic harvest, to build one by hand."""
        if self._work.network is not None:
            self._jobs.cancel("harvest")
            self._start_afresh()
            self._show(dc.Harvest(self._work.network))

    def pass_on_news(self) -> None:
        work, now = self._work, self._jobs.loop.time()
        if not self.is_running:
            work.progress = None
        elif self._reports and work.found is not None:
            progress = work.progress = self._reports[0]
            if len(progress.found) > self._pictured and now >= self._next_picture:
                self._pictured = len(progress.found)
                edges = work.found.network.edge_count
                self._next_picture = now + _PAUSE_SECONDS + edges / _EDGES_A_SECOND
                self._show_so_far()
        if self._blank_due is not None and (now >= self._blank_due or not self.is_running):
            self._blank_due = None
            self._displayer.redisplay()

    def _start_afresh(self) -> None:
        """The kept communities were judged against shuffles of a harvest that is now gone."""
        self._player.end()
        self._work.is_harvested_again = self._work.found is not None
        self._work.history = self._work.history.with_marks(
            lambda each: each.internal.copy_with(stability=None, above_chance=None)
        )

    def _show(self, found: dc.Harvest) -> None:
        work, self._blank_due = self._work, None
        self._jobs.cancel("assess", "chance")
        work.update({"depth": 0}, found=found, progress=work.progress if self.is_running else None)
        self._displayer.redisplay()
        self._levels.build()

    def _show_so_far(self, *, stopped: bool = False) -> None:
        if (found := self._work.found) is not None:
            communities = tuple(self._reports[0].found) if self._reports else ()
            if not stopped:  # the many small components can wait for the last picture
                communities = tuple(each for each in communities if each.kind != "component")
            so_far = dc.Harvest(found.network, communities, found.settings, stopped=stopped)
            self._show(so_far.internal.within_limits() if stopped else so_far)
