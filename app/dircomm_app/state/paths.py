"""Paths for the explorer, measured off the event loop so that the slider only looks up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_core.layout.path import PathLayout
from dircomm_core.network.model import Role

_PATH_SETTINGS = ("penalty", "preset", "omega", "max_size")
_STOP_RATIO = 2.0  # well past the first minimum, so that later ones show


@dataclass(frozen=True, eq=False)
class Trail:
    """A path on screen. `start` is the step to show first."""

    path: dc.Path
    table: pd.DataFrame
    layout: PathLayout
    title: str
    start: int

    @classmethod
    def of(cls, path: dc.Path, start: int | None = None) -> "Trail":
        network, seeds = path.network, np.array(path._seeds)
        name = network._display_names(seeds[:1] % network.node_count)[0]
        more = f" and {len(seeds) - 1:,} more" if len(seeds) > 1 else ""
        role = "terminal" if seeds[0] >= network.node_count else "source"
        step = path.best_index if start is None else start
        return cls(path, path.to_frame(), PathLayout(path), f"{name}{more} as a {role}", step)


def trail_from(
    network: dc.Network,
    nodes: Sequence[int],
    role: Role,
    kept: Sequence[dc.Community],
    settings: Mapping[str, Any],
) -> Trail:
    """Grow from node numbers. As in a harvest, what was kept elsewhere is out of the way."""
    labels = list(network.labels[list(nodes)])
    seeds = network._roles_of(labels, role)
    after = [each for each in kept if not np.isin(seeds, each._roles).any()]
    chosen = {name: settings[name] for name in _PATH_SETTINGS if name in settings}
    return Trail.of(dc.grow(network, labels, role, after=after, stop_ratio=_STOP_RATIO, **chosen))


def trail_to(community: dc.Community, found: dc.Harvest, settings: Mapping[str, Any]) -> Trail:
    """The path that gave a community, or else a new one from its seeds or leading terminal."""
    network, origin = community.network, community._origin
    if origin is not None and community.kind != "kept":
        path = dc.path_of(found, found.index(community))
        return Trail.of(path, path.index(community) if community in path else None)
    if origin is None:
        return trail_from(
            network, community._ranked("terminal")[0][:1].tolist(), "terminal", (), settings
        )
    role: Role = "terminal" if origin.seeds[0] >= network.node_count else "source"
    nodes = [seed % network.node_count for seed in origin.seeds]
    kept = [each for each in found if each.kind == "kept"]
    path = trail_from(network, nodes, role, kept, settings).path
    return Trail.of(path, path.index(community) if community in path else None)
