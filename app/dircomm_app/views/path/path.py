"""The path explorer: who is in the candidate, the curve, the slider, and Keep."""

from typing import Any

from dircomm_app.state.display import Display
from dircomm_app.state.measured_path import MeasuredPath
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.background_result import BackgroundResult
from dircomm_app.views.common.view import View
from dircomm_app.views.path.seeds import OfferedSeeds
from dircomm_core.pictures.geometry.steps import resemblance


class PathExplorer(View):
    def __init__(self, workspace: Workspace) -> None:
        self._rival = BackgroundResult(workspace.jobs, self.invalidate)
        self._likes = BackgroundResult(workspace.jobs, self.invalidate)
        self._seeds = OfferedSeeds(workspace, self.invalidate)
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any]:
        work, trail = self._work, self._work.path
        if trail is None:
            return {
                "title": None,
                "selected": work.community is not None,
                "seeds": self._seeds.described(),
            }
        rival = self._rival.to(work.grower.pair_of, trail) or ()
        content = {
            "title": trail.title,
            "identity": id(trail),
            "step": work.step,
            "curve": trail.curve,
            "rival": next((e.curve for e in rival if e is not trail and trail in rival), None),
            "now": trail.steps[work.step],
            "isKept": trail.path[work.step] in work.edits.kept,
        }
        if work.display is not None:
            compared, likes = self._likes.to(_resemblances, trail, work.display) or (None, ())
            if compared is trail:
                content["like"] = likes[work.step]
        return content

    def do_step(self, step: int) -> None:
        self._work.grower.go_to_step(int(step))

    def do_penalty(self, penalty: str, step: int | None = None) -> None:
        self._work.grower.use_penalty(penalty, step)

    def do_select(self, index: int) -> None:
        self._work.select(int(index), tab="path")

    def do_keep(self) -> None:
        self._work.editor.keep()

    def do_remove(self) -> None:
        self._work.editor.remove_kept(self._work.view.path and self._work.view.path.candidate)

    def do_open(self) -> None:
        self._work.grower.open_path()

    def do_seed(self, node: int) -> None:
        self._seeds.grow(node)


def _resemblances(
    trail: MeasuredPath, display: Display
) -> tuple[MeasuredPath, list[dict[str, Any] | None]]:
    return trail, [resemblance(display.result, candidate) for candidate in trail.path]
