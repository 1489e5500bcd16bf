"""A candidate beside its path's curve, as a figure or as an animation."""

import math
from itertools import pairwise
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
from dircomm_core.method.path.growing import Path, grow
from dircomm_core.method.pipeline import path_of
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.pictures.geometry.path import JOINED, STAYED, PathLayout, StepLayout
from dircomm_core.pictures.geometry.steps import step_marks, step_summary
from dircomm_core.pictures.static.cells import draw_cells, outline_blocks
from dircomm_core.pictures.static.style import WIDTH, ThemedFigure, marker, short

_HEIGHT = 3.5
_LEFT, _RIGHT = 0.535, 0.97  # of the right half's text and curve
_GIF_DPI = 140
_MOST_STEPS, _MOST_NAMES = 36, 20
_SLANT: dict[str, Any] = {"rotation": 50, "ha": "left", "rotation_mode": "anchor"}
_SUDDEN = 1.35  # a larger change of scale gets frames in between
_MEASURES = {"looseness": "looseness", "conductance": "conductance φ"}
# Milliseconds.
_WHOLE_PATH, _SHORTEST_STEP, _LONGEST_STEP, _PAUSE, _AT_BEST = 7000, 200, 700, 900, 2600
_GLIDE = 60


class PathPicture:
    """Draws any step of a path on one figure."""

    def __init__(self, path: Path, theme: str) -> None:
        if not isinstance(path, Path):
            raise InputError(f"Give a path from grow or path_of, not a {type(path).__name__}.")
        self.path, self.layout = path, PathLayout(path)
        self.figure = ThemedFigure(_HEIGHT, theme, layout="none")

    def draw(
        self, step: int, *, reached: int | None = None, window: Window | None = None
    ) -> ThemedFigure:
        """The curve is drawn in full up to the step `reached`, and faintly beyond."""
        if not isinstance(step, Integral) or not -len(self.path) <= step < len(self.path):
            raise InputError(f"The path has the steps 0 to {len(self.path) - 1}, not {step!r}.")
        step %= len(self.path)
        layout = self.layout.step(step)
        self.figure.clear()
        self._draw_matrix(step, layout, layout.clip(window or layout.whole))
        self._draw_heading(step)
        self._draw_curve(step, len(self.path) - 1 if reached is None else reached)
        return self.figure

    def _draw_matrix(self, step: int, layout: StepLayout, window: Window) -> None:
        figure, side = self.figure, 2.85
        inset = 0.62  # room for the names
        box = (0.36 + inset, 0.35, side - inset, side - inset)
        axes = figure.add_axes(tuple(np.divide(box, (WIDTH, _HEIGHT) * 2)))
        figure.dress(axes, "Terminals", "Sources")
        axes.xaxis.set_label_position("top")
        axes.xaxis.tick_top()
        axes.xaxis.set_label_coords(0.5, 1.3)  # or they would move with the names
        axes.yaxis.set_label_coords(-0.345, 0.5)
        marks = step_marks(self.layout, step)
        for axis, drawn in enumerate((axes.yaxis, axes.xaxis)):
            named = _named(layout, axis, window, marks[axis]["landmarks"])
            slant = _SLANT if axis else {}
            names = [short(name, 15, keep_end=" " not in name) for name in named.values()]
            drawn.set_ticks([place + 0.5 for place in named], names, **figure.type(6, **slant))
            for text, state in zip(
                drawn.get_ticklabels(), layout.states[axis][list(named)], strict=True
            ):
                text.set_color(
                    {STAYED: figure.palette.ink, JOINED: figure.palette.newest}.get(
                        state, figure.palette.muted
                    )
                )
        draw_cells(figure, axes, layout, window, figure.palette.path_colours, dots=133)
        outline_blocks(figure, axes, [layout.block(0).within(window)], 0.9)
        outside, inside, newest = figure.palette.path_colours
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
            text.set(**figure.type(muted=True))

    def _draw_heading(self, step: int) -> None:
        figure, network, candidate = self.figure, self.path.network, self.path[step]
        seeds = network.internal.display_names(
            np.array(self.path.internal.seeds[:9]) % network.node_count
        )
        title = f"Growing from {short(', '.join(seeds), 24)}"
        figure.text(_LEFT, 0.885, title, **figure.type(11.5, weight="bold"))
        sources, terminals = (
            len(candidate.internal.source_nodes),
            len(candidate.internal.terminal_nodes),
        )
        figures = {
            "source" if sources == 1 else "sources": f"{sources:,}",
            "terminal" if terminals == 1 else "terminals": f"{terminals:,}",
            _MEASURES[self.path.internal.score_name]: f"{self.path.internal.scores[step]:.2f}",
        }
        for place, (name, value) in enumerate(figures.items()):
            x = _LEFT + 0.15 * place
            figure.text(x, 0.765, value, **figure.type(16, color=figure.palette.harvested))
            figure.text(x, 0.715, name, **figure.type(muted=True))
        groups = step_summary(self.layout, step)["terminals"]
        word, colour, group = "Joining", figure.palette.newest, groups["joined"]
        if step == self.path.best_index or not group["count"]:
            word, colour, group = "Leading", figure.palette.harvested, groups["members"]
        names = short(", ".join(group["names"]), 46)
        figure.text(_LEFT, 0.64, word, **figure.type(color=colour, weight="bold"))
        figure.text(_LEFT + 0.07, 0.64, names, **figure.type())

    def _draw_curve(self, step: int, reached: int) -> None:
        figure, palette, best = self.figure, self.figure.palette, self.path.best_index
        scores, measure = np.array(self.path.internal.scores), self.path.internal.score_name
        axes = figure.add_axes((_LEFT + 0.055, 0.135, _RIGHT - _LEFT - 0.055, 0.445))
        figure.dress(
            axes,
            "Size (sources + terminals) at each step",
            f"{_MEASURES[measure].capitalize()} (low is tight)",
            grid=True,
        )
        axes.grid(False, axis="x")
        steps, seen = np.arange(len(scores)), slice(reached + 1)
        axes.plot(steps, scores, color=palette.line, lw=1.4)
        axes.fill_between(steps[seen], scores[seen], color=palette.accent_soft, lw=0, zorder=0)
        axes.plot(steps[seen], scores[seen], color=palette.harvested, lw=1.6)
        dips = [each for each in self.path.internal.dips if each <= reached]
        ring: dict[str, Any] = {"ms": 4.5, "mfc": palette.surface, "mew": 1.1, "clip_on": False}
        axes.plot(dips, scores[dips], "o", color=palette.harvested, **ring)
        dot: dict[str, Any] = {"ms": 8, "mec": palette.surface, "mew": 1.2, "clip_on": False}
        axes.plot(step, scores[step], "o", color=palette.newest, **dot)
        if best <= reached:
            style = figure.type(weight="bold", ha="center", textcoords="offset points")
            axes.annotate(
                "best", (best, scores[best]), (0, 8 if scores[best] < 0.03 else -12), **style
            )
        ticks = np.array(MaxNLocator(5, integer=True).tick_values(0, max(len(scores) - 1, 1)), int)
        ticks = ticks[(ticks >= 0) & (ticks < len(scores))]
        axes.set_xticks(ticks, [f"{self.path[tick].size():,}" for tick in ticks])
        axes.set(
            xlim=(-0.5, len(scores) - 0.5),
            ylim=(-0.06, max(scores.max(), 1) + 0.02),
            yticks=[0, 0.5, 1],
        )


