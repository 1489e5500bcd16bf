"""Communities against the values of an attribute, as a heat map."""

from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import PercentFormatter

from dircomm_core.analysis.describe import category_table, usable_attributes
from dircomm_core.errors import InputError
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.static.style import ThemedFigure, short, short_values

_ROW_INCHES = 0.21


def categories_figure(
    result: Harvest, attribute: str | None, theme: str, role: Role | None = None
) -> ThemedFigure:
    if attribute is None:
        attribute = next(iter(usable_attributes(result.network)), None)
    if attribute is None:
        raise InputError("No node attribute sorts these nodes into categories. Add a node table.")
    if not len(result):
        raise InputError("This harvest has no community to set against categories.")
    table = category_table(result, attribute, role, values=14)
    counts = table.to_numpy()
    shares = counts / counts.sum(axis=1, keepdims=True)
    titles = short_values(list(table.columns), 28)
    longest = max(map(len, titles))
    slanted = longest * len(titles) > 56
    figure = ThemedFigure(1.1 + _ROW_INCHES * max(len(table), 3) + slanted * 0.04 * longest, theme)
    palette, axes = figure.palette, figure.add_subplot()
    figure.dress(axes)
    shades = LinearSegmentedColormap.from_list("share", [palette.raised, palette.harvested])
    mesh = axes.pcolormesh(shares, cmap=shades, vmin=0, vmax=1, ec=palette.surface, lw=0.8)
    for row, column in zip(*np.nonzero(counts), strict=True):
        style = figure.type(
            6.5, muted=shares[row, column] < 0.05, ha="center", va="center_baseline"
        )
        if shares[row, column] > 0.55:
            style["color"] = palette.on_accent
        axes.text(column + 0.5, row + 0.5, f"{counts[row, column]:,}", **style)

    names = [f"{short(result[index].name, 32)}  {index + 1:\u2007>2}" for index in table.index]
    slant: dict[str, Any] = (
        {"rotation": 45, "ha": "left", "rotation_mode": "anchor"} if slanted else {}
    )
    axes.xaxis.tick_top()
    axes.set_xticks(np.arange(len(titles)) + 0.5, titles, **figure.type(7.5, **slant))
    axes.set_yticks(np.arange(len(names)) + 0.5, names, **figure.type(7.5))
    axes.invert_yaxis()
    axes.spines[:].set_visible(False)
    bar = figure.colorbar(
        mesh, location="bottom", shrink=0.5, aspect=36, pad=0.6 / max(len(table), 3), fraction=0.06
    )
    who = "Members" if role is None else f"{role.title()}s"
    figure.dress(bar.ax, f"{who} by {short(attribute, 40)}: count, and share of the community")
    bar.ax.xaxis.set_major_formatter(PercentFormatter(1))
    return figure
