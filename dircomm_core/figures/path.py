"""A candidate beside the curve of φ, as a figure or as an animation."""

import math
from numbers import Integral
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba_array
from matplotlib.ticker import MaxNLocator
from PIL import Image
from scipy.spatial import KDTree

from dircomm_core.errors import InputError
from dircomm_core.figures.cells import draw_cells, outline_blocks
from dircomm_core.figures.style import WIDTH, Sheet, marker, short
from dircomm_core.harvesting.result import Harvest
from dircomm_core.layout.matrix import Window
from dircomm_core.layout.path import JOINED, PathLayout, StepLayout
from dircomm_core.path.growing import Path, grow
from dircomm_core.pipeline import path_of

_HEIGHT = 3.5
_LEFT, _RIGHT = 0.535, 0.97  # of the right half's text and curve
_GIF_DPI = 140
_MOST_FRAMES, _MOST_NAMES = 48, 20
# Milliseconds.
_WHOLE_PATH, _SHORTEST_STEP, _LONGEST_STEP, _PAUSE, _AT_BEST = 7000, 200, 700, 900, 2600


class PathPicture:
    """Draws any step of a path on one sheet."""

    def __init__(self, path: Path, theme: str) -> None:
        if not isinstance(path, Path):
            raise InputError(f"Give a path from grow or path_of, not a {type(path).__name__}.")
        self.path, self.layout = path, PathLayout(path)
        self.sheet = Sheet(_HEIGHT, theme, layout="none")
        self.named = max(self.layout.step(len(path) - 1).whole.shape) <= _MOST_NAMES
        self.phi = np.array([candidate.conductance for candidate in path])

    def draw(self, step: int, *, reached: int | None = None, window: Window | None = None) -> Sheet:
        """The curve is drawn in full up to the step `reached`, and faintly beyond."""
        if not isinstance(step, Integral) or not -len(self.path) <= step < len(self.path):
            raise InputError(f"The path has the steps 0 to {len(self.path) - 1}, not {step!r}.")
        step %= len(self.path)
        layout = self.layout.step(step)
        self.sheet.clear()
        self._draw_matrix(layout, layout.clip(window or layout.whole))
        self._draw_heading(step, layout)
        self._draw_curve(step, len(self.path) - 1 if reached is None else reached)
        return self.sheet

    def _draw_matrix(self, layout: StepLayout, window: Window) -> None:
        sheet, side = self.sheet, 2.85
        inset = 0.6 * self.named  # room for the names
        box = (0.36 + inset, 0.35, side - inset, side - inset)
        axes = sheet.add_axes(tuple(np.divide(box, (WIDTH, _HEIGHT) * 2)))
        sheet.dress(axes, "Terminals", "Sources")
        axes.xaxis.set_label_position("top")
        axes.xaxis.tick_top()
        for drawn, axis, angle in ((axes.yaxis, layout.rows, 0), (axes.xaxis, layout.columns, 90)):
            names = layout.network.internal.display_names(
                axis.nodes[: axis.used if self.named else 0]
            )
            style = sheet.type(7, rotation=angle)
            drawn.set_ticks(np.arange(len(names)) + 0.5, [short(n, 11) for n in names], **style)
        draw_cells(axes, layout, window, sheet.palette.path_colours, dots=133)
        outline_blocks(sheet, axes, [layout.block(0).within(window)], 0.9)
        outside, inside, newest = sheet.palette.path_colours
        entries = {"Inside": inside, "Newest members": newest, "Frontier": outside}
        handles = [marker("s", colour) for colour in entries.values()]
        place: dict[str, Any] = {
            "loc": "upper center",
            "bbox_to_anchor": (0.5, 0),
            "ncols": 3,
            "fontsize": 8,
        }
        legend = axes.legend(handles, entries, frameon=False, handletextpad=0, **place)
        for text in legend.get_texts():
            text.set(**sheet.type(muted=True))

    def _draw_heading(self, step: int, layout: StepLayout) -> None:
        sheet, network, candidate = self.sheet, self.path.network, self.path[step]
        seeds = network.internal.display_names(
            np.array(self.path.internal.seeds[:9]) % network.node_count
        )
        title = f"Growing from {short(', '.join(seeds), 24)}"
        sheet.text(_LEFT, 0.885, title, **sheet.type(11.5, weight="bold"))
        sources, terminals = (
            len(candidate.internal.source_nodes),
            len(candidate.internal.terminal_nodes),
        )
        figures = {
            "source" if sources == 1 else "sources": f"{sources:,}",
            "terminal" if terminals == 1 else "terminals": f"{terminals:,}",
            "conductance φ": "–" if math.isnan(self.phi[step]) else f"{self.phi[step]:.2f}",
        }
        for place, (name, value) in enumerate(figures.items()):
            x = _LEFT + 0.15 * place
            sheet.text(x, 0.765, value, **sheet.type(16, color=sheet.palette.harvested))
            sheet.text(x, 0.715, name, **sheet.type(muted=True))
        newest = layout.columns.nodes[layout.states[1] == JOINED][:9]
        if step == self.path.best_index or not len(newest):
            word, colour, nodes = (
                "Leading",
                sheet.palette.harvested,
                candidate.internal.ranked("terminal")[0],
            )
        else:
            word, colour, nodes = "Joining", sheet.palette.newest, newest
        names = short(", ".join(network.internal.display_names(nodes[:9])), 46)
        sheet.text(_LEFT, 0.64, word, **sheet.type(color=colour, weight="bold"))
        sheet.text(_LEFT + 0.07, 0.64, names, **sheet.type())

    def _draw_curve(self, step: int, reached: int) -> None:
        sheet, palette, phi, best = self.sheet, self.sheet.palette, self.phi, self.path.best_index
        axes = sheet.add_axes((_LEFT + 0.055, 0.135, _RIGHT - _LEFT - 0.055, 0.445))
        sheet.dress(
            axes, "Size (sources + terminals) at each step", "φ (lower is tighter)", grid=True
        )
        axes.grid(False, axis="x")
        steps, seen = np.arange(len(phi)), slice(reached + 1)
        axes.plot(steps, phi, color=palette.line, lw=1.4)
        axes.fill_between(steps[seen], phi[seen], color=palette.accent_soft, lw=0, zorder=0)
        axes.plot(steps[seen], phi[seen], color=palette.harvested, lw=1.6)
        minima = [each for each in self.path.minima if each <= reached]
        ring: dict[str, Any] = {"ms": 4.5, "mfc": palette.surface, "mew": 1.1, "clip_on": False}
        axes.plot(minima, phi[minima], "o", color=palette.harvested, **ring)
        dot: dict[str, Any] = {"ms": 8, "mec": palette.surface, "mew": 1.2, "clip_on": False}
        axes.plot(step, phi[step], "o", color=palette.newest, **dot)
        if best <= reached:
            style = sheet.type(weight="bold", ha="center", textcoords="offset points")
            axes.annotate("best", (best, phi[best]), (0, 8 if phi[best] < 0.03 else -12), **style)
        ticks = np.array(MaxNLocator(5, integer=True).tick_values(0, max(len(phi) - 1, 1)), int)
        ticks = ticks[(ticks >= 0) & (ticks < len(phi))]
        axes.set_xticks(ticks, [f"{self.path[tick].size():,}" for tick in ticks])
        axes.set(xlim=(-0.5, len(phi) - 0.5), ylim=(-0.06, 1.02), yticks=[0, 0.5, 1])