def _named(layout: StepLayout, axis: int, window: Window, landmarks: list[Any]) -> dict[int, str]:
    """The names of an axis by place: all where they fit, or else of the landmarks that do."""
    first, end = window[2 * axis : 2 * axis + 2]
    if end - first <= _MOST_NAMES:
        nodes = (layout.rows, layout.columns)[axis].nodes[first:end]
        return dict(enumerate(layout.network.internal.display_names(nodes), first))
    named: dict[int, str] = {}
    for place, name in landmarks:
        is_clear = all(abs(place - other) * _MOST_NAMES > 1.2 * (end - first) for other in named)
        if first <= place < end and is_clear:
            named[place] = name
    return named


def write_animation(path: Path, file: BinaryIO, theme: str) -> None:
    """A GIF that follows the path to its end, and comes to rest on the best."""
    picture, last = PathPicture(path, theme), len(path) - 1
    spaced = np.linspace(0, last, min(len(path), _MOST_STEPS)).round().astype(int)
    steps = sorted({*spaced.tolist(), path.best_index})
    shown: list[tuple[int, int, Window | None, int]] = []
    for before, step in pairwise([0, *steps]):
        shown += [(step, step, window, _GLIDE) for window in _glide(picture.layout, before, step)]
        shown.append((step, step, None, _duration(path, step, len(steps))))
    shown.append((path.best_index, last, None, _AT_BEST))
    picture.figure.set_dpi(_GIF_DPI)
    frames = (picture.draw(step, reached=end, window=window) for step, end, window, _ in shown)
    first, *rest = map(_indexed, frames)
    durations = [duration for *_, duration in shown]
    first.save(file, "gif", save_all=True, append_images=rest, duration=durations, loop=0)


