"""The data of the map and of the Flows tab."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_app.views.map.chart import WORDS, chart_data
from dircomm_core.analysis.flows.arrows import LIMITS
from dircomm_core.analysis.flows.bridges import KINDS, SENTENCES, bridges
from dircomm_core.compiled import Array
from dircomm_core.session.chart import Chart, chart_of

_MOST_BRIDGES = 20_000


def map_part(_: Contents) -> dict[str, str]:
    return WORDS


def charts(contents: Contents) -> list[dict[str, Any]]:
    """For each display. Both parts read them, so they are among the shared data."""
    return [
        {"chart": chart_data(chart) | {"rule": LIMITS}, "regions": _regions(contents, chart)}
        for chart in map(chart_of, contents.displays)
    ]


def flows(contents: Contents) -> dict[str, Any]:
    numbers, tables = contents.numbers, []
    for display in contents.displays:
        table = bridges(display.result)
        table = table[numbers.is_named(table["node"].to_numpy())][:_MOST_BRIDGES]
        table = table.assign(node=numbers.of[table["node"]], kind=table["kind"].cat.codes)
        tables.append({name: values.to_numpy() for name, values in table.items()})
    return {"bridges": tables, "kinds": KINDS, "sentences": SENTENCES}


def _regions(contents: Contents, chart: Chart) -> list[list[list[Array]]]:
    """By tier and row, the sources and the terminals that the page names."""
    numbers = contents.numbers
    return [
        [
            [
                numbers.of[nodes[numbers.is_named(nodes)]]
                for nodes in (each.source_nodes, each.terminal_nodes)
            ]
            for each in (tier.result[index].internal for index in tier.indices.tolist())
        ]
        for tier in chart.tiers[:-1]
    ]