def write_animation(path: Path, file: BinaryIO, theme: str) -> None:
    """A GIF that follows the path to its end, and comes to rest on the best."""
    picture, last = PathPicture(path, theme), len(path) - 1
    spaced = np.linspace(0, last, min(len(path), _MOST_FRAMES)).round().astype(int)
    steps = sorted({*spaced.tolist(), path.best_index})
    shown = [(step, step, _duration(path, step, len(steps))) for step in steps]
    shown.append((path.best_index, last, _AT_BEST))
    picture.sheet.set_dpi(_GIF_DPI)
    frames = (picture.draw(step, reached=reached) for step, reached, _ in shown)
    first, *rest = map(_indexed, frames)
    durations = [duration for _, _, duration in shown]
    first.save(file, "gif", save_all=True, append_images=rest, duration=durations, loop=0)


def _duration(path: Path, step: int, frames: int) -> int:
    if step in (0, path.best_index, len(path) - 1):
        return _PAUSE
    if path[step].edges == path[step].size() - 1:
        return _SHORTEST_STEP // 2  # a mere star or tree, with little to see
    usual = int(np.clip(_WHOLE_PATH / frames, _SHORTEST_STEP, _LONGEST_STEP))
    return usual + _SHORTEST_STEP * (step in path.minima)


def path_to_show(result: Harvest, index: int | None = None) -> Path:
    """The path of a community, by default the largest; else one from its strongest terminal."""
    if not len(result):
        raise InputError("This harvest has no community, so there is no path to draw.")
    if index is None:
        index = int(np.argmax([community.size() for community in result]))
    if result[index].internal.origin is not None:
        return path_of(result, index)
    return grow(result.network, list(result[index].terminals[:1]), penalty=result.settings.penalty)


def _indexed(sheet: Sheet) -> Image.Image:
    """The sheet in blends of its theme's colours. They are exact, so no frame flickers."""
    palette = sheet.palette
    grounds = to_rgba_array([palette.surface, palette.accent_soft])[:, None, None, :3]
    inks = [*palette.path_colours, palette.ink, palette.muted, palette.outline, palette.line]
    shares = np.linspace(0, 1, 18)[:, None]
    blends = grounds + (to_rgba_array(inks)[:, None, :3] - grounds) * shares
    colours = np.unique(np.round(255 * blends).reshape(-1, 3), axis=0).astype(np.uint8)
    pixels = np.frombuffer(FigureCanvasAgg(sheet).print_to_buffer()[0], np.uint32)
    places, distinct = pd.factorize(pixels)
    nearest = KDTree(colours).query(distinct.view(np.uint8).reshape(-1, 4)[:, :3])[1]
    image = Image.frombytes(
        "P", sheet.canvas.get_width_height(), nearest.astype(np.uint8)[places].tobytes()
    )
    image.putpalette(colours.tobytes())
    return image
