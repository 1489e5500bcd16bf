"""The choice of network."""

from typing import Any

from dircomm_app.views.base import View, script, styles


class Networks(View):
    watches = ("offer",)
    _esm = script("networks")
    _stylesheets = styles("networks")

    def describe(self) -> list[dict[str, Any]]:
        workspace = self._workspace
        offers = dict(workspace.catalogue)
        if workspace.offer is not None and workspace.offer not in offers.values():
            offers["upload"] = workspace.offer
        return [
            {
                "key": key,
                "title": each.title,
                "about": each.description,
                "open": each is workspace.offer,
                "report": self._report() if each is workspace.offer else [],
            }
            for key, each in offers.items()
        ]

    def _report(self) -> list[str]:
        """How a file was read. An example has its description instead."""
        offer, network = self._workspace.offer, self._workspace.network
        return (
            [] if offer is None or network is None or offer.description else network.report.lines()
        )

    def do_open(self, key: str) -> None:
        if key in self._workspace.catalogue:
            self._workspace.open(self._workspace.catalogue[key])
