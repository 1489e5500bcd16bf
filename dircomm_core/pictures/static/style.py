"""What all figures share: the page, type, axes and saving. Nothing here uses pyplot."""

import io
import threading
import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any, BinaryIO

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.lines import Line2D

from dircomm_core.model.naming.wording import cut_short, whole_parts
from dircomm_core.pictures.geometry.palette import THEMES, checked_theme

WIDTH = 7.0  # inches: the text width of a two-column paper
PRINT_DPI = 300
_NOTEBOOK_DPI = 200
_FONTS = (
    *("Arial", "Liberation Sans", "DejaVu Sans"),
    *("Noto Sans CJK JP", "Arial Unicode MS", "Microsoft YaHei", "Malgun Gothic"),
)
# Matplotlib reads these from its global settings alone. Journals refuse its default PDF fonts.
_SAVING = {"pdf.fonttype": 42, "svg.hashsalt": "dircomm", "svg.image_inline": True}
_UNDATED = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
_saving = threading.RLock()


class ThemedFigure(Figure):
    """A figure in one of the themes, which a notebook shows without pyplot."""

    def __init__(self, height: float, theme: str, layout: Any = "constrained") -> None:
        self.palette = THEMES[checked_theme(theme)]
        super().__init__((WIDTH, height), PRINT_DPI, facecolor=self.palette.surface, layout=layout)
        FigureCanvasAgg(self)

    def type(self, size: float = 8, *, muted: bool = False, **more: Any) -> dict[str, Any]:
        """The properties of any text. It is never read as mathematics or TeX."""
        colour = self.palette.muted if muted else self.palette.ink
        plain = {"parse_math": False, "usetex": False, "fontfamily": _fonts()}
        return {"fontsize": size, "color": colour, **plain, **more}

    def dress(
        self, axes: Axes, x_title: str = "", y_title: str = "", *, grid: bool = False
    ) -> None:
        axes.set_facecolor(self.palette.surface)
        axes.set_xlabel(x_title, **self.type(8.5))
        axes.set_ylabel(y_title, **self.type(8.5))
        axes.tick_params(which="both", length=0, labelsize=7.5, labelcolor=self.palette.muted)
        axes.tick_params(labelfontfamily=_fonts())
        axes.spines[:].set(color=self.palette.line, linewidth=0.6, visible=not grid)
        axes.grid(False)
        if grid:
            axes.grid(color=self.palette.line, linewidth=0.6)
            axes.set_axisbelow(True)

    def key(self, entries: Sequence[tuple[str, Artist]], columns: int, title: str = "") -> None:
        """A legend below the figure."""
        # Labels are set afterwards, since Matplotlib hides those that start with an underscore.
        legend = self.legend(
            [handle for _, handle in entries],
            ["x"] * len(entries),
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            fontsize=8,
            handletextpad=0.1,
            columnspacing=1.4,
        )
        for text, (label, _) in zip(legend.get_texts(), entries, strict=True):
            text.set(text=label, **self.type())
        legend.set_title(title)
        legend.get_title().set(**self.type(muted=True))

    def write(self, file: BinaryIO, kind: str, *, live_text: bool = False, **options: Any) -> None:
        """Save as png, svg or pdf. `live_text` leaves an SVG's fonts to its viewer."""
        wanted: dict[Any, Any] = {**_SAVING, "svg.fonttype": "none" if live_text else "path"}
        options = {"dpi": PRINT_DPI, "facecolor": self.get_facecolor(), **options}
        with _saving:
            before = {name: matplotlib.rcParams[name] for name in wanted}
            matplotlib.rcParams.update(wanted)
            try:
                self.savefig(file, format=kind, metadata=_UNDATED.get(kind), **options)
            finally:
                matplotlib.rcParams.update(before)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        buffer = io.BytesIO()
        self.write(buffer, "png", dpi=_NOTEBOOK_DPI)
        return buffer.getvalue(), {"width": round(100 * self.get_figwidth())}


def ems(inches: float, size: float) -> float:
    """Return a length in the ems of labels that are set at `size` points."""
    is_wide = _fonts()[0] == "DejaVu Sans"  # wider than the fonts that labels are measured for
    return inches * 72 / size / (1.15 if is_wide else 1)


def marker(shape: str, colour: str, **more: Any) -> Line2D:
    """A legend's sample."""
    return Line2D([], [], linestyle="", marker=shape, color=colour, **{"markersize": 5.5, **more})


def short(text: object, length: int, *, keep_end: bool = False) -> str:
    """One printable line of at most this length."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in str(text))
    line = " ".join("".join(kept).split())
    if len(line) <= length:
        return line
    if keep_end:
        return "…" + line[1 - length :]
    whole_names = whole_parts(line, length)
    return whole_names if len(whole_names) > length / 4 else cut_short(line, length)


def short_values(values: list[str], length: int) -> list[str]:
    """Short forms of an attribute's values. If they start alike, they keep their ends."""
    starts = [short(value, length) for value in values]
    keep_end = len({start[: length // 2] for start in starts}) < len(starts)
    return [short(value, length, keep_end=keep_end) for value in values]


@cache
def _fonts() -> list[str]:
    installed = set(fontManager.get_font_names())
    return [*(font for font in _FONTS if font in installed), "sans-serif"]
