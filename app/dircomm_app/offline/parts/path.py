"""The data of the path explorer: an item for each path."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_core.pictures.geometry.steps import resemblance


def path(contents: Contents) -> list[dict[str, Any]]:
    return [
        {
            "title": trail.title,
            "curve": trail.curve,
            "steps": trail.steps,
            "start": trail.start,
            "rival": contents.rivals.get(place),
            "likes": [
                [resemblance(display.result, candidate) for candidate in trail.path]
                for display in contents.displays
            ],
        }
        for place, trail in enumerate(contents.paths)
    ]
