"""Asking for memory ahead of its use.

A community's rows lie scattered through a large graph. Without these hints, a kernel spends longer
waiting for each row than reading it.
"""

from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from dircomm_core.compiled import Array, hot_step
from dircomm_core.network.roles import RoleGraph

_ROWS_AHEAD = 6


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
