"""A talk as the list of its clicks, so that going back is only a lower position."""

from collections.abc import Sequence
from typing import NamedTuple

from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.replay import ReplayStep, replay_steps
from dircomm_core.session.scene import Scene

_MOST_STEPS = 500  # of one scene, whatever a file says


class Click(NamedTuple):
    """What one click of a talk shows."""

    scene: int = 0  # the position of its scene
    part: int = 0  # its own position among the clicks of that scene
    parts: int = 1
    replay: ReplayStep | None = None

    @property
    def remaining(self) -> int:
        """How many clicks of its scene follow."""
        return self.parts - 1 - self.part


def clicks_of(scenes: Sequence[Scene], result: Harvest) -> list[Click]:
    """A path or the replay has a click for each of its steps, and any other scene has one."""
    clicks = []
    for place, scene in enumerate(scenes):
        steps: Sequence[ReplayStep | None] = [None] * min(len(scene.steps) or 1, _MOST_STEPS)
        if scene.replay:
            steps = replay_steps(result, scene.singly)
        clicks += [Click(place, part, len(steps), step) for part, step in enumerate(steps)]
    return clicks
