"""From settings to the rule that a path follows."""

import math
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.network.model import Network
from dircomm_core.path.trace import Rule
from dircomm_core.settings import Settings, with_preset


class Pace(NamedTuple):
    """How closely a path is followed, where the settings leave it open. See `Rule`."""

    growth: float  # the factor by which candidates grow from one level to the next
    stop_ratio: float
    least_volume: float = 0.0
    stall: float = 0.0
    overshoot: float = math.inf
    shows_opening: bool = False
    keeps_growing: bool = False


# A harvest only has to land near each minimum; someone at the slider wants to see every step.
HARVEST_PACE = Pace(growth=2.0, stop_ratio=1.1, stall=0.03, overshoot=8.0)
EXPLORE_PACE = Pace(1.25, 1.25, least_volume=20_000.0, shows_opening=True, keeps_growing=True)
_FIRST_ITERATIONS, _ITERATIONS = 2, 1  # derived levels lie close enough for one warm iteration
_STOP_BELOW = 0.9
_OPENING_SHARE = {"l0": 0.45, "elastic-net": 0.95}  # soft thresholding lets in a long, thin tail
_TOLERANCE = 1e-7
_CONVERGED_ITERATIONS = 100


def rule_for(network: Network, settings: Settings, pace: Pace) -> Rule:
    settings = with_preset(settings, network.node_count)
    elastic = settings.penalty == "elastic-net"
    derived = settings.levels is None
    if derived:
        levels = _derived_levels(network.edge_count, elastic, pace.growth, settings.omega)
    else:
        levels = np.array(settings.levels, dtype=np.float64)
    if levels.ndim == 1:
        levels = np.column_stack([levels, terminal_level(levels, settings.omega, elastic)])
    return Rule(
        levels=np.ascontiguousarray(levels),
        elastic=elastic,
        first_iterations=_FIRST_ITERATIONS if derived else _CONVERGED_ITERATIONS,
        iterations=_ITERATIONS if derived else _CONVERGED_ITERATIONS,
        tolerance=_TOLERANCE,
        opening_share=_OPENING_SHARE[settings.penalty] if derived else 0.0,
        shows_opening=pace.shows_opening,
        keeps_growing=(pace.keeps_growing or elastic) and derived,
        corrected=settings.preset is None,
        stop_ratio=settings.stop_ratio or pace.stop_ratio,
        stop_below=settings.stop_below or _STOP_BELOW,
        least_volume=pace.least_volume if settings.stop_ratio is None else 0.0,
        stall=pace.stall if derived and settings.stop_ratio is None else 0.0,
        overshoot=pace.overshoot if settings.stop_ratio is None else math.inf,
        omega=settings.omega,
        max_size=float(settings.max_size or math.inf),
        total_volume=2.0 * network.edge_count,
    )


def terminal_level(level: Any, omega: float, elastic: bool) -> Any:
    """ηω, or the β whose odds are ω times those of α; for one level or an array of them."""
    scaled = omega * level
    return scaled / (1 - level + scaled) if elastic else scaled


def _derived_levels(edges: int, elastic: bool, growth: float, omega: float) -> Array:
    """Levels whose candidates have volumes from a few edges to beyond the whole network.

    A role of degree d joins a candidate of volume V at about η = d / V, or at α / (1 − α) = √(d/V).
    """
    largest = 32 * edges / min(omega, 1) ** (1 + elastic)
    volumes = 4 * growth ** np.arange(math.ceil(math.log(largest / 4, growth)) + 1)
    return 1 / (1 + np.sqrt(volumes) / 2) if elastic else 1 / volumes
