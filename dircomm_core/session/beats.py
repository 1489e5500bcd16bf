"""A talk as the list of its clicks, so that going back is only a lower position."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.replay import Stage, stages
from dircomm_core.session.scene import Scene

_MOST_STEPS = 500  # of one scene, whatever a file says


class Beat(NamedTuple):
    """What one click shows."""

    scene: int  # the position of its scene
    part: int  # its own position among the beats of that scene
    parts: int
    step: int | None = None  # of the scene's path: see `Scene.step_in`
    stage: Stage | None = None  # of the replay


def beats(scenes: Sequence[Scene], result: Harvest) -> list[Beat]:
    """A path has a beat for each step, the replay for each stage, and any other scene one."""
    return [beat for place, scene in enumerate(scenes) for beat in _beats(place, scene, result)]


def _beats(place: int, scene: Scene, result: Harvest) -> Iterator[Beat]:
    if scene.replay:
        told = stages(result, scene.singly)
        return (Beat(place, part, len(told), stage=stage) for part, stage in enumerate(told))
    if scene.candidate is None:
        return iter([Beat(place, 0, 1)])
    first = scene.step if scene.first_step is None else min(scene.first_step, scene.step)
    steps = range(first, scene.step + 1)[-_MOST_STEPS:]
    return (Beat(place, part, len(steps), step) for part, step in enumerate(steps))
