"""Asking for memory ahead of its use.

A community's rows lie scattered through a large graph. Without these hints, a kernel spends longer
waiting for each row than reading it.
"""

from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from dircomm_core.compiled import Array, hot_step
from dircomm_core.role_graph import RoleGraph

_ROWS_AHEAD, _VALUES_AHEAD = 12, 5  # rows
_CACHED_ROLES = 1 << 20  # an array of no more stays in the cache by itself
_MOST_VALUES = 64  # of a row; within a long one, the processor reads ahead by itself


def _prefetch(_typing: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]` into the cache. An index out of bounds is harmless."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(hint, [address, *map(cgutils.int32_t, (0, 3, 1))])  # read, keep, data

    return types.void(array, index), generate


# NUMBA_DISABLE_JIT=1 runs kernels as plain Python, for a debugger.
prefetch: Any = (lambda *_: None) if vars(numba.config)["DISABLE_JIT"] else intrinsic(_prefetch)


@hot_step
def look_ahead(graph: RoleGraph, roles: Array, place: int) -> None:
    """Fetch what the roles after `place` will need."""
    if place + 2 * _ROWS_AHEAD < len(roles):
        later = roles[place + 2 * _ROWS_AHEAD]
        prefetch(graph.offsets, later)
        prefetch(graph.degrees, later)
        first = graph.offsets[roles[place + _ROWS_AHEAD]]
        prefetch(graph.neighbours, first)
        prefetch(graph.neighbours, first + 16)
        if len(graph.weights):
            prefetch(graph.weights, first)


@hot_step
def look_through(graph: RoleGraph, roles: Array, place: int, values: Array) -> None:
    """`look_ahead`, and fetch the values of a later role's neighbours too."""
    look_ahead(graph, roles, place)
    if len(values) > _CACHED_ROLES and place + _VALUES_AHEAD < len(roles):
        role = roles[place + _VALUES_AHEAD]
        first = graph.offsets[role]
        last = min(graph.offsets[role + 1], first + _MOST_VALUES)
        for slot in range(np.uint64(first), np.uint64(last)):
            prefetch(values, graph.neighbours[slot])
