"""The scaled weights, degrees and volumes of a store: `role_arrays`, a span of rows at a time."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.network.roles import scale_weights, weight_scale
from dircomm_core.role_graph import row_sums
from dircomm_core.storage.store.arrays import Maps, append
from dircomm_core.storage.store.sorting import Tally, row_spans


def weigh_roles(folder: Path, tally: Tally, column_weights: Path) -> None:
    offsets = Maps(folder).array("offsets", "int64")
    with (
        (folder / "weights").open("xb") as weights,
        (folder / "degrees").open("xb") as degrees,
        (folder / "volumes").open("xb") as volumes,
    ):
        if tally.uniform:
            for first, last in row_spans(offsets, 0, len(offsets) - 1):
                counts = np.diff(offsets[first : last + 1])
                append(degrees, counts, "float64")
                if tally.heaviest != 1:
                    append(volumes, counts * tally.heaviest, "float64")
        else:
            paths = folder / "edge-weights", column_weights
            halves = [Maps(path.parent).array(path.name, "float64") for path in paths]
            scale = weight_scale(halves[0])
            for bounds, own in _weighted_spans(offsets, halves):
                scaled = scale_weights(own, *scale)
                append(weights, scaled, "float32")
                append(degrees, row_sums(bounds, scaled), "float64")
                append(volumes, row_sums(bounds, own), "float64")
    for path in (folder / "weights", folder / "volumes"):
        if not path.stat().st_size:
            path.unlink()


def _weighted_spans(offsets: Array, halves: list[Array]) -> Iterator[tuple[Array, Array]]:
    """For each span of roles, its rows' offsets from 0, and its weights in the user's unit."""
    nodes = len(offsets) // 2
    for side, values in enumerate(halves):
        for first, last in row_spans(offsets, side * nodes, (side + 1) * nodes):
            bounds = offsets[first : last + 1] - side * len(values)
            yield bounds - bounds[0], values[bounds[0] : bounds[-1]]
