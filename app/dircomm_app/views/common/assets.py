"""A view's script and styles, as the browser gets them. There is no build step."""

import base64
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[2]
_IMPORT = re.compile(r'^import .* from "dircomm/(.+)"$', re.MULTILINE)


def import_map(script: Path) -> dict[str, str]:
    """Each module that a script imports, directly or not, under its name.

    Panel loads a script from memory, where no relative address works. So modules travel as data,
    which also needs no route in a notebook or in someone else's server.
    """
    return modules(_IMPORT.findall(script.read_text("utf-8")))


def modules(names: Iterable[str]) -> dict[str, str]:
    """The import map of these scripts of the package, and of all that they import."""
    found: dict[str, str] = {}
    for name in names:
        found |= {f"dircomm/{name}": _data_url(_PACKAGE / name), **import_map(_PACKAGE / name)}
    return found


@cache
def stylesheet(path: Path) -> str:
    """In these files, `rem` is the explorer's own unit: the page's may be anything."""
    return re.sub(r"(-?[\d.]+)rem\b", r"calc(\1*var(--unit))", path.read_text("utf-8"))


@cache
def _data_url(path: Path) -> str:
    return "data:text/javascript;base64," + base64.b64encode(path.read_bytes()).decode()