def _glide(layout: PathLayout, before: int, step: int) -> list[Window]:
    """Windows of a step that lead from the scale of the one before to its own."""
    start, end = (np.array(layout.step(each).whole.shape) for each in (before, step))
    count = min(int(np.log(end / start).max() / math.log(_SUDDEN)), 3)
    shapes = np.geomspace(start, end, count + 2)[1:-1].round().astype(int).tolist()
    return [Window(0, rows, 0, columns) for rows, columns in shapes]


def _duration(path: Path, step: int, frames: int) -> int:
    if step in (0, path.best_index, len(path) - 1):
        return _PAUSE
    if path[step].edges == path[step].size() - 1:
        return _SHORTEST_STEP // 2  # a mere star or tree, with little to see
    usual = int(np.clip(_WHOLE_PATH / frames, _SHORTEST_STEP, _LONGEST_STEP))
    return usual + _SHORTEST_STEP * (step in path.internal.dips)


def path_to_show(result: Harvest, index: int | None = None) -> Path:
    """The path of a community, by default the largest; else one from its strongest terminal."""
    if not len(result):
        raise InputError("This harvest has no community, so there is no path to draw.")
    if index is None:
        index = int(np.argmax([community.size() for community in result]))
    if result[index].internal.origin is not None:
        return path_of(result, index)
    return grow(result.network, list(result[index].terminals[:1]), penalty=result.settings.penalty)


def _indexed(figure: ThemedFigure) -> Image.Image:
    """The figure in blends of its theme's colours. They are exact, so no frame flickers."""
    palette = figure.palette
    grounds = to_rgba_array([palette.surface, palette.accent_soft])[:, None, None, :3]
    inks = [*palette.path_colours, palette.ink, palette.muted, palette.outline, palette.line]
    shares = np.linspace(0, 1, 18)[:, None]
    blends = grounds + (to_rgba_array(inks)[:, None, :3] - grounds) * shares
    colours = np.unique(np.round(255 * blends).reshape(-1, 3), axis=0).astype(np.uint8)
    pixels = np.frombuffer(FigureCanvasAgg(figure).print_to_buffer()[0], np.uint32)
    places, distinct = pd.factorize(pixels)
    nearest = KDTree(colours).query(distinct.view(np.uint8).reshape(-1, 4)[:, :3])[1]
    image = Image.frombytes(
        "P", figure.canvas.get_width_height(), nearest.astype(np.uint8)[places].tobytes()
    )
    image.putpalette(colours.tobytes())
    return image
