"""Checks of a few ids and rows, by what must hold between them. They read nothing far away.

Checksums cover whole files, so these cannot see a change that leaves everything plausible. They do
keep every read within the arrays.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array, hot_kernel
from dircomm_core.model.network.guard import CHECKING, DAMAGED, SUM_ROUNDING, TRUSTING, may_read
from dircomm_core.model.network.roles import SMALLEST_RATIO, Rows
from dircomm_core.role_graph import RoleGraph

_FLOAT32_ROUNDING = 1e-6
_TINY = float(np.finfo(float).tiny)


class ImplausibleError(Exception):
    """The message says what cannot be right."""


class Texts:
    """A mapped column of text. Arrow itself would follow a damaged offset anywhere."""

    def __init__(self, column: pd.Index | pd.Series) -> None:
        texts = pa.array(column.array)
        self._texts = texts.chunk(0) if isinstance(texts, pa.ChunkedArray) else texts
        _, offsets, data = self._texts.buffers()
        self._offsets, self._data = np.frombuffer(offsets, np.int64), memoryview(data or b"")

    def one(self, node: int) -> str:
        """For bisection, which a damaged text can only mislead to find nothing."""
        start, end = self._offsets[node : node + 2].tolist()
        return bytes(self._data[start:end]).decode(errors="replace")

    def take(self, nodes: Array) -> pa.Array:
        around = np.clip(nodes + np.arange(-1, 3)[:, None], 0, len(self._texts))
        bounds = self._offsets[around]
        if ((bounds < 0) | (bounds > len(self._data))).any() or (np.diff(bounds, axis=0) < 0).any():
            raise ImplausibleError("a text lies outside its file")
        texts = self._texts.take(nodes)
        try:
            texts.validate(full=True)
        except pa.ArrowInvalid:
            raise ImplausibleError("a text is not UTF-8") from None
        return texts

    def take_ids(self, nodes: Array) -> pa.Array:
        """Each id must also lie between the ids before and after it, in one of the two orders."""
        lower = np.concatenate([nodes - 1, nodes])
        lower = lower[(lower >= 0) & (lower < len(self._texts) - 1)]
        pair = self.take(lower), self.take(lower + 1)
        rising = pc.less(*pair).to_numpy(zero_copy_only=False)
        digits = pc.and_(*map(pc.ascii_is_decimal, pair)).to_numpy(zero_copy_only=False)
        longer = pc.less(*map(pc.binary_length, pair)).to_numpy(zero_copy_only=False)
        if not (rising | (digits & longer)).all():
            raise ImplausibleError("its ids are out of order")
        return self.take(nodes)


def check_roles(rows: Rows, roles: Array, total_weight: float, guard: Array) -> None:
    """These roles' rows, and their weights in the user's unit."""
    with guarding(guard):
        may_read(rows.graph, roles, guard)
    if len(rows.edge_weights) and not _weights_agree(rows.graph, *rows[1:], roles, total_weight):
        raise ImplausibleError("its weights do not add up")


@contextmanager
def guarding(guard: Array) -> Iterator[None]:
    """Make kernels check their rows, and raise what they found."""
    guard[0] = CHECKING
    yield
    if guard[0] == DAMAGED:
        raise ImplausibleError("a node's edges make no sense")
    guard[0] = TRUSTING


@hot_kernel
def _weights_agree(
    graph: RoleGraph, edge_weights: Array, volumes: Array, roles: Array, total_weight: float
) -> bool:
    """A volume is the degree times the mean weight and, for a source, the sum of its row."""
    mean, agree = total_weight / len(edge_weights), True
    for role in roles:
        first, last, degree = graph.offsets[role], graph.offsets[role + 1], graph.degrees[role]
        raised = 2 * SMALLEST_RATIO * total_weight * (last - first)  # by `scale_weights`
        slack = (_FLOAT32_ROUNDING * mean + _TINY) * degree + raised
        agree &= abs(volumes[role] - mean * degree) <= slack
        if role < len(volumes) // 2:
            if last > len(edge_weights):
                return False
            total = 0.0
            for slot in range(first, last):
                total += edge_weights[slot]
            agree &= abs(volumes[role] - total) <= SUM_ROUNDING * (last - first) * volumes[role]
    return agree
