"""Growing again the path that gave a community."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from dircomm_core.errors import InputError
from dircomm_core.method.path.growing import Path, follow
from dircomm_core.model.community.model import Community, Route
from dircomm_core.settings import Settings

# Well past the first minimum, so that later ones show on the app's slider.
SLIDER_STOP_RATIO = 2.0


def retrace(community: Community, harvest_route: Route) -> Path:
    """The path of a community that has its own route, or else was grown on the harvest's."""
    origin = community.internal.origin
    if origin is None:
        raise InputError("This community was not grown along a path. Grow from one of its nodes.")
    seeds = np.array(origin.seeds, np.int32)
    if origin.route is None and community.kind == "kept":
        return _rediscover(community, harvest_route)
    return follow(community.network, seeds, origin.route or harvest_route, origin.after)


def _rediscover(community: Community, harvest_route: Route) -> Path:
    """Without a route, as in an older file: the likely path that passes through it."""
    assert community.internal.origin is not None
    seeds, after = (
        np.array(community.internal.origin.seeds, np.int32),
        community.internal.origin.after,
    )
    others = tuple(each for each in harvest_route.blocks if not np.isin(seeds, each).any())
    known = harvest_route.settings
    guesses = [
        Route(Settings(penalty, preset, omega=omega, stop_ratio=ratio), True, others)
        for penalty, preset, omega in dict.fromkeys(
            [(known.penalty, known.preset, known.omega), ("l0", None, 1), ("elastic-net", None, 1)]
        )
        for ratio in (SLIDER_STOP_RATIO, None)
    ]
    anchored = [replace(each, anchored=True) for each in guesses if each.settings.preset is None]
    for route in (*guesses, harvest_route, *anchored):
        with suppress(InputError):
            if community in (path := follow(community.network, seeds, route, after)):
                return path
    return follow(community.network, seeds, guesses[0], 0)
