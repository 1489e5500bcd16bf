"""The map of communities and the flows between them, as a figure."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection, PolyCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.patches import Circle, Polygon
from matplotlib.patheffects import withStroke

from dircomm_core.analysis.flows.arrows import FAVOURED, NOT_FAVOURED
from dircomm_core.analysis.time.periods import Span
from dircomm_core.compiled import Array
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.geometry.labels import Viewport
from dircomm_core.pictures.geometry.map_drawing import (
    CommunityMap,
    MapDrawing,
    colours_of,
    zoom_bounds,
)
from dircomm_core.pictures.geometry.map_labels import LINE_HEIGHT
from dircomm_core.pictures.geometry.map_places import Tier, pairs
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.pictures.static.style import WIDTH, ThemedFigure, ems, marker, short

_TYPE = 7.5  # points
_KEY_HEIGHT = 0.35  # inches
_FAINT = 0.45


def map_figure(
    result: Harvest,
    theme: str,
    *,
    zoom: Window | None = None,
    edges: Network | None = None,
    span: Span | None = None,
    selected: int | None = None,
    arrow: Sequence[int] | None = None,
) -> ThemedFigure:
    """Return the map as the app shows it.

    Args:
        result: The harvest.
        theme: "light" or "dark".
        zoom: The part to show, in ten thousandths of the map's radius.
        edges: The network of a window of time, to count in.
        span: That window, to name it.
        selected: The index of a community, whose own flows are drawn.
        arrow: A flow to mark: the levels above the circles, its sender and its receiver.
    """
    figure, whole = (
        ThemedFigure(WIDTH + _KEY_HEIGHT, theme, layout=None),
        CommunityMap(result, edges),
    )
    view = Viewport(zoom_bounds(zoom), (ems(WIDTH, _TYPE), ems(WIDTH, _TYPE)))
    (left, top, right, bottom), start = view.bounds, _KEY_HEIGHT / figure.get_figheight()
    axes = figure.add_axes((0, start, 1, 1 - start), xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    drawing, palette = whole.draw(view, selected, arrow), figure.palette
    _draw_regions(figure, axes, whole.tiers, drawing)
    shares = None if edges is None else whole.shares()
    _draw_circles(figure, axes, whole.tiers, drawing, shares, selected)
    own = selected if drawing.depth == len(whole.tiers) - 1 else None
    _draw_arrows(figure, axes, drawing, own)
    _draw_labels(figure, axes, whole.tiers[0], drawing)
    if not len(result):
        axes.text(0, 0, "No community was found.", **figure.type(9, ha="center"))
    circle = "Community, by size" if span is None else f"Filled by its edges of {span}"
    arrows = {
        f"Sources → terminals: {FAVOURED.lower()}": palette.outline,
        NOT_FAVOURED: palette.unharvested,
    }
    if own is not None:
        arrows = {
            f"Community {own + 1} points at": palette.selected,
            "Points at it (pale: not favoured)": palette.comparison,
        }
    keys = [(text, marker(">", colour)) for text, colour in arrows.items()]
    figure.key([(circle, marker("o", palette.harvested, alpha=0.5)), *keys], 3)
    return figure


def _ends(tier: Tier, drawing: MapDrawing, rows: list[int]) -> Array:
    """Return whether each row of the drawing's tier is an end of one of these arrows."""
    return np.isin(tier.indices, [drawing.flows.senders[rows], drawing.flows.receivers[rows]])


def _draw_regions(figure: ThemedFigure, axes: Axes, tiers: list[Tier], drawing: MapDrawing) -> None:
    followed = [] if drawing.followed is None else [drawing.followed]
    for depth, tier in enumerate(tiers):
        colours, is_end = colours_of(tier, figure.palette), _ends(tier, drawing, followed)
        for row, outline in tier.outlines.items():
            width = (depth == drawing.depth) * (1.4 if is_end[row] else 0.4)
            face = to_rgba(colours[row], 0.1)
            axes.add_patch(Polygon(pairs(outline), fc=face, ec=colours[row], lw=width))


def _draw_circles(
    figure: ThemedFigure,
    axes: Axes,
    tiers: list[Tier],
    drawing: MapDrawing,
    shares: Array | None,
    selected: int | None,
) -> None:
    """With `shares`, each circle is filled that far. Those off the chosen arrows are faint."""
    tier = tiers[-1]
    is_selected, strength = tier.indices == selected, np.ones(len(tier.radii))
    if drawing.depth < len(tiers) - 1:
        strength[tier.hues >= 0] = _FAINT
    elif drawing.followed is not None or (is_selected.any() and drawing.outlines):
        rows = list(drawing.outlines) if drawing.followed is None else [drawing.followed]
        strength[~_ends(tier, drawing, rows) & ~is_selected] = _FAINT
    colours = to_rgba_array(colours_of(tier, figure.palette))[:, :3]

    def discs(radii: Array, fill: float, line: float) -> None:
        faces, rims = (np.column_stack([colours, each * strength]) for each in (fill, line))
        shapes = map(Circle, pairs(tier.centres), radii)
        axes.add_collection(PatchCollection(shapes, facecolors=faces, edgecolors=rims, lw=0.6))

    if shares is None:
        discs(tier.radii, 0.36, 0.95)
    else:
        discs(tier.radii, 0.05, 0.5)
        discs(tier.radii * np.sqrt(shares), 0.55, 0)
    for centre, radius in zip(
        pairs(tier.centres[is_selected]), tier.radii[is_selected], strict=True
    ):
        axes.add_patch(Circle(centre, radius, fill=False, ec=figure.palette.selected, lw=1.6))


def _draw_arrows(
    figure: ThemedFigure, axes: Axes, drawing: MapDrawing, selected: int | None
) -> None:
    palette, flows = figure.palette, drawing.flows

    def ink(row: int) -> Any:
        if row == drawing.followed:
            return to_rgba(palette.selected)
        colour = palette.outline if flows.favoured[row] else palette.unharvested
        strength = 0.8 if drawing.followed is None else 0.3
        if selected in (flows.senders[row], flows.receivers[row]):
            colour = palette.selected if selected == flows.senders[row] else palette.comparison
            strength *= 1 if flows.favoured[row] else 0.6
        return to_rgba(colour, strength)

    shapes = [pairs(each) for each in drawing.outlines.values()]
    axes.add_collection(PolyCollection(shapes, facecolors=[*map(ink, drawing.outlines)], lw=0))


def _draw_labels(figure: ThemedFigure, axes: Axes, outermost: Tier, drawing: MapDrawing) -> None:
    palette = figure.palette
    halo = [withStroke(linewidth=2, foreground=to_rgba(palette.surface, 0.75))]
    for label, x, y, is_marked in drawing.labels:
        text = "\n".join(short(line, 60) for line in label.text.split("\n"))
        look = figure.type(_TYPE, ha="center", va="center", linespacing=LINE_HEIGHT)
        if is_marked or label.kind in ("region", "heading"):
            look["weight"] = "bold"
        if label.kind == "heading":
            edge = colours_of(outermost, palette)[label.owner[1]]
            look["bbox"] = {
                "boxstyle": "round,pad=0.2",
                "fc": palette.surface,
                "ec": edge,
                "lw": 0.8,
            }
        axes.text(x, y, text, path_effects=halo, **look)
