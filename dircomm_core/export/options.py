"""The choices that shape an exported file."""

from collections.abc import Callable
from typing import NamedTuple

from dircomm_core.method.path.growing import Path
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.matrix import Window


class Options(NamedTuple):
    """The keywords of `export`. Each format reads those that concern it.

    The fields after `period` say what the app has on screen, or where the command's notes go.
    """

    spreadsheet: bool = False
    attribute: str | None = None
    path: Path | None = None
    theme: str = "light"
    date: str | None = None
    period: str | int | None = None
    step: int | None = None  # of the path
    window: Window | None = None  # of the matrix, or of the path's step
    role: Role | None = None  # whose categories are counted
    comparison: Harvest | None = None  # a second set of points in the scatters
    meaning: str | None = None  # of an edge, for the interactive page's caption
    announce: Callable[[str], None] | None = None  # gets the notice of the names in that page
