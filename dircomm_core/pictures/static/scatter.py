"""Conductance and commonality against size."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.analysis.describe.attributes import value_groups
from dircomm_core.compiled import Array
from dircomm_core.method.harvesting.estimates import beside_commonality
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.palette import GROUP_COLOURS
from dircomm_core.pictures.static.style import ThemedFigure, marker, short, short_values

_MEASURES = {"conductance": "Conductance φ (lower is tighter)", "commonality": "Commonality"}
_MOST_NUMBERS = 8
_MOST_VECTOR_POINTS = 3000
_RING: dict[str, Any] = {"fillstyle": "none", "markersize": 11, "markeredgewidth": 1.4}

Entries = list[tuple[str, Artist]]


def scatter_figure(
    result: Harvest,
    attribute: str | None,
    theme: str,
    comparison: Harvest | None = None,
    *,
    selected: int | None = None,
) -> ThemedFigure:
    """Return both scatters, coloured by `attribute`, with a ring at the index `selected`."""
    figure, table, others = ThemedFigure(3.1, theme), _points(result), _points(comparison or ())
    listed = [result[index] for index in table.index]
    table["colour"], entries = _colours(figure, listed, attribute)
    table["hollow"] = np.array([each.above_chance is False for each in listed], bool)
    shuffled = pd.DataFrame(result.chance, columns=["size", "conductance"]).astype(float)
    sizes = [*table["size"], *others["size"], *shuffled["size"].dropna()]
    sizes += [] if selected is None else [result[selected].size()]
    for axes, (measure, title) in zip(figure.subplots(1, 2), _MEASURES.items(), strict=True):
        tie = beside_commonality(result) if measure == "commonality" else ""
        figure.dress(axes, "Size (sources + terminals)", title + (tie and f" ({tie})"), grid=True)
        _scale(axes, np.array(sizes or [2, 100]))
        _draw_points(figure, axes, table, measure)
        _number_largest(figure, axes, table, measure)
        if selected is not None:
            point = result[selected].size(), getattr(result[selected], measure)
            axes.plot(*point, "o", zorder=3, color=figure.palette.selected, **_RING)
        if len(others):
            colour = figure.palette.comparison
            axes.scatter(others["size"], others[measure], 14, colour, marker="^", lw=0)
    if selected is not None:
        ring = marker("o", figure.palette.selected, fillstyle="none")
        entries.append((f"{selected + 1} · {short(result[selected].name, 28)}", ring))
    if comparison is not None:
        entries.append((METHODS[comparison.method], marker("^", figure.palette.comparison)))
    if table.hollow.any():
        entries.append(
            ("No better than chance", marker("o", figure.palette.muted, fillstyle="none"))
        )
    if len(shuffled):
        x, y = shuffled.drop_duplicates().to_numpy().T
        figure.axes[0].scatter(x, y, 9, figure.palette.chance, marker="x", lw=0.6, zorder=0.9)
        entries.append(("In a shuffled network", marker("x", figure.palette.chance, markersize=4)))
    if entries:
        columns = min(len(entries), 96 // (max(len(text) for text, _ in entries) + 3), 5)
        figure.key(entries, columns, f"Coloured by {short(attribute, 60)}" if attribute else "")
        figure.set_figheight(3.3 + 0.17 * math.ceil(len(entries) / columns))
    return figure


def _points(found: Sequence[Community]) -> pd.DataFrame:
    listed = {index: found[index] for index in listed_positions(found)}
    rows = [(each.size(), each.conductance, each.commonality) for each in listed.values()]
    return pd.DataFrame(rows, list(listed), ["size", *_MEASURES], float)


def _colours(
    figure: ThemedFigure, result: Sequence[Community], attribute: str | None
) -> tuple[list[str], Entries]:
    if attribute is None:
        return [figure.palette.harvested] * len(result), []
    values, groups = value_groups(result, attribute, len(GROUP_COLOURS))
    colours = (*GROUP_COLOURS, figure.palette.unharvested)
    labels = short_values(values, 28)
    entries: Entries = [(a, marker("o", b)) for a, b in zip(labels, colours, strict=False)]
    if (groups < 0).any():
        entries.append(("Other", marker("o", colours[-1])))
    return [colours[group] for group in groups], entries


def _scale(axes: Axes, sizes: Array) -> None:
    low, high = max(sizes.min(), 1) / 1.5, max(sizes.max(), 1) * 1.8
    axes.set(xscale="log", xlim=(low, high), ylim=(-0.05, 1.05), yticks=np.linspace(0, 1, 6))
    axes.xaxis.set_major_locator(LogLocator(subs=(1,) if high > 300 * low else (1, 2, 5)))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _draw_points(figure: ThemedFigure, axes: Axes, table: pd.DataFrame, measure: str) -> None:
    table = table.dropna(subset=measure)  # φ is undefined for a community with every edge
    table = table.drop_duplicates(["size", measure], keep="last").sort_values("size", kind="stable")
    colours, hollow = to_rgba_array(list(table.colour), 0.85), table.hollow.to_numpy()[:, None]
    growth = np.log(table["size"]) / np.log(max(table["size"].max(), 2))
    axes.scatter(
        table["size"],
        table[measure],
        s=(4 if len(table) > 100 else 16) + 40 * growth**2,
        facecolors=np.where(hollow, 0, colours),
        edgecolors=np.where(hollow, colours, to_rgba_array(figure.palette.surface)).tolist(),
        linewidths=np.where(hollow[:, 0], 0.7, 0.35).tolist(),
        rasterized=len(table) > _MOST_VECTOR_POINTS,
    )


def _number_largest(figure: ThemedFigure, axes: Axes, table: pd.DataFrame, measure: str) -> None:
    """Number the largest communities, where no other point is in the way."""
    low, high = np.log(axes.get_xlim())
    x, y = (np.log(table["size"]) - low) / (high - low), table[measure]
    for index in table["size"].nlargest(_MOST_NUMBERS).index:
        near = (x - x[index]).between(-0.015, 0.075) & ((y - y[index]).abs() < 0.04)
        if near.sum() == 1:
            point, style = (table["size"][index], y[index]), figure.type(7, muted=True, va="center")
            axes.annotate(str(index + 1), point, (5, 0), textcoords="offset points", **style)
