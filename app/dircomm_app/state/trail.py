"""Paths for the explorer, measured off the event loop so that the slider only looks up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_core.method.path.retracing import SLIDER_STOP_RATIO, retrace
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.path import PathLayout
from dircomm_core.pictures.geometry.steps import path_curve, path_title, step_summary

_PATH_SETTINGS = ("penalty", "preset", "omega", "max_size")


@dataclass(frozen=True, eq=False)
class Trail:
    """A path on screen. `start` is the step to show first."""

    path: dc.Path
    layout: PathLayout
    title: str
    start: int
    curve: dict[str, Any]
    steps: list[dict[str, Any]]
    points: pd.DataFrame  # for the scatters

    @classmethod
    def of(cls, path: dc.Path, start: int | None = None) -> "Trail":
        layout, step = PathLayout(path), path.best_index if start is None else start
        steps = [step_summary(layout, each) for each in range(len(path))]
        curve = path_curve(path)
        points = pd.DataFrame(steps, columns=["conductance", "commonality"], dtype=float)
        points["size"] = curve["sizes"]
        return cls(path, layout, path_title(path), step, curve, steps, points)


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
    trail = Trail.of(path, path.index(community) if community in path else None)
    if community.kind == "refined":
        return replace(trail, title=f"{trail.title}, before refinement")
    return trail
