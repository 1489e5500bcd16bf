"""What lies in and around a community or a node, as JSON. Each may take a moment to work out."""

from typing import Any

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_app.views.common.wording import value_words
from dircomm_core.analysis import describe as insight
from dircomm_core.analysis.describe.connections import Flow
from dircomm_core.analysis.describe.members import Part
from dircomm_core.model.naming.wording import shortened
from dircomm_core.model.network.model import Role

PAGE = 50
ROLES: tuple[Role, Role] = ("source", "terminal")
_MOST_VALUES, _MOST_PARTNERS, _MOST_MEMBERSHIPS = 8, 20, 50
_MOST_ATTRIBUTES, _LONGEST_VALUE = 30, 200
_MOST_LINES, _LONGEST_LINE = 100, 1000


def members(community: dc.Community, part: Part, start: int, attribute: str) -> dict[str, Any]:
    network, page = community.network, insight.member_page(community, part, start, PAGE)
    nodes = page.index.to_numpy()
    page["name"] = insight.node_titles(network, nodes)
    details = _attributes(network, nodes, attribute)
    total = insight.member_count(community, part)
    return {
        "part": part,
        "total": total,
        "works": insight.has_works(network),
        "page": {"start": start, "size": PAGE, "total": total},
        "members": [
            {
                "node": node,
                **row,
                "value": value_words(attribute, each[attribute]) if attribute in each else "",
                "attributes": list(each.items()),
            }
            for node, row, each in zip(
                nodes.tolist(),
                page[["name", "merit", "share", "both"]].to_dict("records"),
                details,
                strict=True,
            )
        ],
    }


def leading(result: dc.Harvest, index: int) -> list[tuple[str, list[tuple[str, int]]]]:
    """Its marking terms, and its leading authors and venues, where nodes have any."""
    return [
        (kind, [(text[:_LONGEST_VALUE], count) for text, count in items])
        for kind, items in insight.profile(result[index])._asdict().items()
        if items
    ]


def _attributes(network: dc.Network, nodes: Any, first: str | None = None) -> list[dict[str, str]]:
    """Each node's attributes as text, without its display name and those that it lacks."""
    names = [each for each in network.attributes.columns if each != network.internal.name_column]
    names = sorted(names, key=lambda name: name != first)[:_MOST_ATTRIBUTES]
    columns = {name: network.attributes[name].array.take(nodes) for name in names}
    return [
        {name: text for name, values in columns.items() if (text := value_text(values[place]))}
        for place in range(len(nodes))
    ]


def make_up(result: dc.Harvest, index: int, attribute: str) -> list[dict[str, Any]]:
    """Observed against expected, for each role."""
    community = result[index]

    def side(role: Role) -> dict[str, Any]:
        table = insight.enrichment(community, attribute, role, _MOST_VALUES)
        table = table.assign(words=[value_words(attribute, each) for each in table["value"]])
        table = table.drop(columns="ratio")
        total = insight.member_count(community, role)
        return {"role": role, "total": total, "values": table.to_dict("records")}

    return [side(role) for role in ROLES]


def neighbours(result: dc.Harvest, index: int) -> list[dict[str, Any]]:
    """The communities that it sends edges to, and those that it gets edges from."""

    def side(flow: Flow) -> dict[str, Any]:
        partners = flow.partners.reset_index().to_dict("records")
        return {"edges": flow.edges, "unassigned": flow.unassigned, "partners": partners}

    return [side(flow) for flow in insight.flows(result, result[index], _MOST_PARTNERS)]


def node_card(result: dc.Harvest, node: int) -> dict[str, Any]:
    network = result.network
    (summary,) = node_summaries(network, [node])
    label = str(network.labels[node])

    def side(role: Role, edges: int) -> dict[str, Any]:
        holders = insight.node_communities(result, node, role).head(_MOST_MEMBERSHIPS)
        return {
            "role": role,
            "edges": edges,
            "holders": holders.reset_index().to_dict("records"),
            "others": _far_ends(network, node + network.node_count * (role == "terminal")),
        }

    facts = [(name, _lines(network, name, node)) for name in _attributes(network, [node])[0]]
    if label != summary["name"]:
        facts.insert(0, ("id", [label]))
    facts.sort(key=lambda fact: len(fact[1]) == 1)  # what was merged shows without scrolling
    return {
        "node": node,
        "name": insight.node_titles(network, np.array([node]))[0],
        "facts": facts,
        "roles": [side("source", summary["sent"]), side("terminal", summary["received"])],
    }


def _lines(network: dc.Network, attribute: str, node: int) -> list[str]:
    """A value in full. One that lists texts, as merged references do, has a line for each."""
    items = value_text(network.attributes[attribute].iloc[node], None).split(" | ")
    lines = [shortened(item, _LONGEST_LINE) for item in items[:_MOST_LINES]]
    return lines + [f"and {len(items) - len(lines):,} more"] * (len(items) > len(lines))


def node_summaries(network: dc.Network, nodes: list[int]) -> list[dict[str, Any]]:
    offsets, count = network.internal.graph.offsets, network.node_count
    return [
        {
            "node": node,
            "name": name,
            "sent": int(offsets[node + 1] - offsets[node]),
            "received": int(offsets[count + node + 1] - offsets[count + node]),
        }
        for node, name in zip(
            nodes, network.internal.display_names(np.array(nodes, int)), strict=True
        )
    ]


def _far_ends(network: dc.Network, role: int) -> list[tuple[int, str]]:
    """The nodes at the other end of a role's edges, the best connected first."""
    graph = network.internal.graph
    others = graph.neighbours[graph.offsets[role] : graph.offsets[role + 1]]
    nodes = others[np.argsort(-graph.degrees[others], kind="stable")[:PAGE]] % network.node_count
    return list(zip(nodes.tolist(), insight.node_titles(network, nodes), strict=True))


def value_text(value: Any, length: int | None = _LONGEST_VALUE) -> str:
    if pd.isna(value) is True or value is None:
        return ""
    text = str(value)[:length]
    return text.removesuffix(".0") if isinstance(value, float) else text
