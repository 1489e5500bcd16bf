"""The path explorer: who is in the candidate, the curve, the slider, and Keep."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.path.seeds import OfferedSeeds
from dircomm_core.pictures.geometry.steps import resemblance
from dircomm_core.session.display import Display
from dircomm_core.session.measured_path import MeasuredPath


class PathExplorer(View):
    sizing = "stretch_both"

    def __init__(self, workspace: Workspace) -> None:
        self._seeds = OfferedSeeds(workspace, self.invalidate)
        super().__init__(workspace)

    def describe(self) -> dict[str, Any]:
        work, measured = self._work, self._work.path
        if measured is None:
            return {
                "title": None,
                "selected": work.community is not None,
                "seeds": self._seeds.described(),
            }
        rival = self.in_background("rival", work.grower.pair_of, measured) or ()
        content = {
            "title": measured.title,
            "identity": id(measured),
            "step": work.step,
            "curve": measured.curve,
            "rival": next(
                (e.curve for e in rival if e is not measured and measured in rival), None
            ),
            "now": measured.steps[work.step],
            "isKept": measured.path[work.step] in work.edits.kept,
        }
        if work.display is not None:
            compared, likes = self.in_background(
                "likes", _resemblances, measured, work.display
            ) or (
                None,
                (),
            )
            if compared is measured:
                content["like"] = likes[work.step]
        return content

    def do_step(self, step: int) -> None:
        self._work.grower.go_to_step(int(step))

    def do_penalty(self, penalty: str, step: int | None = None) -> None:
        self._work.grower.use_penalty(penalty, step)

    def do_select(self, index: int | None) -> None:
        self._work.select(index, tab="path")

    def do_keep(self) -> None:
        self._work.editor.keep()

    def do_remove(self) -> None:
        self._work.editor.remove_kept(self._work.view.path and self._work.view.path.candidate)

    def do_open(self) -> None:
        self._work.grower.open_path()

    def do_seed(self, node: int) -> None:
        self._seeds.grow(node)


def _resemblances(
    measured: MeasuredPath, display: Display
) -> tuple[MeasuredPath, list[dict[str, Any] | None]]:
    return measured, [resemblance(display.result, candidate) for candidate in measured.path]
