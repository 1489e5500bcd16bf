"""What the views of communities say. It needs no Panel, so an exported page says the same."""

import re
from typing import Any

import pandas as pd

import dircomm_core as dc
from dircomm_app.views.common.wording import (
    COMMONALITY,
    CONDUCTANCE,
    STABILITY,
    measure,
    value_words,
)
from dircomm_core.analysis.describe import category_table, value_groups
from dircomm_core.compiled import Array
from dircomm_core.method.harvesting.estimates import beside_commonality
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.palette import GROUP_COLOURS
from dircomm_core.session.display import Display

COLUMNS = {
    "community": ("#", "The order in the matrix"),
    "name": ("Name", "From the words that mark its members, or its leading terminals"),
    "sources": ("Sources", "Sources: the members that point."),
    "terminals": ("Terminals", "Terminals: the members that they point at."),
    "conductance": ("φ", CONDUCTANCE),
    "commonality": ("Commonality", COMMONALITY),
    "stability": ("Stability", STABILITY),
}
ASPECTS = {
    "members": ("Members", "Its most typical sources and strongest terminals first"),
    "both": ("Both roles", "The members that are a source and a terminal"),
    "attributes": ("Attributes", "What its members have in common, against chance"),
    "neighbours": ("Neighbours", "The communities that it sends edges to and gets edges from"),
}
MEASURES = ("conductance", "commonality")  # of the scatters
TRAIL_KEYS = [("ink", "The path so far"), ("selected", "Selected")]  # the last with a selection
_ROWS, _VALUES = 30, 10  # of the heat map
_MARGIN = 0.12  # of a block's side, shown around it


def table_heading(display: Display) -> dict[str, Any]:
    """The table's columns, and the warning above them."""
    names = [name for name in COLUMNS if display.assessed or name != "stability"]
    return {
        "columns": [(name, *COLUMNS[name]) for name in names],
        "doubt": re.sub(r"^(?=\d)", "Only ", display.verdict) if display.doubtful else "",
    }


def table_row(row: Any, tells_chance: bool) -> dict[str, Any]:
    return {
        "index": row.Index,
        "community": f"{row.community}",
        "name": row.name,
        "sources": f"{row.sources:,}",
        "terminals": f"{row.terminals:,}",
        "conductance": measure(row.conductance),
        "commonality": measure(row.commonality),
        "stability": measure(row.stability),
        "kept": row.kind == "kept",
        "chance": tells_chance and not pd.isna(row.above_chance) and not row.above_chance,
    }


def community_heading(display: Display, index: int) -> dict[str, Any]:
    """What stands above the members of the selected community."""
    community = display.result[index]
    return {
        "index": index,
        "total": len(display.result),
        "name": display.table["name"].iloc[index],
        "kept": community.kind == "kept",
        "chance": display.tells_chance and community.above_chance is False,
        "figures": _figures(community, display.result.tie if community.kind != "kept" else None),
    }


def around_block(layout: MatrixLayout, index: int) -> Window:
    top, bottom, left, right = block = layout.block(index)
    rows, columns = (int(side * _MARGIN) + 1 for side in block.shape)
    return layout.clip(Window(top - rows, bottom + rows, left - columns, right + columns))


def scatter_titles(display: Display | None) -> dict[str, tuple[str, str, str]]:
    tie = beside_commonality(display.result if display else None)
    return {
        "conductance": ("Conductance φ", "low is tight", CONDUCTANCE),
        "commonality": ("Commonality", tie or "in both roles", COMMONALITY),
    }


def chance_keys(display: Display) -> list[tuple[str, str]]:
    """The scatters' key to the points of a shuffled network, if they show any."""
    chance = display.result.chance
    is_shown = display.tells_chance and chance is not None and not chance.empty
    return [("chance", "Shuffled network")] if is_shown else []


def has_no_phi(display: Display) -> bool:
    return len(display.listed) > 0 and bool(display.listed["conductance"].isna().all())


def colour_groups(display: Display, attribute: str) -> tuple[list[tuple[str, str, str]], Array]:
    """A legend of colours, short words and whole values; each listed row's place in it, or −1."""
    listed = [display.result[index] for index in display.listed.index]
    values, places = value_groups(listed, attribute, len(GROUP_COLOURS))
    pairs = zip(values, GROUP_COLOURS, strict=False)
    legend = [(colour, value_words(attribute, value), value) for value, colour in pairs]
    if (places < 0).any():
        legend.append(("var(--unharvested)", "Other", "Any other value, or none"))
    return legend, places


def heat_map(display: Display, attribute: str, role: Role | None) -> dict[str, Any]:
    table = category_table(display.result, attribute, role, communities=_ROWS, values=_VALUES)
    rows = zip(table.index.tolist(), table.to_numpy().tolist(), strict=True)
    return {
        "values": [(value, value_words(attribute, value)) for value in table.columns],
        "rows": [
            {"index": index, "name": display.table["name"].iloc[index], "counts": counts}
            for index, counts in rows
        ],
        "total": len(display.listed),
    }


def _figures(community: dc.Community, tie: float | None) -> list[tuple[str, str, str]]:
    tied = f" (tie {tie:.2f})" if tie else ""
    figures = [
        ("edges inside", f"{community.edges:,}", "From its sources to its terminals"),
        ("conductance φ", measure(community.conductance), CONDUCTANCE),
        (f"commonality{tied}", measure(community.commonality), COMMONALITY),
    ]
    if community.stability is not None:
        figures.append(("stability", measure(community.stability), STABILITY))
    return figures
