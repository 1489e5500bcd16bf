"""A guided tour of the toy network, in a workspace of its own."""

from collections.abc import Callable
from typing import NamedTuple

import dircomm_core as dc
from dircomm_app.state.observed import Observed, Reaction
from dircomm_app.state.offer import Catalogue
from dircomm_app.state.work import Work
from dircomm_app.state.workspace import Workspace
from dircomm_core.model.network.lookup import find_labels


class Stop(NamedTuple):
    title: str
    text: str  # {phi}, {sources}, {terminals} and {edges} are those of the community on screen
    spot: str  # the id of the part of the page that it is about
    show: Callable[[Work], None]


def _overview(work: Work) -> None:
    work.select(None)


def _first_community(work: Work) -> None:
    work.select(0)


def _path_start(work: Work) -> None:
    work.change(tab="path")
    work.grower.go_to_step(0)


def _path_best(work: Work) -> None:
    work.change(tab="path")
    work.grower.go_to_step(0 if work.path is None else work.path.path.best_index)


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


class Tour(Observed):
    position = 0
    text = STOPS[0].text
    ready = False  # whether the toy is harvested, and its path grown

    def __init__(self, catalogue: Catalogue, theme: str, visitor: str) -> None:
        workspace = self.workspace = Workspace({"toy": catalogue["toy"]}, visitor)
        workspace.work.change(theme=theme)
        workspace.open(catalogue["toy"])
        self._preparing = Reaction(workspace.jobs.loop, self._prepare)
        self._preparing.run()

    def go_to(self, position: int) -> None:
        if self.ready:
            work, position = self.workspace.work, min(max(position, 0), len(STOPS) - 1)
            stop = STOPS[position]
            stop.show(work)
            self.workspace.spot = stop.spot
            step = work.view.path if work.is_on_path else None
            shown = work.community if step is None else step.candidate
            text = stop.text if shown is None else stop.text.format(**_facts(shown))
            self.position, self.text = position, text

    def _prepare(self) -> None:
        work, offer = self.workspace.work, self.workspace.offer
        if self.ready or work.activity.error or work.network is None or offer is None:
            return
        if not {"open", "harvest", "display", "grow"} & work.activity.busy.keys():
            if work.path is None:
                work.grower.grow(find_labels(work.network.labels, offer.hint).tolist(), "terminal")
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
