"""A harvest as its settings and the members of its communities."""

from dataclasses import fields, replace
from typing import Any, get_args

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.model.community.model import Community, Kind, Origin, Route
from dircomm_core.model.harvest.hierarchy import Hierarchy, named_around
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.settings import STEERING_SETTINGS, Settings, settings_from
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.columns import Record, read_table, write_table
from dircomm_core.storage.saving.networks import read_runs
from dircomm_core.storage.saving.values import from_json, to_json

# Version 1 has no place for these, so they are written only where they were set.
LATER_SETTINGS = ("tie", "weight_power", "background", *STEERING_SETTINGS)
_PARTS = ("sources", "terminals")
_SIDES = ("coarser", "finer")


def write_harvest(out: Writer, name: str, result: Harvest, network: Network) -> Record:
    communities = [community.internal.on(network) for community in result]
    origins = (each.internal.origin for each in communities if each.internal.origin is not None)
    routes = list(dict.fromkeys(each.route for each in origins if each.route is not None))
    record: Record = {
        "method": result.method,
        "settings": _settings_record(result.settings),
        "resolution": _plain(result.resolution, float),
        "tie": _plain(result.tie, float),
        "weight_power": _plain(result.weight_power, float),
        "stopped": bool(result.stopped),
        "communities": [_community_record(community, routes) for community in communities],
    }
    if result.text_weight is not None:
        record["text_weight"] = float(result.text_weight)
    for part, runs in (
        ("sources", [community.internal.source_nodes for community in communities]),
        ("terminals", [community.internal.terminal_nodes for community in communities]),
    ):
        members = np.concatenate([np.empty(0, np.int32), *runs])
        record[part] = out.array(f"{name}/{part}", members, "int32")
    if routes:
        record["routes"] = [
            _write_route(out, f"{name}/route-{place}", each) for place, each in enumerate(routes)
        ]
    if result.chance is not None:
        columns = write_table(out, f"{name}/chance", result.chance, set())
        record["chance"] = {"rows": len(result.chance), "columns": columns}
    if result.unrefined is not None:
        record["unrefined"] = write_harvest(out, f"{name}/unrefined", result.unrefined, network)
    for side, levels in zip(_SIDES, result.internal.other_levels or (), strict=False):
        record[side] = [
            write_harvest(out, f"{name}/{side}-{place}", replace(each, unrefined=None), network)
            for place, each in enumerate(levels)
        ]
    return record


def read_harvest(source: Reader, record: Record, network: Network) -> Harvest:
    listed, nodes = entry(record, "communities", list), network.node_count
    parts = []
    for part in _PARTS:
        counts = np.array([entry(each, part, int) for each in listed], np.int64)
        members, starts = read_runs(source, entry(record, part, str), counts, nodes)
        parts.append(np.split(members, starts[1:])[:-1])
    routes = [
        _read_route(source, each, nodes) for each in entry(record, "routes", list, None) or ()
    ]
    communities = tuple(
        _community(each, np.concatenate([sources, terminals + nodes]), network, routes)
        for each, sources, terminals in zip(listed, *parts, strict=True)
    )
    unrefined, chance = entry(record, "unrefined", dict, None), entry(record, "chance", dict, None)
    grown = None if unrefined is None else read_harvest(source, unrefined, network)
    coarser, finer = (
        tuple(
            replace(read_harvest(source, each, network), unrefined=grown)
            for each in entry(record, side, list, None) or ()
        )
        for side in _SIDES
    )
    result = Harvest(
        network,
        communities,
        _settings(record),
        method=entry(record, "method", str),
        unrefined=grown,
        resolution=entry(record, "resolution", float, None),
        stopped=entry(record, "stopped", bool),
        chance=None if chance is None else _chance(source, chance),
        tie=_share(record, "tie"),
        weight_power=_share(record, "weight_power"),
        text_weight=_share(record, "text_weight"),
    )
    if not set(_SIDES) <= record.keys():
        return result
    levels = (*coarser, result, *finer)
    # Only the harvest that the levels were built around has a resolution.
    own = next((at for at, each in enumerate(levels) if each.resolution is not None), len(coarser))
    return Hierarchy(named_around(levels, own), len(coarser)).internal.as_harvest()


def _share(record: Record, name: str) -> float | None:
    value = entry(record, name, float, None)
    require(value is None or 0 <= value <= 1, f"its {name} is out of range")
    return value


