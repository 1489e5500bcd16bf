"""The data of the control of levels, and of going into a community."""

from typing import Any

import numpy as np

from dircomm_app.offline.contents import Contents
from dircomm_app.views.matrix.captions import level_choices
from dircomm_core.session.display import Display


def choices(contents: Contents) -> list[tuple[int, str, str]]:
    return [each for each in level_choices(contents.displays[0]) if each[0] in contents.levels]


def levels(contents: Contents) -> dict[int, dict[str, Any]]:
    shown = {level: contents.displays[place] for level, place in contents.levels.items()}
    return {
        level: {
            "display": contents.levels[level],
            "parents": display.parents,
            "openings": _openings(display, shown),
        }
        for level, display in shown.items()
    }


def _openings(display: Display, shown: dict[int, Display]) -> dict[int, dict[str, Any]]:
    """For each community whose parts the page holds, their number, level and window."""
    openings = {}
    for position in np.flatnonzero(display.part_counts).tolist():
        parts = display.parts_of(position, display.depth)
        if parts is not None and parts.depth in shown:
            openings[position] = {
                "count": len(parts.positions),
                "level": parts.depth,
                "window": shown[parts.depth].around(parts.positions),
            }
    return openings
