"""The `gprops.csv` of a Netzschleuder archive, which alone says whether edges have a direction."""

import posixpath
import re

from dircomm_core.read.source import Source

_UNDIRECTED = re.compile(rb'(?im)^"?(is_)?directed"?, *"?(0(\.0)?|false)"?\s*$')


def is_declared_undirected(edges: Source) -> bool:
    beside = posixpath.join(posixpath.dirname(edges.name), "gprops.csv")
    return any(_UNDIRECTED.search(file.head()) for file in edges.siblings if file.name == beside)
