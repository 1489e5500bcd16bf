"""One HTML file that tells what was found. It holds no script and asks for nothing outside."""

import base64
import io
from importlib.metadata import version
from importlib.resources import files
from typing import Any, BinaryIO

import jinja2
import pandas as pd

from dircomm_core.analysis.checks.assessment.assessing import verdict
from dircomm_core.analysis.describe import (
    enrichment,
    flows,
    member_count,
    node_titles,
    profile,
    usable_attributes,
)
from dircomm_core.analysis.describe.connections import Flow
from dircomm_core.analysis.flows.arrows import RULE, arrows_of
from dircomm_core.analysis.flows.bridges import bridges, bridges_in_words
from dircomm_core.analysis.time.dating import has_dates
from dircomm_core.method.harvesting.estimates import estimates_in_words
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role
from dircomm_core.model.network.report import share_in_words
from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.pictures.static.categories import categories_figure
from dircomm_core.pictures.static.map import map_figure
from dircomm_core.pictures.static.matrix import matrix_figure
from dircomm_core.pictures.static.scatter import scatter_figure
from dircomm_core.pictures.static.style import ThemedFigure, short
from dircomm_core.pictures.static.timeline import timeline_figure

_CARDS, _ROWS, _MEMBERS, _VALUES, _PARTNERS, _BRIDGES = 20, 200, 12, 4, 3, 10
_FLOWS = 8


def write_report(
    result: Harvest,
    file: BinaryIO,
    attribute: str | None,
    theme: str,
    date: str | None = None,
    period: str | int | None = None,
) -> None:
    if attribute is None:
        attribute = next(iter(usable_attributes(result.network)), None)
    figures = {"matrix": matrix_figure(result, theme)}
    if len(result):
        figures["scatter"] = scatter_figure(result, attribute, theme)
        if date is not None or has_dates(result.network):
            figures["timeline"] = timeline_figure(result, date, period, theme)
        if len(result) > 1:
            figures["map"] = map_figure(result, theme)
        if attribute is not None:
            figures["categories"] = categories_figure(result, attribute, theme)
    listed = listed_positions(result)
    largest = sorted(listed, key=lambda index: -result[index].size())[:_ROWS]
    # Beside large communities, one of two or three nodes is not worth a card.
    notable = [i for i in largest[:_CARDS] if 200 * result[i].size() > result[largest[0]].size()]
    page = _template().render(
        result=result,
        network=result.network,
        attribute=attribute,
        theme=theme,
        palette=THEMES[theme],
        figures={name: _data_url(figure) for name, figure in figures.items()},
        count=len(listed),
        largest=largest,
        cards={index: _card(result, index, attribute) for index in notable},
        rule=RULE,
        flows=_heaviest_flows(result),
        bridges=bridges_in_words(result, bridges(result)[:_BRIDGES]),
        verdict=verdict(result),
        assessed=any(each.above_chance is not None for each in result),
        above_chance=sum(bool(result[index].above_chance) for index in listed),
        settings={
            name: short(value, 200) for name, value in result.settings.internal.changes().items()
        },
        estimates=estimates_in_words(result),
        version=version("dircomm"),
    )
    file.write(page.encode(errors="replace"))


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {
        "whole": "{:,.0f}".format,
        "percent": "{:.0%}".format,
        "share": share_in_words,
        "measure": lambda value: "–" if pd.isna(value) else f"{value:.2f}",
        "short": short,
    }
    return environment.from_string((files(__package__) / "report.html").read_text("utf-8"))


def _data_url(figure: ThemedFigure) -> str:
    buffer = io.BytesIO()
    figure.write(buffer, "svg", live_text=True)
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()


def _heaviest_flows(result: Harvest) -> list[tuple[int, int, int, float]]:
    """The sender, receiver, edges and ratio to chance of the heaviest arrows."""
    found = arrows_of(result)
    rows = sorted(found.matters.nonzero()[0], key=lambda row: -found.weights[row])[:_FLOWS]
    columns = found.senders, found.receivers, found.edges, found.edges / found.expected
    return list(zip(*(each[rows].tolist() for each in columns), strict=True))


def _card(result: Harvest, index: int, attribute: str | None) -> dict[str, Any]:
    community = result[index]
    sent, received = flows(result, community, _PARTNERS)

    def part(role: Role, flow: Flow) -> dict[str, Any]:
        nodes = community.internal.leading(role)
        values = None if attribute is None else enrichment(community, attribute, role, _VALUES)
        return {
            "count": len(nodes),
            "names": node_titles(result.network, nodes[:_MEMBERS]),
            "bars": [] if values is None else list(values.itertuples()),
            "crossing": flow.edges,
            "partners": list(flow.partners.itertuples()),
        }

    parts = {"source": part("source", sent), "terminal": part("terminal", received)}
    leading = profile(community)._asdict()
    return {"both": member_count(community, "both"), "leading": leading, "parts": parts}
