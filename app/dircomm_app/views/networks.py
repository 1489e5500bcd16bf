"""The choice of network."""

from typing import Any

from dircomm_app.views.base import View, script, styles
from dircomm_app.views.leaving import loss


class Networks(View):
    watches = ("offer", "outer", "kept", "names")
    _esm = script("leaving", "networks")
    _stylesheets = styles("dialog", "leaving", "networks")

    def describe(self) -> list[dict[str, Any]]:
        workspace = self._workspace
        return [
            {
                "key": key,
                "title": each.title,
                "about": each.description,
                "open": each is workspace.offer,
                "loss": loss(workspace),
                "report": self._report() if each is workspace.offer else [],
            }
            for key, each in workspace.catalogue.items()
        ]

    def _report(self) -> list[str]:
        """How a file was read. An example has its description instead."""
        workspace = self._workspace
        network = workspace.outer[0]["network"] if workspace.outer else workspace.network
        is_example = workspace.offer is None or workspace.offer.description
        return [] if network is None or is_example else network.report.lines()

    def do_open(self, key: str) -> None:
        if key in self._workspace.catalogue:
            self._workspace.open(self._workspace.catalogue[key])
