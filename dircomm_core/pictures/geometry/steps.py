"""A path and each of its steps as plain data, which the app's scripts draw."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from dircomm_core.analysis.describe.connections import best_match
from dircomm_core.analysis.describe.works import node_titles
from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.method.path.growing import Path, follow
from dircomm_core.method.path.planning import terminal_sparsity
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.wording import shortened
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.geometry.path import JOINED, LEFT, PathAxis, PathLayout

_LISTED, _LANDMARKS, _LONGEST_NAME = 12, 24, 200
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def path_title(path: Path) -> str:
    """Such as "python3 as a terminal"."""
    network, seeds = path.network, np.array(path.internal.seeds)
    name = network.internal.display_names(seeds[:1] % network.node_count)[0]
    role = "terminal" if seeds[0] >= network.node_count else "source"
    if len(seeds) == 1:
        return f"{name} as a {role}"
    return f"{name} and {len(seeds) - 1:,} more as {role}s"


def rival_path(path: Path) -> Path | None:
    """The path from the same seeds under the other penalty, if one grows."""
    origin = path[0].internal.origin
    assert origin is not None and origin.route is not None
    other = "elastic-net" if path.penalty == "l0" else "l0"
    settings = replace(origin.route.settings, penalty=other, levels=None)
    seeds, route = np.array(origin.seeds, np.int32), replace(origin.route, settings=settings)
    try:
        return follow(path.network, seeds, route, origin.after)
    except InputError:
        return None


def path_curve(path: Path) -> dict[str, Any]:
    """The size and the score of each step, and the steps that are marked."""
    return {
        "penalty": path.penalty,
        "measure": path.internal.score_name,
        "sizes": [len(candidate.internal.roles) for candidate in path],
        "scores": [round(score, 4) for score in path.internal.scores],
        "dips": list(path.internal.dips),
        "best": path.best_index,
    }


def step_summary(layout: PathLayout, step: int) -> dict[str, Any]:
    """A step's measures and, for each role, its members and those who joined and left.

    Each of these groups is a `count` and the `names` of the leading ones.
    """
    candidate, network = layout.path[step], layout.path.network
    return {
        "level": _levels(layout.path, candidate),
        "conductance": None if math.isnan(candidate.conductance) else candidate.conductance,
        "commonality": candidate.commonality,
        "sources": _groups(network, layout.rows, step),
        "terminals": _groups(network, layout.columns, step),
    }


def step_marks(layout: PathLayout, step: int) -> list[dict[str, Any]]:
    """What the matrix marks along its rows, and along its columns.

    `runs` has [first place, end, state] for the states of `PathAxis.states`. `landmarks` has
    [place, name] for the members to name where there is no room for all, the foremost first.
    """
    return [_marks(layout.path.network, axis, step) for axis in (layout.rows, layout.columns)]


def resemblance(result: Harvest, candidate: Community) -> dict[str, Any] | None:
    """The community most like a candidate, and the members that the two have and share."""
    match = best_match(result, candidate)
    if match is None:
        return None
    index, shared, overlap = match
    return {
        "index": index,
        "name": result[index].name[:_LONGEST_NAME],
        "shared": shared,
        "size": len(result[index].internal.roles),
        "overlap": overlap,
    }


def _groups(network: Network, axis: PathAxis, step: int) -> dict[str, Any]:
    states, now, before = axis.states(step), axis.members[step], axis.members[max(step - 1, 0)]
    groups = {
        "members": now,
        "joined": now[states[now] == JOINED],
        "left": before[states[before] == LEFT],
    }
    return {
        name: {"count": len(places), "names": _names(network, axis.nodes[places[:_LISTED]])}
        for name, places in groups.items()
    }


def _marks(network: Network, axis: PathAxis, step: int) -> dict[str, Any]:
    states, members = axis.states(step), axis.members[step]
    starts = np.flatnonzero(np.diff(states, prepend=-1))
    runs = np.column_stack([starts, np.append(starts[1:], len(states)), states[starts]])
    # The strongest of each stretch, since the strongest of all crowd into the corner.
    stretches = members.astype(np.int64) * _LANDMARKS // axis.extent[step]
    places = members[np.sort(np.unique(stretches, return_index=True)[1])]
    named = zip(places.tolist(), _names(network, axis.nodes[places]), strict=True)
    return {"runs": runs.tolist(), "landmarks": [list(pair) for pair in named]}


def _names(network: Network, nodes: Array) -> list[str]:
    return [shortened(name, _LONGEST_NAME) for name in node_titles(network, nodes)]


def _levels(path: Path, candidate: Community) -> str:
    """The price of a member, for each role where they differ."""
    origin = candidate.internal.origin
    assert origin is not None and origin.route is not None
    elastic, omega = path.penalty != "l0", origin.route.settings.omega
    first = f"{'α' if elastic else 'η'} = {_level(origin.sparsity)}"
    if omega == 1:
        return first
    beta = terminal_sparsity(origin.sparsity, omega, elastic)
    return f"{first}, β = {_level(beta)}" if elastic else f"{first}, ω = {omega:.3g}"


def _level(level: float) -> str:
    if level == 0 or level >= 0.001:
        return f"{level:.2g}"
    digits, power = f"{level:.1e}".split("e")
    return f"{digits}×10{str(int(power)).translate(_RAISED)}"
