"""Changing what the user has made. Every change is a step of the one history."""

from dataclasses import replace

import dircomm_core as dc
from dircomm_app.state.displayer import Displayer
from dircomm_app.state.talk_player import TalkPlayer
from dircomm_app.state.work_state import WorkState
from dircomm_core.session.edits import Edits, History


class Editor:
    def __init__(self, work: WorkState, displayer: Displayer, player: TalkPlayer) -> None:
        self._work, self._displayer, self._player = work, displayer, player

    def change(self, words: str, edits: Edits) -> None:
        """`words` complete "Undo: …"."""
        self._adopt(self._work.history.after(words, edits))

    def undo(self) -> None:
        self._adopt(self._work.history.undo())

    def redo(self) -> None:
        self._adopt(self._work.history.redo())

    def keep(self) -> None:
        """Add the candidate at the slider to the harvest."""
        edits, step = self._work.edits, self._work.view.path
        if step is not None and step.candidate not in edits.kept:
            kept = self._displayer.wanted = step.candidate.internal.copy_with(kind="kept")
            self.change("keep a community", replace(edits, kept=(*edits.kept, kept)))

    def remove_kept(self, community: dc.Community | None) -> None:
        edits = self._work.edits
        if community in edits.kept:
            others = tuple(each for each in edits.kept if each != community)
            self.change("remove a kept community", replace(edits, kept=others))

    def rename(self, index: int, name: str) -> None:
        """Name a community on the display. An empty name restores the automatic one."""
        display, given = self._work.display, name.strip() or None
        if display is not None and 0 <= index < len(display.result):
            community = display.result[index]
            edits = self._work.edits.naming(community, given)
            if given != community.internal.given_name or "display" in self._work.jobs.labels:
                self.change(f"rename community {index + 1}", edits)

    def _adopt(self, history: History) -> None:
        work, old, new = self._work, self._work.edits, history.edits
        work.history = history
        if new.kept != old.kept and work.replay_step is not None:  # a replay has no kept ones
            self._player.end()
        if work.view.community in old.kept and work.view.community not in new.kept:
            tab = "communities" if work.view.tab == "selected" else work.view.tab
            work.change(community=None, tab=tab)
        if new.kept is not old.kept or new.names is not old.names:
            self._displayer.redisplay()
