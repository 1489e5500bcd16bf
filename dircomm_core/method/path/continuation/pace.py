"""The levels that are derived from a network, and how closely a path follows them."""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.path.paper.svd import MOST_ITERATIONS
from dircomm_core.settings import Settings

# Soft thresholding lets in a long, thin tail of neighbours, so the elastic net waits for more.
_OPENING_SHARE = {"l0": 0.45, "elastic-net": 0.95}


class Pace(NamedTuple):
    """What the continuation adds to the paper's `Parameters`."""

    growth: float  # the factor by which candidates grow from one derived level to the next
    default_stop_ratio: float
    first_iterations: int = 2  # from the seeds
    iterations: int = 1  # from the level before; derived levels lie close enough for one
    opening_share: float = 0.0  # of the seeds' neighbours, before which nothing is iterated
    shows_opening: bool = False
    keeps_growing: bool = False  # pass over levels at which the candidate would shrink
    least_volume: float = 0.0  # no early stop before a candidate has this volume
    stall: float = 0.0  # end when a good candidate's volume changes by less than this share
    overshoot: float = math.inf  # end at this multiple of the best candidate's volume
    most_taken: float = 1.0  # give up, with no scores, when more of a large best one is taken


# A harvest only has to land near each minimum.
HARVEST_PACE = Pace(growth=2.0, default_stop_ratio=1.1, stall=0.03, overshoot=8.0)
# For saved routes that were explored without an anchor, which must retrace as they were grown.
EXPLORE_PACE = Pace(1.25, 1.25, shows_opening=True, keeps_growing=True, least_volume=20_000.0)


def adapted(pace: Pace, settings: Settings) -> Pace:
    """The pace for this penalty. The user's own levels or early stop turn its shortcuts off."""
    if settings.stop_ratio is not None:
        pace = pace._replace(least_volume=0.0, stall=0.0, overshoot=math.inf)
    if settings.levels is not None:
        pace = pace._replace(first_iterations=MOST_ITERATIONS, iterations=MOST_ITERATIONS)
        return pace._replace(keeps_growing=False, stall=0.0)
    return pace._replace(
        opening_share=_OPENING_SHARE[settings.penalty],
        keeps_growing=pace.keeps_growing or settings.penalty == "elastic-net",
    )


def derived_sparsities(edges: int, elastic: bool, growth: float, omega: float) -> Array:
    """Levels whose candidates have volumes from a few edges to beyond the whole network.

    A role of degree d joins a candidate of volume V at about η = d / V, or at α / (1 − α) = √(d/V).
    """
    largest = 32 * edges / min(omega, 1) ** (1 + elastic)
    volumes = 4 * growth ** np.arange(math.ceil(math.log(largest / 4, growth)) + 1)
    return 1 / (1 + np.sqrt(volumes) / 2) if elastic else 1 / volumes
