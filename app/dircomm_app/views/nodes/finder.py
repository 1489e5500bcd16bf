"""Find a node or a community, or many nodes from a pasted list, and grow a path from nodes."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.breakdowns import node_summaries
from dircomm_app.views.common.view import View
from dircomm_app.views.nodes.searching import found
from dircomm_app.views.path.seeds import OfferedSeeds
from dircomm_core.analysis.describe import resolve
from dircomm_core.compiled import Array
from dircomm_core.model.network.model import Network, Role
from dircomm_core.session.display import Display

_MOST_MISSES, _LONGEST_MISS = 200, 80


class Finder(View):
    def __init__(self, workspace: Workspace) -> None:
        self._query: str | None = None
        self._list: tuple[str, int] | None = None  # the text, and the browser's count of edits
        self._listed: list[int] = []
        self._seeds = OfferedSeeds(workspace, self.invalidate)
        super().__init__(workspace)

    def describe(self) -> dict[str, Any]:
        network, node = self._work.network, self._work.view.node
        content: dict[str, Any] = {
            "ready": network is not None,
            "grows": True,
            "hint": self._workspace.hint,
        }
        self._listed, content["seeds"] = [], self._seeds.described()
        if network is None:
            return content
        if node is not None:
            content["node"] = node_summaries(network, [node])[0]
        if self._query is not None:
            display = self._work.display
            searched = self.in_background("matches", _search, network, display, self._query)
            if searched is not None and searched[0] is network:
                # Positions in an earlier display would select the wrong communities.
                content |= searched[2] | ({} if searched[1] is display else {"communities": []})
        if self._list is not None:
            answer = self.in_background("resolved", _resolve, network, *self._list)
            if answer is not None and answer[0] is network:
                _, self._listed, content["list"] = answer
        return content

    def do_search(self, query: str | None) -> None:
        self._query = query
        self.invalidate()

    def do_grow(self, role: Role) -> None:
        if self._work.view.node is not None:
            self._work.grower.grow([self._work.view.node], role)

    def do_seed(self, node: int) -> None:
        self._seeds.grow(node)

    def do_list(self, text: str, edit: int) -> None:
        self._list = text, edit
        self.invalidate()

    def do_grow_list(self, role: Role) -> None:
        if self._listed:
            self._work.grower.grow(self._listed, role)


def _search(
    network: Network, display: Display | None, query: str
) -> tuple[Network, Display | None, dict[str, Any]]:
    return network, display, found(network, display, query)


def _resolve(network: Network, text: str, edit: int) -> tuple[Network, list[int], dict[str, Any]]:
    nodes, misses = resolve(network, text)
    report = {
        "edit": edit,
        "found": len(nodes),
        "missed": len(misses),
        "misses": [miss[:_LONGEST_MISS] for miss in misses[:_MOST_MISSES]],
        "source": _with_edges(network, nodes),
        "terminal": _with_edges(network, nodes + network.node_count),
    }
    return network, nodes.tolist(), report


def _with_edges(network: Network, roles: Array) -> int:
    return int((network.internal.graph.degrees[roles] > 0).sum())
