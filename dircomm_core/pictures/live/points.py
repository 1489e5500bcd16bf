"""Each community as a point: its size against φ, or against commonality."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from bokeh.models import NumeralTickFormatter

from dircomm_core.compiled import Array
from dircomm_core.pictures.geometry.palette import GROUP_COLOURS, Palette
from dircomm_core.pictures.live.backend import holoviews, layer, layers_of
from dircomm_core.pictures.live.style import add_pointer_tools, coloured

MEASURES = {"conductance": "Conductance φ", "commonality": "Commonality"}
MEASURES_TIP = "size @size{0,0} · φ @conductance{0.00} · commonality @commonality{0.00}"
_LONGEST_NAME = 60
_NO_ROWS = pd.DataFrame()
_DISC = {"size": 13, "line_width": 7, "line_alpha": 0.25, "fill_alpha": 1}
_RING = {"size": 15, "line_width": 3, "line_alpha": 1, "fill_alpha": 0}

Columns = dict[str, Any]


def looks(palette: Palette, *, grouped: bool) -> dict[str, dict[str, Any]]:
    """How each layer is drawn, from the back to the front."""
    return {
        "chance": coloured(palette.chance, marker="x", size=6, line_width=1.3, line_alpha=0.8),
        "comparison": coloured(palette.comparison, marker="triangle", size=8, fill_alpha=0.5),
        "harvest": coloured("colour", size=8, fill_alpha=0.8 if grouped else 0.5, line_alpha=0.8),
        # A ring leaves the point's own colour to be seen.
        "selected": coloured(palette.selected, **(_RING if grouped else _DISC)),
    }


def trail_looks(palette: Palette) -> dict[str, dict[str, Any]]:
    """A path so far, and its candidate: unlike the selection in shape and colour."""
    return {
        "trail": {"line_color": palette.ink, "line_width": 1.5, "line_alpha": 0.75},
        "candidate": {
            "marker": "diamond",
            "size": 17,
            "fill_color": palette.ink,
            "line_color": palette.surface,
        },
    }


def columns_of(table: pd.DataFrame | None) -> Columns:
    """The points of some rows of `Harvest.to_frame()`, or of `Harvest.chance`."""
    table = _NO_ROWS if table is None else table
    missing = np.full(len(table), np.nan)
    return {
        **{name: np.array(table.get(name, missing), float) for name in ("size", *MEASURES)},
        "position": table.index.to_numpy(np.int32),
        "name": [name[:_LONGEST_NAME] for name in table.get("name", [""] * len(table))],
        "colour": list(table.get("colour", [""] * len(table))),
    }


def in_colour(table: pd.DataFrame, groups: Array | None, palette: Palette) -> pd.DataFrame:
    """The rows with their colours, in the order of drawing. `groups` is as from `value_groups`."""
    if groups is None:
        return table.assign(colour=palette.harvested)
    table = table.assign(colour=np.array([*GROUP_COLOURS, palette.unharvested])[groups])
    return table.iloc[np.argsort(groups >= 0, kind="stable")]  # the others at the back


def size_range(layers: Iterable[Columns]) -> tuple[float, float]:
    sizes = np.concatenate([columns["size"] for columns in layers])
    sizes = sizes[sizes > 0]
    return (sizes.min() / 1.6, sizes.max() * 1.8) if len(sizes) else (0.7, 1400)


def points_overlay(
    measure: str,
    layers: Mapping[str, Columns],
    styles: Mapping[str, dict[str, Any]],
    finish: Callable[[Any], object],
    **options: Any,
) -> Any:
    """One plot, with an element for each layer of `looks`. `finish` gets each figure of it."""
    hv, sizes = holoviews(), size_range(layers.values())
    axes = [
        hv.Dimension("size", label="size: sources + terminals", soft_range=sizes),
        hv.Dimension(measure, label=MEASURES[measure], range=(-0.05, 1.05)),
    ]
    others = [column for column in layers["harvest"] if column not in ("size", measure)]

    def equip(figure: Any) -> None:
        drawn, tip = layers_of(figure), f"<b>@name</b><br>{MEASURES_TIP}"
        add_pointer_tools(figure, tip, drawn["harvest"], drawn["comparison"])
        figure.xaxis.formatter = NumeralTickFormatter(format="0a")
        figure.yaxis.ticker = [0, 0.25, 0.5, 0.75, 1]
        finish(figure)

    def element(name: str, **more: Any) -> Any:
        if name == "trail":
            return hv.Curve(layers[name], axes[0], [axes[1], *others], **more)
        return hv.Points(layers[name], axes, others, **more)

    options = {"logx": True, "padding": 0, "show_grid": True, "show_legend": False, **options}
    return hv.Overlay(
        [
            layer(
                element(name, group=name.title(), datatype=["dictionary"]),
                name,
                equip if name == list(styles)[-1] else None,
                **style,
                **options,
            )
            for name, style in styles.items()
        ]
    )
