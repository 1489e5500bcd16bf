"""How dense a dot of the matrix is, as a colour. The hue tells the kind, and the tone the density.

    tone = (amount / full) ^ power,  between a floor and 1

The amount is the dot's edges, or their weight. The power is 1, so that ink goes with edges, unless
that would lose the single ones: the emptier the picture, the stronger one edge is drawn.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import ImageColor

from dircomm_core.compiled import Array
from dircomm_core.pictures.geometry.matrix import Window

SHADES = 64  # of each kind. One more is the theme's own colour, for cells that are seen one by one
_QUANTILES = 0.1, 0.98  # the least and the full amount, among the dots that hold an edge
_FEWEST_FULL = 3  # times the least, or chance meetings of two edges would look dense
_WASH = 0.045  # the mean tone that the picture would have if each dot held the least
_FLOORS = 0.05, 0.5  # the faintest dot's tone, in a crowded picture and in an empty one
_FULL_LIGHTNESS = 36, 76  # CIE L*, on a light and on a dark surface
# By kind. Grey loses its blue cast, or it would pass for a pale blue; a pure yellow would shout.
_MUTING = 0.65, 0, 0.3
# For the counterpart of this file in exported pages, the app's offline/runtime/raster.js.
LIMITS = {
    "shades": SHADES,
    "quantiles": _QUANTILES,
    "fewestFull": _FEWEST_FULL,
    "wash": _WASH,
    "floors": _FLOORS,
}


class Grid(NamedTuple):
    """Dots over a window. Each has as many cells as any other, so the last may reach past it."""

    window: Window
    shape: tuple[int, int]
    dot: tuple[int, int]  # the rows and columns of one

    @classmethod
    def over(cls, window: Window, wanted: Sequence[float]) -> "Grid":
        """With about the wanted height and width, and at most a dot a cell."""
        rows, columns = window.shape
        down, across = (
            max(math.floor(cells / max(dots, 1) + 0.5), 1)
            for cells, dots in zip(window.shape, wanted, strict=True)
        )
        height, width = -(-rows // down), -(-columns // across)
        ends = {"bottom": window.top + height * down, "right": window.left + width * across}
        return cls(window._replace(**ends), (height, width), (down, across))


class Scale(NamedTuple):
    """What the tones of one picture stand for."""

    least: float
    full: float
    floor: float
    power: float
    weighted: bool

    @classmethod
    def of(cls, amounts: Array, *, weighted: bool) -> "Scale":
        filled = np.sort(amounts[amounts > 0])
        if not len(filled):
            return cls(1, 1, 1, 1, weighted)
        least, full = (filled[int(q * (len(filled) - 1))] for q in _QUANTILES)
        least = _rounded(least) if weighted else 1.0
        floor = float(np.clip(_WASH * amounts.size / len(filled), *_FLOORS))
        if filled[0] == filled[-1] and (weighted or filled[0] == 1):
            return cls(least, least, floor, 1, weighted)
        full = _rounded(max(full, _FEWEST_FULL * least))
        return cls(least, full, floor, min(math.log(floor) / math.log(least / full), 1), weighted)

    def tones(self, amounts: Array) -> Array:
        if self.full == self.least:
            return np.full(np.shape(amounts), self.floor)
        return np.clip((amounts / self.full) ** self.power, self.floor, 1)

    @property
    def steps(self) -> list[float]:
        """A few round amounts from the least to the full one, for a legend."""
        amounts = np.geomspace(self.least, self.full, 4)[1:-1]
        between = (
            _rounded(each, 1) if self.weighted else math.floor(_rounded(each) + 0.5)
            for each in amounts
        )
        inner = {float(each) for each in between if self.least < each < self.full}
        return sorted({self.least, *inner, self.full})


def shaded(amounts: Array, *, weighted: bool, singly: bool = False) -> tuple[Array, Scale]:
    """Palette indices for the amount of each kind in each dot, and their scale.

    A dot takes its commonest kind, as blue and yellow would mix to grey. `singly` says that each
    is one cell, large enough to be seen by itself.
    """
    outside, own, other = np.moveaxis(amounts, 2, 0)
    total = outside + own + other
    scale, filled = Scale.of(total, weighted=weighted), total > 0
    outside, own, other = outside[filled], own[filled], other[filled]
    kinds = np.where(own >= np.maximum(outside, other), 1, 2 * (other >= outside))
    is_plain = singly and scale.least == scale.full
    indices = np.zeros(total.shape, np.uint8)
    indices[filled] = index_of(kinds, SHADES if is_plain else shades_of(scale, total[filled]))
    return indices, scale


def shades_of(scale: Scale, amounts: Array) -> Array:
    return np.floor(scale.tones(amounts) * SHADES + 0.5).astype(int) - 1


def index_of(kinds: Array | int, shades: Array | int) -> Array:
    return np.asarray(1 + kinds * (SHADES + 1) + shades)


@cache
def palette_of(colours: tuple[str, ...], surface: str) -> Array:
    """RGBA by index. Equal tones of all kinds are equally light, so no hue outweighs another."""
    ground = np.array(ImageColor.getrgb(surface), float)
    is_dark = lightness(ground) < 50
    wanted = np.linspace(lightness(ground), _FULL_LIGHTNESS[int(is_dark)], SHADES + 1)[1:]
    rows, along, sign = [[0, 0, 0]], np.linspace(0, 2, 201), 1 if is_dark else -1
    for kind, colour in enumerate(colours):
        own = np.array(ImageColor.getrgb(colour), float)
        hue = own + (own.mean() - own) * _MUTING[kind]
        stops = np.array([ground, hue, np.full(3, 255.0 * is_dark)])
        path = np.column_stack([np.interp(along, [0, 1, 2], each) for each in stops.T])
        ramp = [np.interp(sign * wanted, sign * lightness(path), each) for each in path.T]
        rows += [*np.column_stack(ramp).round().tolist(), own.tolist()]
    return np.column_stack([rows, 255 * (np.arange(len(rows)) > 0)]).astype(np.uint8)


def lightness(rgb: Array) -> Array:
    """CIE L*, from 0 to 100, of sRGB bytes along the last axis."""
    shares = rgb / 255
    linear = np.where(shares > 0.04045, ((shares + 0.055) / 1.055) ** 2.4, shares / 12.92)
    luminance = linear @ [0.2126, 0.7152, 0.0722]
    return np.where(luminance > 0.008856, 116 * np.cbrt(luminance) - 16, 903.3 * luminance)


def key_of(scale: Scale, inks: Array) -> list[tuple[str, str]]:
    """A legend's samples, each a text and a colour. There are none if all dots are alike."""
    if scale.least == scale.full:
        return []
    colours = inks[index_of(1, shades_of(scale, np.array(scale.steps)))]
    texts = [_compact(each) + "+" * (each == scale.full) for each in scale.steps]
    return [(text, f"#{bytes(rgb[:3]).hex()}") for text, rgb in zip(texts, colours, strict=True)]


def unit_of(scale: Scale, dot: tuple[int, int]) -> str:
    if dot == (1, 1):
        return "Weight of the edge"
    return f"{'Weight' if scale.weighted else 'Edges'} in a dot of {dot[0]:,} × {dot[1]:,} nodes"


def _compact(amount: float) -> str:
    for size, letter in ((1e9, "B"), (1e6, "M"), (1e3, "K")):
        if size <= amount < 1e12:
            return f"{amount / size:g}{letter}"
    return f"{amount:g}"


def _rounded(amount: float, digits: int = 2) -> float:
    """Half up, as a browser rounds."""
    unit = 10.0 ** (math.floor(math.log10(amount)) + 1 - digits)
    return float(f"{math.floor(amount / unit + 0.5) * unit:.{digits}g}")
