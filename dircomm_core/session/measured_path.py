"""A path with every step measured, so that a slider only has to look up."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from dircomm_core.method.path.growing import Path
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.path import PathLayout
from dircomm_core.pictures.geometry.steps import path_curve, path_title, step_summary
from dircomm_core.session.paths import PathStep


@dataclass(frozen=True, eq=False)
class MeasuredPath:
    """`start` is the step to show first."""

    path: Path
    layout: PathLayout
    title: str
    start: int
    curve: dict[str, Any]
    steps: list[dict[str, Any]]
    points: pd.DataFrame  # for the scatters

    @classmethod
    def of(cls, path: Path, start: int | None = None) -> "MeasuredPath":
        layout, step = PathLayout(path), path.best_index if start is None else start
        steps = [step_summary(layout, each) for each in range(len(path))]
        curve = path_curve(path)
        points = pd.DataFrame(steps, columns=["conductance", "commonality"], dtype=float)
        points["size"] = curve["sizes"]
        return cls(path, layout, path_title(path), step, curve, steps, points)

    def titled_for(self, result: Harvest) -> "MeasuredPath":
        """The path of a refined community does not end at it, so its title says why."""
        origin = self.path[0].internal.origin
        is_harvested = origin is not None and origin.route is not None and not origin.route.explored
        owner = self.at(0).owner_in(result) if is_harvested else None
        if owner is None or result[owner].kind != "refined":
            return self
        return replace(self, title=f"{self.title}, before refinement")

    def at(self, step: int) -> PathStep:
        """The step, or the nearest that the path has."""
        step = min(max(int(step), 0), len(self.path) - 1)
        return PathStep(self.path[step], step)
