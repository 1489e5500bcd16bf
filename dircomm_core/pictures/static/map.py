"""The map of communities and the flows between them, as a figure."""

from typing import Any

import numpy as np
from matplotlib.collections import PatchCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Circle, Polygon
from matplotlib.patheffects import withStroke

from dircomm_core.analysis.flows.arrows import ABOVE_CHANCE, AS_CHANCE
from dircomm_core.compiled import Array
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.map_drawing import LINE_HEIGHT, Atlas, colours_of
from dircomm_core.pictures.static.style import WIDTH, Sheet, marker, short

_TYPE = 7.5  # points
_KEY_HEIGHT = 0.35  # inches
_REACH = 1.06  # of the picture from its centre, in radii of the map


def map_figure(result: Harvest, theme: str) -> Sheet:
    sheet, atlas = Sheet(WIDTH + _KEY_HEIGHT, theme, layout=None), Atlas(result)
    palette, side = sheet.palette, WIDTH * 72 / _TYPE
    bottom, scale, corner = (
        _KEY_HEIGHT / sheet.get_figheight(),
        side / 2 / _REACH,
        -_REACH * (1 + 1j),
    )
    axes = sheet.add_axes((0, bottom, 1, 1 - bottom), xlim=(0, side), ylim=(side, 0))
    axes.set_axis_off()
    for tier in atlas.tiers:
        colours = colours_of(tier, palette)
        for row, outline in tier.outlines.items():
            shape = Polygon(_pairs((outline - corner) * scale), color=colours[row], alpha=0.1, lw=0)
            axes.add_patch(shape)
    circles = PatchCollection(
        map(Circle, _pairs((tier.centres - corner) * scale), tier.radii * scale),
        facecolors=[to_rgba(each, 0.35) for each in colours],
        edgecolors=colours,
        linewidths=0.6,
    )
    axes.add_collection(circles)
    drawing = atlas.draw(corner, side * (1 + 1j), scale)
    inks = palette.unharvested, palette.outline
    arrows = PolyCollection(
        [_pairs(each) for each in drawing.outlines.values()],
        facecolors=[inks[int(drawing.flows.above_chance[row])] for row in drawing.outlines],
        linewidths=0,
        alpha=0.75,
    )
    axes.add_collection(arrows)
    halo = [withStroke(linewidth=2, foreground=to_rgba(palette.surface, 0.75))]
    for label in drawing.labels:
        text = "\n".join(short(line, 60) for line in label.text.split("\n"))
        look = sheet.type(_TYPE, ha="center", va="center", linespacing=LINE_HEIGHT)
        if label.region is not None:
            edge = colours_of(atlas.tiers[0], palette)[label.region]
            box = {"boxstyle": "round,pad=0.25", "fc": palette.surface, "ec": edge, "lw": 0.8}
            look |= {"weight": "bold", "bbox": box, "fontsize": 0.92 * _TYPE}
        axes.text(label.centre.real, label.centre.imag, text, path_effects=halo, **look)
    if not len(result):
        axes.text(side / 2, side / 2, "No community was found.", **sheet.type(9, ha="center"))
    keys = [
        ("Community, by size", marker("o", palette.harvested, alpha=0.5)),
        (f"Sources → terminals: {ABOVE_CHANCE.lower()}", marker(">", inks[1])),
        (AS_CHANCE, marker(">", inks[0])),
    ]
    sheet.key([*keys], len(keys))
    return sheet


def _pairs(points: Array) -> Any:
    return np.column_stack([points.real, points.imag])
