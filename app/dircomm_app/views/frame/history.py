"""Undo and Redo, for all that the user has made."""

from typing import Any

from dircomm_app.views.common.view import View


class HistoryButtons(View):
    shared_styles = ("tools",)

    def describe(self) -> dict[str, Any]:
        history = self._work.history
        return {
            "undo": history.done[-1].words if history.done else "",
            "redo": history.undone[-1].words if history.undone else "",
        }

    def do_undo(self) -> None:
        if done := self._work.history.done:
            self._work.editor.undo()
            self.tell({"words": f"Undone: {done[-1].words}"})

    def do_redo(self) -> None:
        if undone := self._work.history.undone:
            self._work.editor.redo()
            self.tell({"words": f"Redone: {undone[-1].words}"})