def _settings_record(settings: Settings) -> Record:
    values = {each.name: getattr(settings, each.name) for each in fields(Settings)}
    return {
        name: to_json(value, set())
        for name, value in values.items()
        if value is not None or name not in LATER_SETTINGS
    }


def _settings(record: Record) -> Settings:
    listed = entry(record, "settings", dict)
    return settings_from({key: from_json(value) for key, value in listed.items()})


def _write_route(out: Writer, name: str, route: Route) -> Record:
    # No path depends on these, and without them a file needs no later version for a route's sake.
    unset: dict[str, Any] = dict.fromkeys(STEERING_SETTINGS)
    return {
        "settings": _settings_record(replace(route.settings, **unset)),
        "explored": route.explored,
        "anchored": route.anchored,
        "sizes": [len(roles) for roles in route.blocks],
        "roles": out.array(name, np.concatenate([np.empty(0, np.int32), *route.blocks]), "int32"),
    }


def _read_route(source: Reader, record: Record, nodes: int) -> Route:
    sizes = np.array(entry(record, "sizes", list), np.int64)
    roles, starts = read_runs(source, entry(record, "roles", str), sizes, 2 * nodes)
    blocks = tuple(np.array(each, np.int32) for each in np.split(roles, starts[1:])[:-1])
    anchored = bool(entry(record, "anchored", bool, None))
    return Route(_settings(record), entry(record, "explored", bool), blocks, anchored)


def _community_record(community: Community, routes: list[Route]) -> Record:
    record: Record = {
        "sources": len(community.internal.source_nodes),
        "terminals": len(community.internal.terminal_nodes),
        "kind": community.kind,
        "name": _plain(community.internal.given_name, str),
        "new_edges": _plain(community.new_edges, int),
        "stability": _plain(community.stability, float),
        "above_chance": _plain(community.above_chance, bool),
    }
    if (origin := community.internal.origin) is not None:
        nodes = community.network.node_count
        record["origin"] = {
            "sources": sorted(int(seed) for seed in origin.seeds if seed < nodes),
            "terminals": sorted(int(seed) - nodes for seed in origin.seeds if seed >= nodes),
            "level": float(origin.sparsity),
            "after": int(origin.after),
        }
        if origin.route is not None:
            record["origin"]["route"] = routes.index(origin.route)
    return {key: value for key, value in record.items() if value is not None}


def _community(record: Record, roles: Array, network: Network, routes: list[Route]) -> Community:
    kind, origin = entry(record, "kind", str), entry(record, "origin", dict, None)
    new_edges = entry(record, "new_edges", int, None)
    require(len(roles), "a community has no members")
    require(kind in get_args(Kind), f"a community has the unknown kind {kind!r}")
    require(0 <= (new_edges or 0) <= network.edge_count, "a count of new edges is out of range")
    return Community(
        network,
        roles,
        kind,
        new_edges=new_edges,
        stability=entry(record, "stability", float, None),
        above_chance=entry(record, "above_chance", bool, None),
    ).internal.copy_with(
        origin=None if origin is None else _origin(origin, network, routes),
        given_name=entry(record, "name", str, None),
    )


def _origin(record: Record, network: Network, routes: list[Route]) -> Origin:
    nodes, seeds = network.node_count, []
    for side, part in enumerate(_PARTS):
        for node in entry(record, part, list):
            require(type(node) is int and 0 <= node < nodes, "a seed is an unknown node")
            seeds.append(node + side * nodes)
    degrees = network.internal.rows_of(np.array(seeds, np.int32)).graph.degrees
    usable = seeds and len(set(seeds)) == len(seeds) and degrees[seeds].all()
    require(usable, "a path's seeds are missing, repeated or without edges")
    after = entry(record, "after", int)
    require(after >= 0, "a path comes after a negative number of communities")
    place = entry(record, "route", int, None)
    require(place is None or 0 <= place < len(routes), "a path has an unknown route")
    route = None if place is None else routes[place]
    return Origin(tuple(seeds), entry(record, "level", float), after, route)


def _chance(source: Reader, record: Record) -> pd.DataFrame:
    table = read_table(source, entry(record, "columns", list), entry(record, "rows", int))
    numeric = {name for name, values in table.items() if values.dtype.kind in "iuf" or table.empty}
    require({"size", "conductance"} <= numeric, "the chance points are incomplete")
    return table


def _plain(value: Any, kind: type) -> Any:
    """A NumPy scalar as JSON can write it. NaN becomes None."""
    return None if pd.isna(value) else kind(value)
