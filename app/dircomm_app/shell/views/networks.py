"""The choice of network."""

from typing import Any

from dircomm_app.views.common.view import View


class Networks(View):
    shared_styles = ("dialog", "unsaved_work")

    def describe(self) -> list[dict[str, Any]]:
        workspace = self._workspace
        return [
            {
                "key": key,
                "title": each.title,
                "about": each.description,
                "open": each is workspace.offer,
                "loss": workspace.loss(),
                "report": self._report() if each is workspace.offer else [],
            }
            for key, each in workspace.catalogue.items()
        ]

    def _report(self) -> list[str]:
        """How a file was read. An example has its description instead."""
        workspace = self._workspace
        network = (*workspace.outer, workspace.work)[0].network
        is_example = workspace.offer is None or workspace.offer.description
        return [] if network is None or is_example else network.report.lines()

    def do_open(self, key: str) -> None:
        if key in self._workspace.catalogue:
            self._workspace.open(self._workspace.catalogue[key])
