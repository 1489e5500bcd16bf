"""What a page gives away and what it leaves out, in words."""

import numpy as np

from dircomm_app.offline.contents import Contents
from dircomm_core.analysis.describe.works import has_works
from dircomm_core.model.attributes.descriptions import descriptions_of
from dircomm_core.model.naming.marks import marking_attribute
from dircomm_core.model.naming.wording import shortened
from dircomm_core.model.network.report import counted

_EXAMPLES, _LONGEST_EXAMPLE = 3, 40


def disclosure(contents: Contents) -> list[str]:
    """Sentences on the names that the page will contain."""
    network, named = contents.network, contents.numbers.named
    column, described = network.internal.name_column, descriptions_of(network)
    kind = "ids" if column is None else f"names (the column {column!r}, or else the id)"
    whose = f"all {counted(len(named), 'node')}"
    if len(named) < network.node_count:
        whose = f"{len(named):,} of {network.node_count:,} nodes"
    degrees = np.diff(network.internal.graph.offsets).reshape(2, -1)[:, named].sum(axis=0)
    leading = network.internal.display_names(named[np.argsort(-degrees, kind="stable")[:_EXAMPLES]])
    examples = ", ".join(repr(shortened(name, _LONGEST_EXAMPLE)) for name in leading)
    sentences = [
        f"The page will contain the {kind} of {whose}, such as {examples}, "
        "and will show which points at which."
    ]
    texts = [described.title, *described.keywords, described.authors, described.venue]
    if described.title is not None:
        texts.append(described.year)
    if marking_attribute(network) not in contents.attributes:
        texts.append(marking_attribute(network))
    if quoted := [name for name in texts if name not in (None, column)]:
        sentences.append(f"It quotes from {_columns(quoted)}.")
    if column is not None and has_works(network):
        sentences.append("It has their ids too, for the search.")
    if contents.attributes:
        sentences.append(f"It has their values of {_columns(contents.attributes)}.")
    if len(network.internal.edge_weights):
        sentences.append("It has the weights of the edges.")
    if contents.calendars:
        finest = max(contents.calendars, key=lambda each: each.calendar.count)
        sentences.append(f"It tells the {finest.length.name} that each edge dates from.")
    captions = f", and {counted(len(contents.scenes), 'caption')}" if contents.scenes else ""
    sentences.append(f"It also has the names of the network and of its communities{captions}.")
    if len(named) < network.node_count:
        sentences.append("Those names, and the steps of a path, can mention a few more nodes.")
    if any(each.prepared.view.comparison for each in contents.views):
        sentences.append("Where another method is compared, it will show only the harvest.")
    return sentences + omissions(contents)


def omissions(contents: Contents) -> list[str]:
    """Sentences on the detail that the page lacks. There are none if it holds everything."""
    network, sentences = contents.network, []
    if contents.is_sampled:
        sentences.append(
            f"The matrix shows a random {len(contents.edges.sources):,} of the "
            f"{network.edge_count:,} edges. All measures count every edge."
        )
    if any(each and len(each.sources) < each.total for each in contents.path_edges):
        sentences.append("The matrix of a path shows a random part of its edges too.")
    if len(contents.numbers.named) < network.node_count:
        sentences.append(
            f"Lists and search hold {len(contents.numbers.named):,} of the {network.node_count:,} "
            "nodes: the leading members of each community, and the best connected."
        )
    if lacking := len(contents.displays[0].depths) - len(contents.levels):
        sentences.append(f"It leaves out {counted(lacking, 'level')} of the hierarchy.")
    pairs = zip(contents.displays, contents.held, strict=True)
    for place, (display, held) in enumerate(pairs):
        if len(held) < len(display.result):
            sentences.append(
                f"{'In the scenes, only' if place else 'Only'} the {len(held):,} largest "
                f"of {len(display.result):,} communities are listed."
            )
    return sentences


def _columns(names: list[str | None] | list[str]) -> str:
    return f"the column{'s' * (len(names) > 1)} {', '.join(map(repr, names))}"
