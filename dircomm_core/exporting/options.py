"""The choices that shape an exported file."""

from typing import NamedTuple

from dircomm_core.path.growing import Path


class Options(NamedTuple):
    """The keywords of `export`. Each format reads those that concern it."""

    spreadsheet: bool = False
    attribute: str | None = None
    path: Path | None = None
    theme: str = "light"
