"""From settings to the plan of a path: the paper's under a preset, and else the continuation."""

import math
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.path.candidates import Candidates, Parameters
from dircomm_core.method.path.continuation.pace import Pace, adapted, derived_sparsities
from dircomm_core.method.path.continuation.walk import walk_sparsities
from dircomm_core.method.path.paper.extraction import extract_community
from dircomm_core.model.community.taken import Taken
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph
from dircomm_core.settings import Settings, with_preset

STOP_BELOW = 0.9  # a minimum above this is hardly better than a random set, which scores 1


class Plan(NamedTuple):
    """All that decides a path, besides the network and the seeds."""

    parameters: Parameters
    pace: Pace | None  # None for the paper's Algorithm 2

    def trace(
        self, graph: RoleGraph, taken: Taken, seeds: Array, halt: Array, scratch: Scratch
    ) -> Candidates:
        """The path from seeds of one role. Its best candidate has the lowest score."""
        if self.pace is None:
            return extract_community(graph, taken, seeds, self.parameters, halt, scratch)
        return walk_sparsities(graph, taken, seeds, self.parameters, self.pace, halt, scratch)

    def without_opening(self) -> "Plan":
        """The same, but iterating from the first level on."""
        return self._replace(pace=self.pace and self.pace._replace(opening_share=0.0))


def plan_for(network: Network, settings: Settings, pace: Pace) -> Plan:
    """What the settings leave open comes from their preset, or else from the pace."""
    settings = with_preset(settings, network.node_count)
    elastic = settings.penalty == "elastic-net"
    if settings.levels is None:
        sparsities = derived_sparsities(network.edge_count, elastic, pace.growth, settings.omega)
    else:
        sparsities = np.array(settings.levels, dtype=np.float64)
    if sparsities.ndim == 1:
        sparsities = np.column_stack(
            [sparsities, terminal_sparsity(sparsities, settings.omega, elastic)]
        )
    parameters = Parameters(
        sparsities=np.ascontiguousarray(sparsities),
        elastic=elastic,
        stop_ratio=settings.stop_ratio or pace.default_stop_ratio,
        stop_below=settings.stop_below or STOP_BELOW,
        omega=settings.omega,
        max_size=float(settings.max_size or math.inf),
    )
    return Plan(parameters, adapted(pace, settings) if settings.preset is None else None)


def terminal_sparsity(sparsity: Any, omega: float, elastic: bool) -> Any:
    """ηω, or the β whose odds are ω times those of α; for one level or an array of them."""
    scaled = omega * sparsity
    return scaled / (1 - sparsity + scaled) if elastic else scaled
