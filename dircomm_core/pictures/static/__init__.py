"""Figures for papers, slides and notebooks. Matplotlib is imported when the first one is drawn."""

from typing import TYPE_CHECKING

from dircomm_core.errors import InputError
from dircomm_core.method.path.growing import Path
from dircomm_core.model.harvest.hierarchy import Hierarchy, chosen_level
from dircomm_core.model.harvest.result import Harvest

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_matrix(
    result: Harvest | Hierarchy, *, level: int | None = None, theme: str = "light"
) -> "Figure":
    """The adjacency matrix, reordered so that communities are blocks. Large ones are named.

    Related blocks lie side by side, with dashes around those of one parent. Of a hierarchy, it
    draws `result[level]`, by default the harvest's own level.

    Like every `plot_` function, it returns a Matplotlib figure that shows in a notebook, and that
    `savefig` writes at print size. `theme` is `"light"` or `"dark"`.

    Example:
        >>> import dircomm_core as dc
        >>> dc.plot_matrix(dc.harvest(dc.example("toy"))).axes[0].get_ylabel()
        'Sources (pointing)'
    """
    from dircomm_core.pictures.static.matrix import matrix_figure

    return matrix_figure(_checked(chosen_level(result, level)), theme)


def plot_scatter(
    result: Harvest, attribute: str | None = None, *, theme: str = "light"
) -> "Figure":
    """Conductance φ and commonality against size, with a point for each community.

    With a node attribute, each point has the colour of the value that marks its community most.
    After `assess`, crosses show what a shuffled network gives.
    """
    from dircomm_core.pictures.static.scatter import scatter_figure

    return scatter_figure(_checked(result), attribute, theme)


def plot_categories(
    result: Harvest, attribute: str | None = None, *, theme: str = "light"
) -> "Figure":
    """The largest communities against the values of a node attribute, as a heat map.

    By default, the attribute is the one with the fewest values.
    """
    from dircomm_core.pictures.static.categories import categories_figure

    return categories_figure(_checked(result), attribute, theme)


def plot_path(path: Path, step: int | None = None, *, theme: str = "light") -> "Figure":
    """The candidate `path[step]`, by default the best, beside the curve of the path's scores."""
    from dircomm_core.pictures.static.path import PathPicture

    picture = PathPicture(path, theme)
    return picture.draw(path.best_index if step is None else step)


def _checked(result: Harvest) -> Harvest:
    if not isinstance(result, Harvest):
        raise InputError(f"Give the result of a harvest, not a {type(result).__name__}.")
    return result
