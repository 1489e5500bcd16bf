"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# In a kernel, a cast that spares the callee a second compilation for an int32 or a literal.
as_int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]


def _compiler(**options: bool | str) -> Callable[[Function], Function]:
    # Never `parallel=True`: two threads inside such code can abort the process.
    njit: Any = numba.njit  # its type stubs lack the options that cut compile time
    return njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)


def kernel(function: Function) -> Function:
    """Compile with numba, cached on disk and free of the GIL."""
    return _compiler(cache=True)(function)


def hot_kernel(function: Function) -> Function:
    """A kernel that makes no array, compiled without reference counting.

    Counting is atomic, so in an inner loop it makes threads that share a graph wait for each other.
    """
    return _compiler(cache=True, _nrt=False)(function)


def step(function: Function) -> Function:
    """A part of a kernel that Python cannot call, which makes the first compilation faster."""
    return _compiler(no_cpython_wrapper=True)(function)


def inlined_step(function: Function) -> Function:
    """A step that is pasted into its caller, so that what it calls is optimized one time less."""
    return _compiler(inline="always")(function)


def hot_step(function: Function) -> Function:
    """A step that makes no array (see `hot_kernel`). It is inlined, as a call copies its tuples."""
    return _compiler(no_cpython_wrapper=True, _nrt=False, forceinline=True)(function)
