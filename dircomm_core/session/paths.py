"""The paths that the explorer shows, and a step of one as a value that can be saved."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.method.path.growing import Path, grow
from dircomm_core.method.path.retracing import SLIDER_STOP_RATIO, retrace
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network, Role
from dircomm_core.session.following import successor

PATH_SETTINGS = ("penalty", "preset", "omega", "max_size")


class PathStep(NamedTuple):
    """A candidate, and its position in its path. The candidate knows how the path grew."""

    candidate: Community
    step: int

    def regrown(self) -> Path | None:
        """Its path, grown again. Raises `InputError` if nothing grows there any more."""
        origin = self.candidate.internal.origin
        if origin is None or origin.route is None:
            return None
        return retrace(self.candidate, origin.route)

    def step_in(self, path: Path) -> int:
        """The step with the same or the most similar members: another version's path may differ."""
        same = [step for step, each in enumerate(path) if each == self.candidate]
        if not same and (alike := successor(self.candidate, path)) is not None:
            same = [alike]
        return min(same or range(len(path)), key=lambda step: abs(step - self.step))

    def owner_in(self, result: Harvest) -> int | None:
        """The position of the community that was harvested from this path, if there is one."""
        origin = self.candidate.internal.origin
        for position, each in enumerate(result if origin else ()):
            other = each.internal.origin
            if origin and other and (other.seeds, other.after) == (origin.seeds, origin.after):
                return position
        return None


def path_from(
    network: Network,
    nodes: Sequence[int],
    role: Role,
    kept: Sequence[Community],
    settings: Mapping[str, Any],
) -> Path:
    """The path from node numbers. As in a harvest, what was kept elsewhere is out of the way."""
    labels = list(network.labels[list(nodes)])
    seeds = network.internal.roles_of(labels, role)
    after = [each for each in kept if not np.isin(seeds, each.internal.roles).any()]
    chosen = {name: settings[name] for name in PATH_SETTINGS if name in settings}
    return grow(network, labels, role, after=after, stop_ratio=SLIDER_STOP_RATIO, **chosen)


def path_to(community: Community, result: Harvest, settings: Mapping[str, Any]) -> tuple[Path, int]:
    """The path that gave a community of `result`, and the step to show first.

    A community without a path gets a new one from its leading terminal, with these settings.
    """
    if community.internal.origin is None:
        leading = community.internal.ranked("terminal")[0][:1].tolist()
        path = path_from(community.network, leading, "terminal", (), settings)
        return path, path.best_index
    path = retrace(community, result.internal.route)
    return path, path.index(community) if community in path else path.best_index
