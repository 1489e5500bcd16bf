"""Paths for the explorer, measured off the event loop so that the slider only looks up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_core.layout.path import PathLayout
from dircomm_core.network.model import Role
from dircomm_core.path.retracing import SLIDER_STOP_RATIO, retrace

_PATH_SETTINGS = ("penalty", "preset", "omega", "max_size")


@dataclass(frozen=True, eq=False)
class Trail:
    """A path on screen. `start` is the step to show first."""

    path: dc.Path
    table: pd.DataFrame
    layout: PathLayout
    title: str
    start: int
    omega: float

    @classmethod
    def of(cls, path: dc.Path, start: int | None = None) -> "Trail":
        network, seeds = path.network, np.array(path.internal.seeds)
        name = network.internal.display_names(seeds[:1] % network.node_count)[0]
        more = f" and {len(seeds) - 1:,} more" if len(seeds) > 1 else ""
        role = "terminal" if seeds[0] >= network.node_count else "source"
        step = path.best_index if start is None else start
        title = f"{name}{more} as {role}s" if more else f"{name} as a {role}"
        origin = path[0].internal.origin
        assert origin is not None and origin.route is not None
        omega = origin.route.settings.omega
        return cls(path, path.to_frame(), PathLayout(path), title, step, omega)


def trail_from(
    network: dc.Network,
    nodes: Sequence[int],
    role: Role,
    kept: Sequence[dc.Community],
    settings: Mapping[str, Any],
) -> Trail:
    """Grow from node numbers. As in a harvest, what was kept elsewhere is out of the way."""
    labels = list(network.labels[list(nodes)])
    seeds = network.internal.roles_of(labels, role)
    after = [each for each in kept if not np.isin(seeds, each.internal.roles).any()]
    chosen = {name: settings[name] for name in _PATH_SETTINGS if name in settings}
    path = dc.grow(network, labels, role, after=after, stop_ratio=SLIDER_STOP_RATIO, **chosen)
    return Trail.of(path)


def trail_to(community: dc.Community, found: dc.Harvest, settings: Mapping[str, Any]) -> Trail:
    """The path that gave a community, or else a new one from its leading terminal."""
    network, origin = community.network, community.internal.origin
    if origin is None:
        leading = community.internal.ranked("terminal")[0][:1].tolist()
        return trail_from(network, leading, "terminal", (), settings)
    path = retrace(community, found.internal.route)
    levels = [candidate.level for candidate in path]
    start = levels.index(origin.level) if origin.level in levels else None
    trail = Trail.of(path, path.index(community) if community in path else start)
    if community.kind == "refined":
        return replace(trail, title=f"{trail.title}, before refinement")
    return trail
