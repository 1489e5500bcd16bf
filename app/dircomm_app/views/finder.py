"""Find a node by name, and grow a path from it."""

from typing import Any

import numpy as np

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.base import View, script, styles
from dircomm_core.insight import search
from dircomm_core.network.model import Network, Role

_MOST_MATCHES = 8


class Finder(View):
    watches = ("network", "node")
    _esm = script("finder")
    _stylesheets = styles("finder")

    def __init__(self, workspace: Workspace) -> None:
        self._answer: tuple[Network | None, str, list[dict[str, Any]]] = (None, "", [])
        super().__init__(workspace)

    def describe(self) -> dict[str, Any]:
        network, node, offer = self._workspace.network, self._workspace.node, self._workspace.offer
        searched, query, matches = self._answer
        return {
            "ready": network is not None,
            "hint": "" if offer is None else offer.hint,
            "query": query if searched is network else None,
            "matches": matches if searched is network else [],
            "node": None if network is None or node is None else _described(network, [node])[0],
        }

    def do_search(self, query: str) -> None:
        network = self._workspace.network

        def show(matches: list[dict[str, Any]]) -> None:
            self._answer = network, query, matches
            self.invalidate()

        if network is not None:
            self._workspace.jobs.queue(
                "search",
                lambda _: _described(network, search(network, query, _MOST_MATCHES).tolist()),
                show,
            )

    def do_choose(self, node: int) -> None:
        self._workspace.choose(node)

    def do_grow(self, role: Role) -> None:
        if self._workspace.node is not None:
            self._workspace.grow([self._workspace.node], role)


def _described(network: Network, nodes: list[int]) -> list[dict[str, Any]]:
    offsets, count = network._graph.offsets, network.node_count
    return [
        {
            "node": node,
            "name": name,
            "sent": int(offsets[node + 1] - offsets[node]),
            "received": int(offsets[count + node + 1] - offsets[count + node]),
        }
        for node, name in zip(nodes, network._display_names(np.array(nodes, int)), strict=True)
    ]
