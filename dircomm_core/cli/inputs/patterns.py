"""Patterns such as `part-*.parquet`, which the shells of Windows hand over as they are."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from dircomm_core.errors import InputError


def expand_patterns(names: Iterable[str]) -> list[str]:
    """Each name that exists or is no pattern, and for any other its matches in sorted order."""
    return [file for name in names for file in _matches(name)]


def _matches(name: str) -> list[str]:
    path = Path(os.path.expanduser(name))
    # Brackets in the name of a folder that exists are no pattern either.
    real = next((each for each in (path, *path.parents) if os.path.lexists(each)), path)
    pattern = str(path.relative_to(real))
    if glob.escape(pattern) == pattern:
        return [name]
    if not (found := sorted(glob.glob(pattern, root_dir=real))):
        raise InputError(f"No file matches {name}.")
    return [str(real / each) for each in found]
