"""What the search field finds, as JSON. It needs no Panel, so an exported page has the same."""

from typing import Any

import dircomm_core as dc
from dircomm_app.views.common.breakdowns import node_summaries
from dircomm_core.analysis.describe import node_titles, search
from dircomm_core.analysis.describe.finding import search_subjects
from dircomm_core.analysis.describe.works import node_authors, subject_words
from dircomm_core.memo import remembered
from dircomm_core.session.display import Display

_MOST_NODES, _MOST_COMMUNITIES = 8, 4


def found(network: dc.Network, display: Display | None, query: str) -> dict[str, Any]:
    nodes = search(network, query, _MOST_NODES)
    details = zip(
        node_summaries(network, nodes.tolist()),
        node_titles(network, nodes),
        network.labels[nodes],
        node_authors(network, nodes),
        strict=True,
    )
    known = subjects(display) if display is not None and query.strip() else []
    texts = [(each["name"], each["terms"]) for each in known]
    return {
        "query": query,
        "matches": [
            {**summary, "title": title, "id": str(label), "authors": authors}
            for summary, title, label, authors in details
        ],
        "communities": [known[at] for at in search_subjects(texts, query, _MOST_COMMUNITIES)],
    }


@remembered
def subjects(display: Display) -> list[dict[str, Any]]:
    """The listed communities with their names and terms, the largest first."""
    rows = display.listed.sort_values("size", ascending=False, kind="stable")
    terms = subject_words([display.result[index] for index in rows.index])
    return [
        {"index": index, "name": name, "size": size, "terms": own}
        for (index, name, size), own in zip(rows[["name", "size"]].itertuples(), terms, strict=True)
    ]
