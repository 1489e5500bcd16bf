"""The data of the header and the side bar."""

from importlib.metadata import version
from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_app.offline.notices import omissions
from dircomm_app.state.panel import panels_of
from dircomm_app.views.frame.facts import network_facts, outcome


def header(contents: Contents) -> dict[str, Any]:
    _ = contents.network.reciprocity  # it is told only once it is counted
    return {
        "name": contents.network.name,
        "facts": network_facts(contents.network),
        "outcomes": [outcome(display) for display in contents.displays],
    }


def switch(contents: Contents) -> list[tuple[str, str, str]]:
    return [
        (name, *words) for name, words in panels_of(next(iter(contents.calendars), None)).items()
    ]


def about(contents: Contents) -> dict[str, Any]:
    return {"omissions": omissions(contents), "version": version("dircomm")}
