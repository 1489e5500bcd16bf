"""The data of the map and of the Flows tab."""

from typing import Any

import numpy as np

from dircomm_app.offline.contents import Contents
from dircomm_app.state.charting import chart_of
from dircomm_app.views.common.breakdowns import ROLES
from dircomm_app.views.map.chart import WORDS, chart_data
from dircomm_core.mapping.bridges import KINDS, SENTENCES, bridges

_MOST_BRIDGES = 20_000


def map_part(_: Contents) -> dict[str, str]:
    return WORDS


def charts(contents: Contents) -> list[dict[str, Any]]:
    """For each display. Both parts read them, so they are among the shared data."""
    return [chart_data(chart_of(display)) for display in contents.displays]


def flows(contents: Contents) -> dict[str, Any]:
    numbers, harvests = contents.numbers, []
    for display in contents.displays:
        table, chart = bridges(display.result), chart_of(display)
        table = table[numbers.is_named(table["node"].to_numpy())][:_MOST_BRIDGES]
        table = table.assign(node=numbers.of[table["node"]], kind=table["kind"].cat.codes)
        regions = [
            [
                [_named(contents, tier.result[index].internal.ranked(role)[0]) for role in ROLES]
                for index in tier.indices.tolist()
            ]
            for tier in chart.tiers[:-1]
        ]
        harvests.append(
            {"bridges": {k: v.to_numpy() for k, v in table.items()}, "regions": regions}
        )
    return {"harvests": harvests, "kinds": KINDS, "sentences": SENTENCES}


def _named(contents: Contents, nodes: Any) -> Any:
    return np.sort(contents.numbers.of[nodes[contents.numbers.is_named(nodes)]])
