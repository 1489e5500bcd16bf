"""A guided tour of the toy network, in a workspace of its own."""

from collections.abc import Callable
from typing import NamedTuple

import param

import dircomm_core as dc
from dircomm_app.state.offer import Catalogue
from dircomm_app.state.workspace import Workspace
from dircomm_core.model.network.lookup import find_labels


class Stop(NamedTuple):
    title: str
    text: str  # {phi}, {sources}, {terminals} and {edges} are those of the community on screen
    spot: str  # the id of the part of the page that it is about
    show: Callable[[Workspace], None]


def _overview(workspace: Workspace) -> None:
    workspace.work.select(None)


def _first_community(workspace: Workspace) -> None:
    workspace.work.select(0)


def _path_start(workspace: Workspace) -> None:
    workspace.work.tab = "path"
    workspace.work.growing.go_to_step(0)


def _path_best(workspace: Workspace) -> None:
    if workspace.work.trail is not None:
        workspace.work.tab = "path"
        workspace.work.growing.go_to_step(workspace.work.trail.path.best_index)


STOPS = (
    Stop(
        "Who eats whom",
        "Each row is an animal, and each column a food. A square is an edge: that row points at "
        "that column. Rows and columns are sorted so that communities show as blocks.",
        "matrix",
        _overview,
    ),
    Stop(
        "Sources and terminals",
        "A community has two sides. Its sources ({sources}) point at its terminals ({terminals}). "
        "A node can be both: the mouse eats here, and is eaten in the other block.",
        "tabs",
        _first_community,
    ),
    Stop(
        "Conductance φ: lower is tighter",
        "φ is the share of its members' linking that leaves a community. This one holds {edges} "
        "edges, and only the grey strays leave it, so φ is {phi}. Each point here is a community.",
        "scatters",
        _first_community,
    ),
    Stop(
        "A path starts at one node",
        "To find a community, start from a seed and let more members in at each step. With only "
        "{sources} and {terminals}, most edges leave: φ is {phi}.",
        "matrix",
        _path_start,
    ),
    Stop(
        "Keep it where the curve dips",
        "The block has grown, and φ has fallen to {phi}. A harvest keeps this community, takes its "
        "edges away, and starts from the next seed. Drag the slider to watch it again.",
        "tabs",
        _path_best,
    ),
)


class Tour(param.Parameterized):
    position = param.Integer(0, bounds=(0, len(STOPS) - 1))
    text = param.String(STOPS[0].text)
    ready = param.Boolean(False, doc="The toy is harvested, and its path grown.")

    def __init__(self, catalogue: Catalogue, theme: str, visitor: str) -> None:
        super().__init__()
        workspace = self.workspace = Workspace({"toy": catalogue["toy"]}, visitor)
        workspace.theme = theme
        workspace.listen(["busy"], lambda: workspace.jobs.loop.call_soon(self._prepare))
        workspace.open(catalogue["toy"])

    def go_to(self, position: int) -> None:
        if self.ready:
            workspace, position = self.workspace, min(max(position, 0), len(STOPS) - 1)
            stop = STOPS[position]
            stop.show(workspace)
            workspace.spot = stop.spot
            shown = (
                workspace.work.candidate
                if workspace.work.tab == "path"
                else workspace.work.community
            )
            text = stop.text if shown is None else stop.text.format(**_facts(shown))
            self.param.update(position=position, text=text)

    def _prepare(self) -> None:
        workspace, network, offer = (
            self.workspace,
            self.workspace.work.network,
            self.workspace.offer,
        )
        if self.ready or workspace.activity.error or network is None or offer is None:
            return
        if not {"open", "harvest", "display", "grow"} & workspace.activity.busy.keys():
            if workspace.work.trail is None:
                workspace.work.growing.grow(
                    find_labels(network.labels, offer.hint).tolist(), "terminal"
                )
            else:
                self.ready = True
                self.go_to(0)


def _facts(community: dc.Community) -> dict[str, object]:
    return {
        "phi": f"{community.conductance:.2f}",
        "sources": _listed(list(community.sources)),
        "terminals": _listed(list(community.terminals)),
        "edges": community.edges,
    }


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
