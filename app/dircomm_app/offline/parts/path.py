"""The data of the path explorer: an item for each path."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_core.pictures.geometry.steps import resemblance


def path(contents: Contents) -> list[dict[str, Any]]:
    return [
        {
            "title": measured.title,
            "curve": measured.curve,
            "steps": measured.steps,
            "start": measured.start,
            "rival": contents.rivals.get(place),
            "likes": [
                [resemblance(display.result, candidate) for candidate in measured.path]
                for display in contents.displays
            ],
        }
        for place, measured in enumerate(contents.paths)
    ]
