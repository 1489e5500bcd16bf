"""Signed weights in graph formats and matrices: read with their signs, and then one sign kept."""

import numpy as np
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.report import counted
from dircomm_core.read.options import SIGNS
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.weights import Where, parse_signed_weights


def signed_weights(
    cells: pa.Array,
    where: Where,
    signs: str | None,
    decimal: str | None = ".",
    separator: str | None = None,
) -> Array:
    """Weights for `keep_sign`. With no sign chosen, a negative one raises the question."""
    if signs is None:
        return parse_signed_weights(cells, where, decimal, separator, None)
    above, below = (parse_signed_weights(cells, where, decimal, separator, sign) for sign in SIGNS)
    return above - below


def keep_sign(parsed: Parsed, signs: str) -> None:
    """Keep the edges of one sign, with their magnitudes, and every node."""
    if parsed.weights is None:
        raise InputError(
            "its edges have no weights, so the signs option does not apply. If an edge attribute "
            "holds the signs, name it with the weight option."
        )
    kept = parsed.weights > 0 if signs == "positive" else parsed.weights < 0
    if not kept.any():
        raise InputError(f"it has no {signs} edges.")
    parsed.sources, parsed.targets = parsed.sources[kept], parsed.targets[kept]
    parsed.weights = np.abs(parsed.weights[kept])
    if isinstance(parsed.undirected, np.ndarray):
        parsed.undirected = parsed.undirected[kept]
    if parsed.times is not None:
        parsed.times = parsed.times[kept]
    left_out = counted(int(np.count_nonzero(~kept)), "other edge")
    parsed.notes.append(f"Only the {signs} edges are kept: {left_out} left out.")
