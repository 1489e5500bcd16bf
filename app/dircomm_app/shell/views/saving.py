"""Whether the work is safe on the server's disk, and the visitor's recent work."""

from collections.abc import Callable
from typing import Any

from dircomm_app.shell.visit import Visit
from dircomm_app.shell.work_store import WorkStore
from dircomm_app.views.common.view import View


class Saving(View):
    """`delete` removes the work of an owner and a token."""

    shared_styles = ("tools",)

    def __init__(self, visit: Visit, delete: Callable[[str, str], object]) -> None:
        self._visit, self._delete, self._turn = visit, delete, 0
        super().__init__(visit.shown)

    def describe(self) -> dict[str, Any]:
        visit, autosave = self._visit, self._visit.autosave
        content = {"state": "off", "loss": visit.workspace.loss(), "recent": []}
        if autosave is None or visit.store is None:
            return content
        state = "saving" if autosave.is_behind else "saved" if autosave.is_started else "idle"
        recent = self.in_background(
            "recent", _recent, visit.store, visit.owner, visit.token, self._turn
        )
        return content | {
            "state": "failed" if autosave.problem else state,
            "problem": autosave.problem,
            "recent": recent or [],
            "offers": not (visit.touched or visit.workspace.activity.notice),
        }

    def do_look(self) -> None:
        self._turn += 1
        self.invalidate()

    def do_delete(self, token: str) -> None:
        self._delete(self._visit.owner, token)
        self.do_look()


def _recent(store: WorkStore, owner: str, open_token: str, _: int) -> list[dict[str, Any]]:
    others = (each for each in store.recent(owner) if each["token"] != open_token)
    return [
        {name: each.get(name) for name in ("token", "title", "made", "time")} for each in others
    ]
