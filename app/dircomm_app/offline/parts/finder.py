"""The data of the search, beyond the names that all parts share."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_app.offline.holding import LONGEST_NAME
from dircomm_app.views.nodes.searching import subjects
from dircomm_core.analysis.describe.works import has_works, node_authors


def finder(contents: Contents) -> dict[str, Any]:
    """Only works come with their ids. Behind a person's name, an id may be private."""
    network, named = contents.network, contents.numbers.named
    works = has_works(network)
    return {
        "ids": [str(label)[:LONGEST_NAME] for label in network.labels[named]] if works else None,
        "authors": node_authors(network, named) if works else None,
        "subjects": [
            [each for each in subjects(display) if each["index"] in held]
            for display, held in zip(contents.displays, map(set, contents.held), strict=True)
        ],
    }
